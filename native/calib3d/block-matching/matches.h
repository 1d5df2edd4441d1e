// What the block matchers share: their pre-filter, their search range and their tests of a match.
#pragma once

#include "calib3d/disparity/cost_vectors.h"
#include "runtime/matrix.h"
#include "runtime/scratch.h"

namespace cv {

// Disparities are written in sixteenths of a pixel.
constexpr int kSubpixelBits = 4;
constexpr int kSubpixels = 1 << kSubpixelBits;

struct DisparityRange {
  DisparityRange(int minDisparity, int numDisparities) : min(minDisparity), count(numDisparities) {
    require(count > 0 && count <= kMaxDisparities, "numDisparities is out of range");
    require(min > -kMaxDisparities && min <= kMaxDisparities - count,
            "minDisparity is out of range");
  }

  int max() const { return min + count - 1; }
  i16 unmatched() const { return static_cast<i16>((min - 1) * kSubpixels); }

  void clear(const Output& disparity) const {
    for (int y = 0; y < disparity.rows; y++) {
      std::fill_n(disparity.row<i16>(y), disparity.cols, unmatched());
    }
  }

  int min;
  int count;
};

// One row of the horizontal Sobel derivative, clamped to ±cap and raised by cap. The first and last
// pixels count as flat.
inline void cappedSobel(const Input& image, int above, int y, int below, int cap, u8* to) {
  const Tag<i16> d;
  const size_t pixel = image.channels;
  std::memset(to, cap, pixel);
  std::memset(to + image.rowLength() - pixel, cap, pixel);
  if (image.cols < 3) return;
  const u8* const rows[] = {image.row<u8>(above), image.row<u8>(y), image.row<u8>(below)};
  forEachVector(d, image.rowLength() - 2 * pixel, [&](size_t i, auto lanes) CV_INLINE {
    const auto slope = [&](const u8* row) CV_INLINE {
      return hn::Sub(lanes.load(d, row + i + 2 * pixel), lanes.load(d, row + i));
    };
    const auto sum =
        hn::Add(hn::Add(slope(rows[0]), slope(rows[2])), hn::ShiftLeft<1>(slope(rows[1])));
    lanes.store(hn::Min(hn::Add(sum, hn::Set(d, cap)), hn::Set(d, 2 * cap)), to + i + pixel);
  });
}

using Ints = hn::Vec<Tag<i32>>;

// Divides as C++ does, for a positive divisor and a small quotient.
HWY_INLINE Ints divideLanes(Ints dividend, Ints divisor) {
  const Tag<i32> d;
  const Tag<f32> df;
  const Ints size = hn::Abs(dividend);
  const Ints near = roundSmall(hn::Div(hn::ConvertTo(df, size), hn::ConvertTo(df, divisor)));
  const Ints quotient = hn::Add(near, hn::VecFromMask(d, hn::Gt(hn::Mul(near, divisor), size)));
  return hn::IfNegativeThenElse(dividend, hn::Neg(quotient), quotient);
}

// The best disparities of a vector of pixels, by their indices among the costs.
struct Matches {
  Ints index;
  Ints cost;
  Ints before;  // the costs on either side; at an end of the range, both are one above the best
  Ints after;
  hn::Mask<Tag<i32>> isUnique;
};

// Calls `visit(firstPixel, lanes, matches)` over a group of pixels. Each has `count` costs, padded
// to `length` with the largest T. A match is unique unless a cost that is not next to it is below
// `rivalBound(cost)`.
template <class T>
HWY_INLINE void forEachMatch(const T* costs, int count, size_t length, int pixels, bool wantsUnique,
                             auto&& rivalBound, auto&& visit) {
  using V = hn::Vec<Tag<T>>;
  constexpr int kGroup = Winners<T>::kGroup;
  const Tag<T> d;
  Winners<T> winners;
  winners.find(costs, length, pixels);

  HWY_ALIGN T before[kGroup] = {};
  HWY_ALIGN T after[kGroup] = {};
  HWY_ALIGN T bounds[kGroup] = {};
  HWY_ALIGN T below[kGroup] = {};
  for (int i = 0; i < pixels; i++) {
    const size_t index = winners.index[i];
    before[i] = costs[i * length + index - (index > 0)];
    after[i] = costs[i * length + index + (index + 1 < length)];
    bounds[i] = std::min<u64>(rivalBound(winners.cost[i]), std::numeric_limits<T>::max());
  }
  if (wantsUnique) {
    V counts[kGroup];
    for (int i = pixels; i < kGroup; i++) counts[i] = hn::Zero(d);
    for (int i = 0; i < pixels; i++) {
      const V bound = hn::Set(d, bounds[i]);
      V sum = hn::Zero(d);
      for (size_t j = 0; j < length; j += kGroup) {
        sum = hn::Sub(sum, hn::VecFromMask(d, hn::Lt(hn::Load(d, costs + i * length + j), bound)));
      }
      counts[i] = sum;
    }
    hn::Store(foldLanes(counts, [](V a, V b) CV_INLINE { return hn::Add(a, b); }), d, below);
  }

  const Tag<i32> di;
  forEachVector(di, pixels, [&](size_t i, auto lanes) CV_INLINE {
    const auto at = [&](const T* values) CV_INLINE { return Lanes<true>{}.load(di, values + i); };
    const Ints one = hn::Set(di, 1);
    const auto hasBefore = hn::Gt(at(winners.index), hn::Zero(di));
    const auto hasAfter = hn::Lt(at(winners.index), hn::Set(di, count - 1));
    const auto isBelow = [&](auto exists, const T* values) CV_INLINE {
      return hn::IfThenElseZero(hn::And(exists, hn::Lt(at(values), at(bounds))), one);
    };
    const Ints near = hn::Add(one, hn::Add(isBelow(hasBefore, before), isBelow(hasAfter, after)));
    const auto inside = [&](const T* values) CV_INLINE {
      return hn::IfThenElse(hn::And(hasBefore, hasAfter), at(values),
                            hn::Add(at(winners.cost), one));
    };
    visit(i, lanes,
          Matches{at(winners.index), at(winners.cost), inside(before), inside(after),
                  hn::Le(at(below), near)});
  });
}

// The left-right check of one row. Each pixel of the right image belongs to the cheapest match that
// lands on it. A match is dropped if the pixels on both sides of its landing place disagree with
// it.
class CrossCheck {
 public:
  // With `prefersNear`, the largest disparity wins among equal costs, and else the smallest.
  CrossCheck(int cols, int maxPixels, bool prefersNear)
      : claims_(cols + 2),
        tolerance_(std::clamp(maxPixels, 0, 2 * kMaxDisparities) * kSubpixels),
        flip_(prefersNear ? 0x7FFF : 0x8000) {}

