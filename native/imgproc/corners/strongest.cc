// Picks the strongest peaks of a corner response that keep their distance from each other.
#include <bit>
#include <numeric>
#include <utility>

#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

struct Peak {
  f32 strength;
  int x;
  int y;
};

// The greatest response under the mask, or 0 if none is positive.
f32 greatest(const Input& response, const Input& mask) {
  const Tag<f32> d;
  auto most = hn::Zero(d);
  for (int y = 0; y < response.rows; y++) {
    const f32* const row = response.row<f32>(y);
    const u8* const allowed = mask.empty() ? nullptr : mask.row<u8>(y);
    auto mostInRow = hn::Zero(d);
    forEachVector(d, response.cols, [&](size_t x, auto lanes) CV_INLINE {
      const auto value = lanes.load(d, row + x);
      auto counts = hn::Gt(value, hn::Zero(d));  // which a NaN is not
      if (allowed) counts = hn::And(counts, hn::Gt(lanes.load(d, allowed + x), hn::Zero(d)));
      mostInRow = hn::Max(mostInRow, hn::IfThenElseZero(counts, value));
    });
    most = hn::Max(most, mostInRow);
  }
  return hn::ReduceMax(d, most);
}

// The inner pixels above `level` that no neighbour exceeds, in reading order.
std::vector<Peak> peaksAbove(const Input& response, const Input& mask, f32 level) {
  std::vector<Peak> peaks;
  const Tag<f32> d;
  for (int y = 1; y < response.rows - 1 && response.cols > 2; y++) {
    const f32* const rows[] = {response.row<f32>(y - 1), response.row<f32>(y),
                               response.row<f32>(y + 1)};
    forEachVector(d, response.cols - 2, [&](size_t i, auto lanes) CV_INLINE {
      const auto value = lanes.load(d, rows[1] + i + 1);
      const auto strong = hn::Gt(value, hn::Set(d, level));
      if (hn::AllFalse(d, strong)) return;
      auto most = value;
      unrolled<9>([&](size_t k)
                      CV_INLINE { most = hn::Max(most, lanes.load(d, rows[k / 3] + i + k % 3)); });
      u64 bits = hn::BitsFromMask(d, hn::And(strong, hn::Eq(value, most)));
      for (; bits; bits &= bits - 1) {
        const int x = static_cast<int>(i) + 1 + std::countr_zero(bits);
        if (mask.empty() || mask.row<u8>(y)[x]) peaks.push_back({rows[1][x], x, y});
      }
    });
  }
  return peaks;
}

// A stable radix sort from the weakest up. Positive floats are in the order of their bits.
void sortByStrength(std::vector<Peak>& peaks) {
  std::vector<Peak> sorted(peaks.size());
  for (int shift = 0; shift < 32; shift += 8) {
    const auto digit = [&](const Peak& peak) {
      return std::bit_cast<u32>(peak.strength) >> shift & 255;
    };
    size_t starts[257] = {};
    for (const Peak& peak : peaks) starts[digit(peak) + 1]++;
    std::partial_sum(starts, starts + 257, starts);
    for (const Peak& peak : peaks) sorted[starts[digit(peak)]++] = peak;
    peaks.swap(sorted);
  }
}

// The points taken so far, in cells so large that a near one is in a neighbouring cell.
class Spacing {
 public:
  Spacing(const Input& image, f64 distance)
      : squared_(distance * distance),
        side_(static_cast<int>(std::clamp(std::ceil(distance), 8.0, 1.0 * INT32_MAX))),
        stride_(image.cols / side_ + 3),
        latest_(static_cast<u64>(image.rows / side_ + 3) * stride_, -1) {}

  // Takes the point unless it is too near to one that was taken.
  bool take(int x, int y) {
    const size_t corner = y / side_ * stride_ + x / side_;
    for (size_t k = 0; k < 9; k++) {
      for (int i = latest_[corner + k / 3 * stride_ + k % 3]; i >= 0; i = taken_[i].previous) {
        const f64 dx = x - taken_[i].x, dy = y - taken_[i].y;
        if (dx * dx + dy * dy < squared_) return false;
      }
    }
    const int index = static_cast<int>(taken_.size());
    taken_.push_back({x, y, std::exchange(latest_[corner + stride_ + 1], index)});
    return true;
  }

 private:
  struct Taken {
    int x;
    int y;
    int previous;  // in the same cell
  };
  f64 squared_;
  int side_;
  size_t stride_;
  Scratch<int> latest_;
  std::vector<Taken> taken_;
};

// Gives x, y and the response of each corner. A `most` of 0 sets no limit.
std::vector<f32> strongestCorners(Input response, Input mask, int most, f64 quality, f64 distance) {
  require(response.is<f32>(1) && masks(mask, response), "the response or the mask does not fit");
  require(quality >= 0 && distance >= 0, "quality and distance must not be negative");
  std::vector<f32> corners;
  const f32 best = greatest(response, mask);
  if (best == 0) return corners;
  std::vector<Peak> peaks = peaksAbove(response, mask, static_cast<f32>(best * quality));
  sortByStrength(peaks);
  Spacing spacing(response, distance);
  for (auto peak = peaks.rbegin(); peak != peaks.rend(); ++peak) {
    if (distance > 1 && !spacing.take(peak->x, peak->y)) continue;
    corners.insert(corners.end(),
                   {static_cast<f32>(peak->x), static_cast<f32>(peak->y), peak->strength});
    if (corners.size() / 3 == static_cast<size_t>(most)) break;
  }
  return corners;
}

CV_KERNEL(strongestCorners);

}  // namespace
}  // namespace cv
