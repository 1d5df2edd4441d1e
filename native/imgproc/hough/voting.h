// What the Hough transforms share.
#pragma once

#include <vector>

#include "imgproc/contours/bit_image.h"
#include "runtime/mask_bits.h"

namespace cv {

// The most cells in an accumulator.
constexpr f64 kMaxHoughCells = 1 << 28;

// The pixels of an image that are not zero, in reading order. Vectors may be read past the end.
struct EdgePoints {
  explicit EdgePoints(const Input& image) {
    require(std::max(image.rows, image.cols) <= 1 << 20, "the image is too large");
    const BitImage bits(image);
    x = Scratch<f32>(bits.countPixels());
    y = Scratch<f32>(x.size());
    std::fill_n(x.end(), kMaxVectorBytes, 0);
    std::fill_n(y.end(), kMaxVectorBytes, 0);
    bits.forEachPixel([this, i = size_t{0}](int column, int row) mutable {
      x[i] = column;
      y[i++] = row;
    });
  }

  size_t size() const { return x.size(); }

  Scratch<f32> x;
  Scratch<f32> y;
};

// The distance from the origin, in steps of rho, of the line through a point.
template <class V>
HWY_INLINE auto distanceBin(V x, V y, V cosine, V sine) {
  return hn::NearestInt(hn::Add(hn::Mul(x, cosine), hn::Mul(y, sine)));
}

struct Peak {
  i32 votes;
  i32 row;
  i32 column;
};

// Adds the cells of a row that exceed `threshold` and their four neighbours. Of two equal cells,
// the first in reading order counts.
inline void findPeaks(const i32* above, const i32* row, const i32* below, size_t count,
                      i32 threshold, i32 y, std::vector<Peak>& peaks) {
  const Tag<i32> d;
  forEachVector(d, count, [&](size_t x, auto lanes) CV_INLINE {
    const auto at = [&](const i32* cells) CV_INLINE { return lanes.load(d, cells + x); };
    const auto earlier = hn::Max(hn::Max(at(row - 1), at(above)), hn::Set(d, threshold));
    const auto later = hn::Max(at(row + 1), at(below));
    const auto isPeak = hn::And(hn::Gt(at(row), earlier), hn::Ge(at(row), later));
    forEachTrue(d, isPeak, [&](int lane) { peaks.push_back({row[x + lane], y, i32(x + lane)}); });
  });
}

// All the peaks, strongest first, and in their given order among equals.
inline std::vector<Peak> rankPeaks(const std::vector<std::vector<Peak>>& lists) {
  std::vector<Peak> all;
  for (const auto& list : lists) all.insert(all.end(), list.begin(), list.end());
  std::ranges::stable_sort(all, std::greater{}, &Peak::votes);
  return all;
}

}  // namespace cv
