// The kernels that multiply matrices.
#include "core/algebra/product.h"
#include "runtime/kernel.h"

namespace cv::algebra {
namespace {

// OpenCV's GEMM_*_T.
enum Transposed { kFirst = 1, kSecond = 2, kThird = 4 };

// A matrix of real or complex values, or its transpose.
template <class T>
struct Operand {
  Operand(const Input& matrix, bool transposed) : values(viewOf<T>(matrix)) {
    if (!transposed) return;
    if (matrix.channels == 1) {
      values = values.t();
      return;
    }
    const View<T> from = values;
    storage = Scratch<T>(2 * static_cast<u64>(matrix.total()));
    values = {storage.data(), from.cols / 2, 2 * from.rows, 2 * from.rows};
    for (size_t y = 0; y < values.rows; y++) {
      for (size_t x = 0; x < from.rows; x++) std::copy_n(from[x] + 2 * y, 2, values[y] + 2 * x);
    }
  }

  View<T> values;
  Scratch<T> storage;
};

// Follows each row of complex values by i times that row. The real product of interleaved complex
// values with the result is their complex product with b.
template <class T>
Dense<T> withTurnedRows(View<T> b) {
  Dense<T> result(2 * b.rows, b.cols);
  for (size_t y = 0; y < b.rows; y++) {
    std::copy_n(b[y], b.cols, result[2 * y]);
    for (size_t x = 0; x < b.cols; x += 2) {
      result[2 * y + 1][x] = -b[y][x + 1];
      result[2 * y + 1][x + 1] = b[y][x];
    }
  }
  return result;
}

void gemm(Input src1, Input src2, f64 alpha, Input src3, f64 beta, Output dst, int flags) {
  const bool adds = !src3.empty();
  require(sameType(src1, dst) && sameType(src2, dst) && (!adds || sameType(src3, dst)),
          "the types differ");
  require(dst.channels <= 2, "values must be real or complex");
  if (dst.empty()) return;
  withDepth<f32, f64>(dst.depth, [&]<class T>() {
    const View<T> result = viewOf<T>(dst);
    if (adds) {
      const Operand<T> c(src3, flags & kThird);
      require(sameSize(c.values, result), "src3 does not fit");
      copy(c.values, result);
      for (size_t y = 0; beta != 1 && y < result.rows; y++) scale<T>(result[y], beta, result.cols);
    }
    if (src1.empty() || src2.empty()) return adds ? void() : clear(result);
    const Operand<T> a(src1, flags & kFirst), b(src2, flags & kSecond);
    require(a.values.rows == result.rows && b.values.cols == result.cols &&
                a.values.cols == b.values.rows * dst.channels,
            "the sizes do not fit");
    if (dst.channels == 1) multiply<T>(result, alpha, a.values, b.values, adds);
    else multiply<T>(result, alpha, a.values, withTurnedRows(b.values), adds);
  });
}

// factor × srcᵀ × src if `ofColumns`, and factor × src × srcᵀ otherwise.
void gramMatrix(Input src, Output dst, bool ofColumns, f64 factor) {
  const int side = ofColumns ? src.cols : src.rows;
  require(dst.rows == side && dst.cols == side, "dst does not fit");
  const auto compute = [&]<class T>() {
    const View<T> vectors = ofColumns ? viewOf<T>(src).t() : viewOf<T>(src);
    multiplyUpper<T>(viewOf<T>(dst), factor, vectors, vectors.t(), false);
    mirrorUpper(viewOf<T>(dst));
  };
  withRealType(compute, src, dst);
}

CV_KERNEL(gemm);
CV_KERNEL(gramMatrix);

}  // namespace
}  // namespace cv::algebra
