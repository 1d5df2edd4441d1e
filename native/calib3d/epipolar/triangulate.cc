// Linear triangulation (Hartley and Zisserman, "Multiple view geometry", 12.2), a point to a lane.
//
// The point is the least singular vector of a 4×4 matrix A. That is the greatest one of the
// adjugate of A, which repeated squaring finds without a pivot or a branch for each point.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

constexpr Tag<f64> d;
using V = hn::Vec<Tag<f64>>;
using Square = V[4][4];

// Squaring this often tells apart singular values that differ by a thousandth.
constexpr int kMaxSquarings = 14;

// The vector at right angles to three others, by the cofactors.
HWY_INLINE void perpendicular(const V (&a)[4], const V (&b)[4], const V (&c)[4], V (&out)[4]) {
  const auto minor = [&](int i, int j)
                         CV_INLINE { return hn::MulSub(b[i], c[j], hn::Mul(b[j], c[i])); };
  const auto determinant = [&](int i, int j, int k) CV_INLINE {
    return hn::MulAdd(a[i], minor(j, k), hn::MulSub(a[k], minor(i, j), hn::Mul(a[j], minor(i, k))));
  };
  out[0] = determinant(1, 2, 3);
  out[1] = determinant(0, 3, 2);
  out[2] = determinant(0, 1, 3);
  out[3] = determinant(0, 2, 1);
}

// Replaces M by MᵀM over its trace, and returns that trace.
HWY_INLINE V square(Square& m) {
  Square product;
  unrolled<4>([&](auto i) CV_INLINE {
    unrolled<i + 1>([&](size_t j) CV_INLINE {
      V sum = hn::Mul(m[0][i], m[0][j]);
      for (int k = 1; k < 4; k++) sum = hn::MulAdd(m[k][i], m[k][j], sum);
      product[i][j] = product[j][i] = sum;
    });
  });
  const V trace =
      hn::Add(hn::Add(product[0][0], product[1][1]), hn::Add(product[2][2], product[3][3]));
  const V scale = hn::Div(hn::Set(d, 1.0), trace);
  unrolled<16>([&](size_t k)
                   CV_INLINE { m[k / 4][k % 4] = hn::Mul(product[k / 4][k % 4], scale); });
  return trace;
}

// `pixels` is x and y in the first view, then in the second.
HWY_NOINLINE void triangulate(const f64* cameras, const V (&pixels)[4], V (&point)[4]) {
  Square a, m;
  unrolled<16>([&](size_t k) CV_INLINE {
    const size_t row = k / 4, column = k % 4;
    const f64* entries = cameras + 12 * (row / 2) + column;
    a[row][column] =
        hn::MulSub(pixels[row], hn::Set(d, entries[8]), hn::Set(d, entries[4 * (row % 2)]));
  });
  unrolled<4>([&](size_t k) CV_INLINE {
    perpendicular(a[(k + 1) % 4], a[(k + 2) % 4], a[(k + 3) % 4], m[k]);
  });
  square(m);
  // A matrix of unit trace whose square has it too is v vᵀ.
  for (int i = 0; i < kMaxSquarings; i++) {
    if (hn::AllFalse(d, hn::Lt(square(m), hn::Set(d, 1 - 1e-8)))) break;
  }
  V largest = m[0][0];
  for (int j = 0; j < 4; j++) point[j] = m[0][j];
  for (int i = 1; i < 4; i++) {
    const auto better = hn::Gt(m[i][i], largest);
    largest = hn::IfThenElse(better, m[i][i], largest);
    for (int j = 0; j < 4; j++) point[j] = hn::IfThenElse(better, m[i][j], point[j]);
  }
  const V length = hn::CopySign(hn::Sqrt(largest), point[3]);
  const auto found = hn::Gt(largest, hn::Zero(d));
  for (V& value : point) value = hn::IfThenElseZero(found, hn::Div(value, length));
}

// Each of `first` and `second` has a row of x and a row of y; `cameras` is two 3×4 matrices.
void triangulatePoints(Input first, Input second, Numbers cameras, Output points) {
  require(first.rows == 2 && first.channels == 1 && sameSizeAndType(first, second),
          "the views are two rows each");
  require(points.rows == 4 && points.cols == first.cols && sameType(points, first),
          "the points are four rows");
  require(cameras.size() == 24, "the cameras are two 3×4 matrices");
  constexpr size_t kBlock = 64;
  const size_t count = first.cols;
  withDepth<f32, f64>(first.depth, [&]<class T>() {
    parallelFor(divideUp(count, kBlock), 1000.0 * kBlock, [&](size_t begin, size_t end) {
      const size_t start = begin * kBlock;
      forEachVector(d, std::min(end * kBlock, count) - start, [&](size_t i, auto lanes) CV_INLINE {
        V pixels[4], point[4];
        for (int k = 0; k < 4; k++)
          pixels[k] = lanes.load(d, (k < 2 ? first : second).row<T>(k % 2) + start + i);
        triangulate(cameras.data(), pixels, point);
        for (int k = 0; k < 4; k++) lanes.store(point[k], points.row<T>(k) + start + i);
      });
    });
  });
}

CV_KERNEL(triangulatePoints);

}  // namespace
}  // namespace cv
