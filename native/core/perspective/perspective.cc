// Maps points through a projective transformation.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

// `matrix` has kOut + 1 rows of kIn + 1 values.
template <class T, size_t kIn, size_t kOut>
void projectPoints(const void* src, void* dst, size_t count, const f64* matrix) {
  const Tag<f64> d;
  using V = hn::Vec<decltype(d)>;
  // A divisor this small beside the last row of the matrix stands for a point at infinity.
  f64 largest = 0;
  for (size_t x = 0; x <= kIn; x++)
    largest = std::max(largest, std::abs(matrix[kOut * (kIn + 1) + x]));
  const V vanishing = hn::Set(d, largest * std::numeric_limits<f32>::epsilon());
  V m[kOut + 1][kIn + 1];
  for (size_t y = 0; y <= kOut; y++) {
    for (size_t x = 0; x <= kIn; x++) m[y][x] = hn::Set(d, *matrix++);
  }
  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    V point[kIn], image[kOut];
    lanes.loadPixels(static_cast<const T*>(src) + i * kIn, point);
    const auto coordinate = [&](size_t y) CV_INLINE {
      V sum = m[y][kIn];
      unrolled<kIn>([&](size_t x) CV_INLINE { sum = hn::MulAdd(m[y][x], point[x], sum); });
      return sum;
    };
    const V w = coordinate(kOut);
    const V scale = hn::IfThenZeroElse(hn::Le(hn::Abs(w), vanishing), hn::Div(hn::Set(d, 1), w));
    unrolled<kOut>([&](size_t y) CV_INLINE { image[y] = hn::Mul(coordinate(y), scale); });
    lanes.storePixels(image, static_cast<T*>(dst) + i * kOut);
  });
}

void perspectiveTransform(Input src, Output dst, Numbers matrix) {
  require(sameSize(src, dst) && src.depth == dst.depth, "src and dst must match");
  require(matrix.size() == (src.channels + 1u) * (dst.channels + 1u), "the matrix does not fit");
  decltype(&projectPoints<f32, 2, 2>) project = nullptr;
  withDepth<f32, f64>(src.depth, [&]<class T>() {
    withConstant<2, 3>(src.channels, [&]<int kIn>() {
      withConstant<2, 3>(dst.channels, [&]<int kOut>() { project = projectPoints<T, kIn, kOut>; });
    });
  });
  const auto projectRun = [&](Run run) {
    project(run.in<u8>(src), run.in<u8>(dst), run.pixels, matrix.data());
  };
  parallelRuns(40, projectRun, dst, src);
}

CV_POINTWISE_KERNEL(perspectiveTransform);

}  // namespace
}  // namespace cv
