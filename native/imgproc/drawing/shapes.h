// The geometry of drawing. Pixel centres lie at whole coordinates.
#pragma once

#include "runtime/simd.h"

namespace cv::drawing {

// OpenCV's LINE_* values.
enum LineType { kFourConnected = 4, kEightConnected = 8, kAntialiased = 16 };

// A 32-bit coordinate with a 32-bit offset stays below this, and so all arithmetic stays in range.
constexpr f64 kMaxCoordinate = 1ll << 34;

inline f64 checkedCoordinate(f64 value) {
  require(std::abs(value) <= kMaxCoordinate, "a coordinate is out of range");
  return value;
}

inline f64 nearest(f64 value) { return std::floor(value + 0.5); }

struct Point {
  f64 x;
  f64 y;

  Point rounded() const { return {nearest(x), nearest(y)}; }
  bool whole() const { return x == std::floor(x) && y == std::floor(y); }
};

struct Segment {
  Point from;
  Point to;

  Segment rounded() const { return {from.rounded(), to.rounded()}; }
  bool whole() const { return from.whole() && to.whole(); }
};

// The pixels from `first` to `last` of a row or column.
struct Span {
  int first = 0;
  int last = -1;

  bool empty() const { return last < first; }
};

// A stretch of real numbers, which starts out empty.
struct Interval {
  f64 low = std::numeric_limits<f64>::infinity();
  f64 high = -std::numeric_limits<f64>::infinity();

  bool empty() const { return !(low <= high); }
  Interval grown(f64 margin) const { return {low - margin, high + margin}; }
  Interval operator&(Interval other) const {
    return {std::max(low, other.low), std::min(high, other.high)};
  }
  // The smallest interval that holds both.
  Interval operator|(Interval other) const {
    if (empty()) return other;
    return other.empty() ? *this : Interval{std::min(low, other.low), std::max(high, other.high)};
  }
  // The pixels of [0, length) whose centres lie inside.
  Span pixels(int length) const {
    const f64 first = std::max(std::ceil(low), 0.0);
    const f64 last = std::min(std::floor(high), length - 1.0);
    return first <= last ? Span{static_cast<int>(first), static_cast<int>(last)} : Span{};
  }
};

inline Interval between(f64 a, f64 b) { return {std::min(a, b), std::max(a, b)}; }

// Calls `visit` with what is left of `outer` on each side of `inner`, which lies within it.
HWY_INLINE void forEachSide(Span outer, Span inner, auto&& visit) {
  if (inner.empty()) return visit(outer);
  visit(Span{outer.first, inner.first - 1});
  visit(Span{inner.last + 1, outer.last});
}

// Where row `y` cuts a disc.
inline Interval chord(Point centre, f64 radius, f64 y) {
  const f64 height = std::abs(y - centre.y);
  if (height > radius) return {};
  const f64 half = std::sqrt((radius - height) * (radius + height));
  return {centre.x - half, centre.x + half};
}

// How far a stroke extends beyond its central pixel. As in OpenCV, odd thicknesses round up.
inline int reachOf(int thickness) { return thickness <= 1 ? 0 : thickness / 2 + thickness % 2; }

// Where a row crosses an endless line.
struct Crossing {
  f64 x;
  f64 sine;  // of the angle between them
  f64 cosecant;

  Interval chord(f64 radius) const { return Interval{x, x}.grown(radius * cosecant); }
  f64 distance(f64 otherX) const { return std::abs(otherX - x) * sine; }
};

// The points near a segment: a band along it, and a disc at each end.
class Capsule {
 public:
  explicit Capsule(Segment segment) : from_(segment.from), to_(segment.to) {
    const Point delta{to_.x - from_.x, to_.y - from_.y};
    length_ = std::sqrt(delta.x * delta.x + delta.y * delta.y);
    direction_ = length_ > 0 ? Point{delta.x / length_, delta.y / length_} : Point{1, 0};
    inverse_ = {reciprocal(direction_.x), reciprocal(direction_.y)};
  }

  // The distance between neighbours across the band, along the axis that is nearest to that.
  f64 pixelPitch() const { return std::max(std::abs(direction_.x), std::abs(direction_.y)); }

  Interval rows(f64 radius) const { return between(from_.y, to_.y).grown(radius); }

  // Whether row `y` passes between the ends, so that the segment is as good as endless there.
  bool clearsEnds(f64 y, f64 radius) const {
    const Interval middle = rows(-radius);
    return y > middle.low && y < middle.high;
  }

  Crossing crossing(f64 y) const {
    const f64 x = from_.x + (y - from_.y) * direction_.x * inverse_.y;
    return {x, std::abs(direction_.y), std::abs(inverse_.y)};
  }

  // Where row `y` cuts it. The ends are no wider than the band.
  Interval chord(f64 y, f64 bandRadius, f64 endRadius) const {
    if (clearsEnds(y, bandRadius)) return crossing(y).chord(bandRadius);
    const f64 down = y - from_.y;
    const Interval across = solve(inverse_.y, -down * direction_.x, {-bandRadius, bandRadius});
    const Interval along = solve(inverse_.x, down * direction_.y, {0, length_});
    const Interval ends = drawing::chord(from_, endRadius, y) | drawing::chord(to_, endRadius, y);
    return length_ > 0 ? (across & along) | ends : ends;
  }

  f64 distance(f64 x, f64 y) const {
    const Point offset{x - from_.x, y - from_.y};
    const f64 across = offset.x * direction_.y - offset.y * direction_.x;
    const f64 along = offset.x * direction_.x + offset.y * direction_.y;
    const f64 beyond = std::max(-along, along - length_);
    return beyond <= 0 ? std::abs(across) : std::sqrt(across * across + beyond * beyond);
  }

 private:
  // Zero stands for a direction too close to an axis to divide by.
  static f64 reciprocal(f64 value) { return std::abs(value) > 1e-100 ? 1 / value : 0; }

  // The x for which (x − from.x) / inverse + offset lies in `range`.
  Interval solve(f64 inverse, f64 offset, Interval range) const {
    if (inverse == 0) {
      const bool always = offset >= range.low && offset <= range.high;
      return always ? Interval{-2 * kMaxCoordinate, 2 * kMaxCoordinate} : Interval{};
    }
    return between(from_.x + (range.low - offset) * inverse,
                   from_.x + (range.high - offset) * inverse);
  }

  Point from_;
  Point to_;
  Point direction_;
  Point inverse_;
  f64 length_;
};

}  // namespace cv::drawing
