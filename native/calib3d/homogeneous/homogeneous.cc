// Maps over lists of points and lines in homogeneous coordinates.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

// Calls `map(d, from, to)` on vectors of Lane, one for each coordinate of `src` and of `dst`.
template <class T, class Lane, size_t kIn, size_t kOut>
void mapPoints(const Input& src, const Output& dst, const auto& map) {
  require(sameSize(src, dst) && src.is<T>(kIn) && dst.is<T>(kOut), "src and dst must match");
  const Tag<Lane> d;
  const auto mapRun = [&](Run run) {
    forEachVector(d, run.pixels, [&](size_t i, auto lanes) CV_INLINE {
      hn::Vec<Tag<Lane>> from[kIn], to[kOut];
      lanes.loadPixels(run.in<T>(src) + i * kIn, from);
      map(d, from, to);
      lanes.storePixels(to, run.in<T>(dst) + i * kOut);
    });
  };
  parallelRuns(src.pixelBytes() + dst.pixelBytes() + 16.0, mapRun, dst, src);
}

void toHomogeneous(Input src, Output dst) {
  withDepth<i32, f32, f64>(src.depth, [&]<class T>() {
    withConstant<2, 3>(src.channels, [&]<int N>() {
      mapPoints<T, T, N, N + 1>(src, dst, [](auto d, const auto& from, auto& to) CV_INLINE {
        for (int k = 0; k < N; k++) to[k] = from[k];
        to[N] = hn::Set(d, 1);
      });
    });
  });
}

// A point at infinity keeps its direction.
void fromHomogeneous(Input src, Output dst) {
  withDepth<f32, f64>(src.depth, [&]<class T>() {
    withConstant<2, 3>(dst.channels, [&]<int N>() {
      mapPoints<T, T, N + 1, N>(src, dst, [](auto d, const auto& from, auto& to) CV_INLINE {
        const auto divisor = hn::IfThenElse(hn::Eq(from[N], hn::Zero(d)), hn::Set(d, 1), from[N]);
        for (int k = 0; k < N; k++) to[k] = hn::Div(from[k], divisor);
      });
    });
  });
}

// The line `matrix` × (x, y, 1) of each point, with a normal of unit length if it has one.
void linesOfPoints(Input points, Numbers matrix, Output lines) {
  require(matrix.size() == 9, "the matrix is 3×3");
  f64 m[9];
  std::copy_n(matrix.data(), 9, m);
  const auto lineOf = [m](auto d, const auto& point, auto& line) CV_INLINE {
    for (int k = 0; k < 3; k++) {
      line[k] =
          hn::MulAdd(point[0], hn::Set(d, m[3 * k]),
                     hn::MulAdd(point[1], hn::Set(d, m[3 * k + 1]), hn::Set(d, m[3 * k + 2])));
    }
    const auto one = hn::Set(d, 1), norm = hn::MulAdd(line[0], line[0], hn::Mul(line[1], line[1]));
    const auto scale = hn::IfThenElse(hn::Eq(norm, hn::Zero(d)), one, hn::Div(one, hn::Sqrt(norm)));
    for (auto& value : line) value = hn::Mul(value, scale);
  };
  withDepth<f32, f64>(points.depth,
                      [&]<class T>() { mapPoints<T, f64, 2, 3>(points, lines, lineOf); });
}

CV_KERNEL(toHomogeneous);
CV_KERNEL(fromHomogeneous);
CV_KERNEL(linesOfPoints);

}  // namespace
}  // namespace cv