  void reset() { std::fill(claims_.begin(), claims_.end(), kUnclaimed); }

  // Claims pixels for the columns from `begin` to `end`, but those whose cost is -1.
  void claim(int begin, int end, const i16* disparities, const i32* costs) {
    u64* const claims = claims_.data() + 1;
    const int last = static_cast<int>(claims_.size()) - 2;
    const u16 flip = flip_;
    for (int x = begin; x < end; x++) {
      const int landing = x - ((disparities[x] + kSubpixels / 2) >> kSubpixelBits);
      u64& held = claims[std::min<u32>(landing, last)];
      const i64 cost = costs[x];
      const u64 key = cost << 32 | static_cast<u16>(disparities[x] ^ flip);
      held = std::min<u64>(held, key | cost >> 63);
    }
  }

  // With `inWholePixels`, each side is compared with the whole disparity that leads there.
  void dropDisputed(int begin, int end, bool inWholePixels, i16 unmatched, i16* disparities) const {
    const Tag<i32> d;
    const Ints last = hn::Set(d, static_cast<int>(claims_.size()) - 1);
    forEachVector(d, end - begin, [&](size_t i, auto lanes) CV_INLINE {
      const Ints disparity = lanes.load(d, disparities + begin + i);
      const Ints x = hn::Add(hn::Iota(d, 1), hn::Set(d, static_cast<int>(begin + i)));
      const auto disputes = [&](int rounding) CV_INLINE {
        const Ints whole = hn::ShiftRight<kSubpixelBits>(hn::Add(disparity, hn::Set(d, rounding)));
        const Ints landing = hn::Clamp(hn::Sub(x, whole), hn::Zero(d), last);
        const Ints held = hn::GatherIndex(d, reinterpret_cast<const i32*>(claims_.data()),
                                          hn::ShiftLeft<1>(landing));
        const Ints theirs = hn::ShiftRight<16>(hn::ShiftLeft<16>(hn::Xor(held, hn::Set(d, flip_))));
        const Ints ours = inWholePixels ? hn::ShiftLeft<kSubpixelBits>(whole) : disparity;
        return hn::And(hn::Ge(held, hn::Zero(d)),
                       hn::Gt(hn::Abs(hn::Sub(theirs, ours)), hn::Set(d, tolerance_)));
      };
      const auto isDropped = hn::And(disputes(0), disputes(kSubpixels - 1));
      lanes.store(hn::IfThenElse(isDropped, hn::Set(d, unmatched), disparity),
                  disparities + begin + i);
    });
  }

 private:
  static constexpr u64 kUnclaimed = UINT64_MAX;

  Scratch<u64> claims_;  // the cost above the disparity, with a spare at each end
  int tolerance_;
  u16 flip_;  // makes the disparities sort in the order of preference
};

}  // namespace cv
