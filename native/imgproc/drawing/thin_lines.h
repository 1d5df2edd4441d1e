// Lines of single pixels.
#pragma once

#include "imgproc/drawing/shapes.h"

namespace cv::drawing {

// Cuts a segment with whole ends down to the pixels of an image, and says whether any is left. The
// ends stay whole: each moves by a truncated amount, to the rows first, which gives OpenCV's
// pixels.
inline bool clip(Segment& segment, f64 cols, f64 rows) {
  if (cols < 1 || rows < 1) return false;
  Point& a = segment.from;
  Point& b = segment.to;
  const auto misses = [&](f64 Point::* axis, f64 length) {
    return std::max(a.*axis, b.*axis) < 0 || std::min(a.*axis, b.*axis) >= length;
  };
  const auto slide = [](Point& end, const Point& far, f64 Point::* axis, f64 Point::* other,
                        f64 length) {
    const f64 target = std::clamp(end.*axis, 0.0, length - 1);
    if (target == end.*axis) return;
    const f64 moved = (target - end.*axis) * (far.*other - end.*other) / (far.*axis - end.*axis);
    end.*other += std::trunc(moved);
    end.*axis = target;
  };
  if (misses(&Point::x, cols) || misses(&Point::y, rows)) return false;
  slide(a, b, &Point::y, &Point::x, rows);
  slide(b, a, &Point::y, &Point::x, rows);
  if (misses(&Point::x, cols)) return false;
  slide(a, b, &Point::x, &Point::y, cols);
  slide(b, a, &Point::x, &Point::y, cols);
  return true;
}

// Calls `visit(x, y)` along a segment that `clip` has left (Bresenham, 1965).
HWY_INLINE void walk(Segment segment, bool fourConnected, bool leftToRight, auto&& visit) {
  if (leftToRight && segment.to.x < segment.from.x) std::swap(segment.from, segment.to);
  struct Step {
    int x;
    int y;
  };
  Step at{static_cast<int>(segment.from.x), static_cast<int>(segment.from.y)};
  const Step delta{static_cast<int>(segment.to.x) - at.x, static_cast<int>(segment.to.y) - at.y};
  Step major{delta.x < 0 ? -1 : 1, 0};
  Step minor{0, delta.y < 0 ? -1 : 1};
  i64 run = std::abs(delta.x);
  i64 rise = std::abs(delta.y);
  if (rise > run) {
    std::swap(major, minor);
    std::swap(run, rise);
  }
  const Step turn = fourConnected ? minor : Step{major.x + minor.x, major.y + minor.y};
  const i64 turnGain = fourConnected ? 2 * run : 2 * (run - rise);
  i64 error = fourConnected ? 0 : run - 2 * rise;
  visit(at.x, at.y);
  for (i64 steps = fourConnected ? run + rise : run; steps > 0; steps--) {
    const bool turns = error < 0;
    error += turns ? turnGain : -2 * rise;
    at.x += turns ? turn.x : major.x;
    at.y += turns ? turn.y : major.y;
    visit(at.x, at.y);
  }
}

// Calls `visit(x, y)` with the pixel nearest to a segment in each column of the image, or in each
// row if it is steep. The ends need not be whole.
void walkExactly(Segment segment, int cols, int rows, auto&& visit) {
  auto [a, b] = segment;
  const bool steep = std::abs(b.y - a.y) > std::abs(b.x - a.x);
  if (steep) {
    std::swap(a.x, a.y);
    std::swap(b.x, b.y);
    std::swap(cols, rows);
  }
  const auto visitNearest = [&](int x, f64 y) {
    const f64 row = nearest(y);
    if (row < 0 || row >= rows) return;
    if (steep) visit(static_cast<int>(row), x);
    else visit(x, static_cast<int>(row));
  };
  if (b.x < a.x) std::swap(a, b);
  const f64 slope = b.x > a.x ? (b.y - a.y) / (b.x - a.x) : 0;
  const Span columns = Interval{nearest(a.x), nearest(b.x)}.pixels(cols);
  for (int x = columns.first; x <= columns.last; x++) {
    visitNearest(x, a.y + (std::clamp<f64>(x, a.x, b.x) - a.x) * slope);
  }
}

}  // namespace cv::drawing
