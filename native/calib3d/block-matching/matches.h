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

// Whether a cost that is not next to the best one is below `bound`. The `count` costs are padded
// to `length` with the largest T.
template <class T>
HWY_INLINE bool hasRival(const T* costs, int count, size_t length, int best, i64 bound) {
  if (bound <= costs[best]) return false;
  const Tag<T> d;
  const T limit = saturate<T>(bound);
  size_t below = 0;
  for (size_t i = 0; i < length; i += hn::Lanes(d)) {
    below += hn::CountTrue(d, hn::Lt(hn::Load(d, costs + i), hn::Set(d, limit)));
  }
  const bool before = (best > 0) & (costs[std::max(best - 1, 0)] < limit);
  const bool after = (best + 1 < count) & (costs[std::min(best + 1, count - 1)] < limit);
  return below > 1u + before + after;
}

// The left-right check of one row: each pixel of the right image belongs to the cheapest match
// that lands on it.
class CrossCheck {
 public:
  CrossCheck(int cols, int maxPixels)
      : claims_(cols), tolerance_(std::clamp(maxPixels, 0, 2 * kMaxDisparities) * kSubpixels) {}

  void reset() { std::fill(claims_.begin(), claims_.end(), kUnclaimed); }

  // Of equal costs, the first claim holds.
  void claim(int rightX, u32 cost, int disparity) {
    if (static_cast<size_t>(rightX) >= claims_.size()) return;
    const u64 held = claims_[rightX];
    claims_[rightX] = cost < held >> 32 ? u64{cost} << 32 | static_cast<u32>(disparity) : held;
  }

  // Whether the pixel belongs to a match of quite another disparity.
  bool contradicts(int rightX, int disparity) const {
    if (static_cast<size_t>(rightX) >= claims_.size()) return false;
    const u64 held = claims_[rightX];
    return (held != kUnclaimed) & (std::abs(static_cast<i32>(held) - disparity) > tolerance_);
  }

 private:
  static constexpr u64 kUnclaimed = u64{UINT32_MAX} << 32;

  Scratch<u64> claims_;  // the cost above the disparity
  int tolerance_;
};

}  // namespace cv
