// Sums of powers of coordinates. They are reported in order of degree, and within a degree from the
// highest power of x down: 1, x, y, x², xy, y², x³ and so on.
#include <hwy/cache_control.h>

#include "imgproc/shapes/points.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv::shapes {
namespace {

using Moments = std::array<f64, 10>;

constexpr size_t placeOf(size_t xPower, size_t yPower) {
  return (xPower + yPower) * (xPower + yPower + 1) / 2 + yPower;
}

// Over the area of a polygon, about its first point. Each edge adds its triangle with that point.
void polygonMoments(Input points, Output results) {
  const auto triangle = [](const Stretch& edge) CV_INLINE {
    const V x0 = edge.at(0), y0 = edge.at(1), x1 = edge.after(0), y1 = edge.after(1);
    const V area = x0 * y1 - x1 * y0;
    const V x = x0 + x1, y = y0 + y1;
    const V xx = x0 * x0 + x1 * x1, xy = x0 * y0 + x1 * y1, yy = y0 * y0 + y1 * y1;
    return std::array{area,
                      area * x,
                      area * y,
                      area * (x * x + xx),
                      area * (x * y + xy),
                      area * (y * y + yy),
                      area * x * xx,
                      area * (y * xx + x * (xy + xy)),
                      area * (x * yy + y * (xy + xy)),
                      area * y * yy};
  };
  Moments moments = sumOver<10>(points, points.total(), pointAt(points, 0), triangle);
  constexpr Moments kDivisors = {2, 6, 6, 24, 24, 24, 20, 60, 60, 20};
  const f64 sign = moments[0] < 0 ? -1 : 1;
  for (size_t i = 0; i < moments.size(); i++) moments[i] /= sign * kDivisors[i];
  report(results, moments);
}

// Over the points themselves, up to the fourth degree, about a given place.
void pointMoments(Input points, f64 x, f64 y, Output results) {
  const auto powers = [](const Stretch& stretch) CV_INLINE {
    std::array<V, 15> terms;
    terms[0] = hn::Set(D{}, 1);
    unrolled<4>([&](auto degree) CV_INLINE {
      unrolled<degree + 1>([&](size_t j) CV_INLINE {
        terms[placeOf(degree + 1 - j, j)] = terms[placeOf(degree - j, j)] * stretch.at(0);
      });
      terms[placeOf(0, degree + 1)] = terms[placeOf(0, degree)] * stretch.at(1);
    });
    return terms;
  };
  report(results, sumOver<15>(points, points.total(), {x, y, 0}, powers));
}

// Rows are counted from the middle of a band, so floats hold the sums of bytes down it exactly.
constexpr int kBand = 32;

template <class Sum>
constexpr auto kPowers = [] {
  std::array<std::array<Sum, 3>, kBand> powers{};
  for (int i = 0, y = -kBand / 2; i < kBand; i++, y++)
    powers[i] = {Sum(y), Sum(y * y), Sum(y * y * y)};
  return powers;
}();

// Writes Σ value × row^power down each column of a band, for the powers 0 to 3.
template <class T, class Sum>
void sumColumns(const Input& image, int top, size_t left, size_t count, bool binary, f64* to,
                size_t stride) {
  const Tag<Sum> d;
  using Sums = hn::VFromD<Tag<Sum>>;
  const int rows = std::min(kBand, image.rows - top);
  const size_t ahead = 2 * kMaxVectorBytes / sizeof(T);
  forEachVector(d, count, [&](size_t x, auto lanes) CV_INLINE {
    Sums sums[4] = {hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d)};
    for (int y = 0; y < rows; y++) {
      const T* const from = image.row<T>(top + y) + left + x;
      // The rows of a band are more streams than the processor follows by itself.
      hwy::Prefetch(from + std::min(ahead, image.cols - left - x));
      Sums value = lanes.load(d, from);
      if (binary) value = hn::IfThenZeroElse(value == hn::Zero(d), hn::Set(d, 1));
      sums[0] += value;
      unrolled<3>([&](size_t i) CV_INLINE {
        sums[i + 1] = hn::MulAdd(value, hn::Set(d, kPowers<Sum>[y][i]), sums[i + 1]);
      });
    }
    unrolled<4>([&](size_t i) CV_INLINE {
      if constexpr (std::is_same_v<Sum, f64>) {
        hn::Store(sums[i], d, to + i * stride + x);
      } else {
        hn::Store(hn::PromoteLowerTo(D{}, sums[i]), D{}, to + i * stride + x);
        hn::Store(hn::PromoteUpperTo(D{}, sums[i]), D{}, to + i * stride + x + kLanes);
      }
    });
  });
}

Moments bandMoments(const Input& image, int top, bool binary, decltype(&sumColumns<u8, f32>) sum) {
  constexpr size_t kBlock = 256;
  const D d;
  HWY_ALIGN f64 columns[4][kBlock];
  std::array<V, 10> sums;
  sums.fill(hn::Zero(d));
  const V middle = hn::Set(d, top + kBand / 2);
  for (size_t left = 0; left < size_t(image.cols); left += kBlock) {
    const size_t count = std::min(kBlock, image.cols - left);
    sum(image, top, left, count, binary, columns[0], kBlock);
    for (size_t i = 0; i < count; i += kLanes) {
      V terms[4];
      unrolled<4>([&](size_t power) CV_INLINE { terms[power] = hn::Load(d, columns[power] + i); });
      // Pascal's rule moves the origin from the middle of the band to the top of the image.
      unrolled<3>([&](auto pass) CV_INLINE {
        unrolled<3 - pass>([&](size_t j) CV_INLINE { terms[3 - j] += middle * terms[2 - j]; });
      });
      const V x = hn::Iota(d, left + i);
      unrolled<4>([&](auto yPower) CV_INLINE {
        unrolled<4 - yPower>([&](size_t xPower) CV_INLINE {
          sums[placeOf(xPower, yPower)] += terms[yPower];
          terms[yPower] *= x;
        });
      });
    }
  }
  Moments moments;
  for (size_t i = 0; i < moments.size(); i++) moments[i] = hn::ReduceSum(d, sums[i]);
  return moments;
}

// Over the pixels of an image, each weighted by its value or, if `binary`, by 1 unless it is zero.
void imageMoments(Input image, bool binary, Output results) {
  require(image.channels == 1, "the image must have one channel");
  decltype(&sumColumns<u8, f32>) sum = nullptr;
  withAnyDepth(image.depth, [&]<class T>() {
    sum = sumColumns<T, std::conditional_t<sizeof(T) == 1, f32, f64>>;
  });
  std::vector<Moments> bands(divideUp<i64>(image.rows, kBand));
  parallelTasks(bands.size(), 4.0 * image.rows * image.rowBytes(),
                [&](int i) { bands[i] = bandMoments(image, i * kBand, binary, sum); });
  Moments moments{};
  for (const Moments& band : bands)
    std::ranges::transform(moments, band, moments.begin(), std::plus{});
  report(results, moments);
}

CV_KERNEL(polygonMoments);
CV_KERNEL(pointMoments);
CV_KERNEL(imageMoments);

}  // namespace
}  // namespace cv::shapes
