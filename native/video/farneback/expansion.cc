// Under a Gaussian weight, the least-squares fit comes down to three 1-D filters: for the mean, the
// slope and the curvature.
#include <vector>

#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"
#include "video/farneback/expansion.h"

namespace cv {
namespace {

using Vector = hn::Vec<Tag<f32>>;
constexpr size_t kLanes = hn::MaxLanes(Tag<f32>());

// The three filters at one distance from the centre. The slope's is odd, and the others are even.
struct Tap {
  f32 mean;
  f32 slope;
  f32 curvature;
};

std::vector<Tap> tapsOf(int radius, f64 sigma) {
  const auto gaussian = [&](int x) { return std::exp(-x * x / (2 * sigma * sigma)); };
  f64 total = 0, second = 0, fourth = 0;
  for (int x = -radius; x <= radius; x++) {
    total += gaussian(x);
    second += gaussian(x) * x * x;
    fourth += gaussian(x) * x * x * x * x;
  }
  second /= total;
  fourth /= total;
  std::vector<Tap> taps;
  for (int x = 0; x <= radius; x++) {
    const f64 weight = gaussian(x) / total;
    taps.push_back({static_cast<f32>(weight), static_cast<f32>(weight * x / second),
                    static_cast<f32>(weight * (x * x - second) / (fourth - second * second))});
  }
  return taps;
}

// The sums of all three filters. The compiler drops those that are not used.
struct Responses {
  Vector mean;
  Vector slope;
  Vector curvature;

  HWY_INLINE Responses(const Tap& tap, Vector centre)
      : mean(hn::Mul(centre, hn::Set(Tag<f32>(), tap.mean))),
        slope(hn::Zero(Tag<f32>())),
        curvature(hn::Mul(centre, hn::Set(Tag<f32>(), tap.curvature))) {}

  HWY_INLINE void add(const Tap& tap, Vector before, Vector after) {
    const Tag<f32> d;
    const Vector sum = hn::Add(after, before);
    mean = hn::MulAdd(sum, hn::Set(d, tap.mean), mean);
    slope = hn::MulAdd(hn::Sub(after, before), hn::Set(d, tap.slope), slope);
    curvature = hn::MulAdd(sum, hn::Set(d, tap.curvature), curvature);
  }
};

void polynomialExpansion(Input image, Output expansion, int radius, f64 sigma) {
  const ExpansionLayout layout(image.cols);
  require(image.is<f32>(1) && !image.empty() && layout.fits(expansion, image.rows),
          "the expansion must fit the image");
  require(radius >= 1 && radius <= 64, "no such radius");
  const std::vector<Tap> allTaps = tapsOf(radius, sigma);
  const size_t cols = image.cols, pitch = layout.pitch;
  const size_t margin = roundUp<size_t>(radius, kLanes);
  const size_t length = pitch + 2 * margin;

  parallelFor(image.rows, 60.0 * cols, [&](int begin, int end) {
    const Tag<f32> d;
    const Tap* const taps = allTaps.data();
    const Scratch<f32> columns(3 * u64{length});
    f32* const means = &columns[margin];
    f32* const slopes = means + length;
    f32* const curvatures = slopes + length;
    std::vector<const f32*> allRows(2 * radius + 1);
    const f32** const rows = &allRows[radius];
    for (int y = begin; y < end; y++) {
      for (int k = -radius; k <= radius; k++) {
        rows[k] = image.row<f32>(std::clamp<i64>(i64{y} + k, 0, image.rows - 1));
      }
      forEachVector(d, cols, [&](size_t x, auto lanes) CV_INLINE {
        Responses down(taps[0], lanes.load(d, rows[0] + x));
        for (int k = 1; k <= radius; k++) {
          down.add(taps[k], lanes.load(d, rows[-k] + x), lanes.load(d, rows[k] + x));
        }
        hn::Store(down.mean, d, means + x);
        hn::Store(down.slope, d, slopes + x);
        hn::Store(down.curvature, d, curvatures + x);
      });
      for (f32* const row : {means, slopes, curvatures}) {
        std::fill(row - radius, row, row[0]);
        std::fill(row + cols, row + pitch + radius, row[cols - 1]);
      }

      f32* const planes = expansion.row<f32>(y) + layout.kGuard;
      std::fill_n(planes - layout.kGuard, layout.kGuard, 0);
      std::fill_n(planes + kCoefficients * pitch, layout.kGuard, 0);
      for (size_t x = 0; x < pitch; x += kLanes) {
        const auto at = [&](const f32* row, int k) CV_INLINE { return hn::LoadU(d, row + x + k); };
        Responses ofMeans(taps[0], at(means, 0));
        Responses ofSlopes(taps[0], at(slopes, 0));
        Responses ofCurvatures(taps[0], at(curvatures, 0));
        for (int k = 1; k <= radius; k++) {
          ofMeans.add(taps[k], at(means, -k), at(means, k));
          ofSlopes.add(taps[k], at(slopes, -k), at(slopes, k));
          ofCurvatures.add(taps[k], at(curvatures, -k), at(curvatures, k));
        }
        hn::StoreU(ofMeans.slope, d, planes + kX * pitch + x);
        hn::StoreU(ofSlopes.mean, d, planes + kY * pitch + x);
        hn::StoreU(ofMeans.curvature, d, planes + kXX * pitch + x);
        hn::StoreU(ofCurvatures.mean, d, planes + kYY * pitch + x);
        hn::StoreU(ofSlopes.slope, d, planes + kXY * pitch + x);
      }
    }
  });
}

CV_KERNEL(polynomialExpansion);

}  // namespace
}  // namespace cv
