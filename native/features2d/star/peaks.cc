// The extremes of the star filters' responses that do not lie along a line.
#include "runtime/kernel.h"
#include "runtime/mask_bits.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

// Whether no other response within `reach` is as far from zero on the same side.
bool isExtreme(const Input& responses, int x, int y, int reach) {
  const Tag<f32> d;
  const f32 value = responses.row<f32>(y)[x];
  const auto sign = hn::Set(d, value < 0 ? -1 : 1), magnitude = hn::Set(d, std::abs(value));
  const int left = x - std::min(x, reach), right = x + std::min(responses.cols - 1 - x, reach);
  const int bottom = y + std::min(responses.rows - 1 - y, reach);
  size_t rivals = 0;
  for (int v = y - std::min(y, reach); v <= bottom && rivals <= 1; v++) {
    forEachVector(d, right - left + 1, [&](size_t i, auto lanes) CV_INLINE {
      const auto others = hn::Mul(lanes.load(d, responses.row<f32>(v) + left + i), sign);
      rivals += hn::CountTrue(d, hn::Ge(others, magnitude));
    });
  }
  return rivals <= 1;
}

// Harris's test, on the gradients of `at(x, y)` at 9×9 places: whether trace² / det reaches
// `ratio`.
bool isLine(int x, int y, int size, f32 ratio, auto at) {
  const int step = size / 4;
  f32 xx = 0, yy = 0, xy = 0;
  for (int v = y - 4 * step; v <= y + 4 * step; v += step) {
    for (int u = x - 4 * step; u <= x + 4 * step; u += step) {
      const f32 dx = at(u + 1, v) - at(u - 1, v), dy = at(u, v + 1) - at(u, v - 1);
      xx += dx * dx;
      yy += dy * dy;
      xy += dx * dy;
    }
  }
  return (xx + yy) * (xx + yy) >= ratio * (xx * yy - xy * xy);
}

// Returns (x, y, size, magnitude) for each keypoint, row by row. Sizes below 4, and those from
// `sizeLimit` up, are at the ends of the range of scales and so are not known to be extremes.
std::vector<f32> starPeaks(Input responses, Input sizes, int sizeLimit, f64 threshold, int reach,
                           f64 projectedRatio, f64 binarizedRatio) {
  require(responses.is<f32>(1) && sizes.is<u8>(1) && sameSize(responses, sizes) && reach >= 0,
          "the sizes do not fit the responses");
  const auto isKeypoint = [&](int x, int y, int size) {
    const auto response = [&](int u, int v) { return responses.row<f32>(v)[u]; };
    const auto hasSize = [&](int u, int v) -> int { return sizes.row<u8>(v)[u] == size; };
    const bool fits = size < std::min({x, y, sizes.cols - 1 - x, sizes.rows - 1 - y});
    return size >= 4 && size < sizeLimit && fits && isExtreme(responses, x, y, reach) &&
           !isLine(x, y, size, projectedRatio, response) &&
           !isLine(x, y, size, binarizedRatio, hasSize);
  };
  if (responses.rows < 3 || responses.cols < 3) return {};

  constexpr int kBandRows = 32;
  std::vector<std::vector<f32>> bands(divideUp(responses.rows - 2, kBandRows));
  parallelTasks(bands.size(), 40.0 * responses.total(), [&](int band) {
    const Tag<f32> d;
    const int top = 1 + band * kBandRows;
    for (int y = top; y < top + std::min(kBandRows, responses.rows - 1 - top); y++) {
      forEachVector(d, responses.cols - 2, [&](size_t i, auto lanes) CV_INLINE {
        const auto at = [&](int dx, int dy) CV_INLINE {
          return lanes.load(d, responses.row<f32>(y + dy) + 1 + i + dx);
        };
        const auto value = at(0, 0);
        auto isStrong = hn::Gt(hn::Abs(value), hn::Set(d, std::max<f32>(threshold, 0)));
        if (hn::AllFalse(d, isStrong)) return;
        if (reach > 0) {
          const auto most = hn::Max(hn::Max(at(-1, 0), at(1, 0)), hn::Max(at(0, -1), at(0, 1)));
          const auto least = hn::Min(hn::Min(at(-1, 0), at(1, 0)), hn::Min(at(0, -1), at(0, 1)));
          isStrong = hn::And(isStrong, hn::Or(hn::Gt(value, most), hn::Lt(value, least)));
        }
        forEachTrue(d, isStrong, [&](int lane) {
          const int x = 1 + i + lane, size = sizes.row<u8>(y)[x];
          if (!isKeypoint(x, y, size)) return;
          const f32 magnitude = std::abs(responses.row<f32>(y)[x]);
          bands[band].insert(bands[band].end(), {1.0f * x, 1.0f * y, 1.0f * size, magnitude});
        });
      });
    }
  });
  for (size_t i = 1; i < bands.size(); i++)
    bands[0].insert(bands[0].end(), bands[i].begin(), bands[i].end());
  return std::move(bands[0]);
}

CV_KERNEL(starPeaks);

}  // namespace
}  // namespace cv
