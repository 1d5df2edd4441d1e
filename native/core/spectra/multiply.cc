// The product of two spectra, complex or packed.
#include "core/spectra/complex.h"
#include "core/spectra/packing.h"
#include "runtime/kernel.h"

namespace cv::spectra {
namespace {

// a × b × scale, where `sign` is -1 to conjugate b.
template <class T>
struct Product {
  T scale, sign;

  void ofPairs(const T* a, const T* b, T* to, size_t pairs) const {
    const Tag<T> d;
    const auto factors = hn::Set(d, scale);
    const auto signs = hn::OddEven(hn::Set(d, sign), hn::Set(d, -sign));
    forEachVector(d, 2 * pairs, [&](size_t i, auto lanes) CV_INLINE {
      const auto left = lanes.load(d, a + i), right = lanes.load(d, b + i);
      const auto crossed = hn::Mul(hn::Reverse2(d, left), hn::Mul(hn::DupOdd(right), signs));
      lanes.store(hn::Mul(hn::MulAdd(left, hn::DupEven(right), crossed), factors), to + i);
    });
  }

  // Row y of column x of a packed spectrum, and the next row too if they make a pair.
  void inRealColumn(const Input& a, const Input& b, const Output& to, size_t x, int y,
                    bool rowsOnly) const {
    const T aRe = a.row<T>(y)[x], bRe = b.row<T>(y)[x];
    if (rowsOnly || y == 0 || y == a.rows - 1) {
      to.row<T>(y)[x] = aRe * bRe * scale;
      return;
    }
    const T aIm = a.row<T>(y + 1)[x], bIm = b.row<T>(y + 1)[x] * sign;
    to.row<T>(y)[x] = (aRe * bRe - aIm * bIm) * scale;
    to.row<T>(y + 1)[x] = (aRe * bIm + aIm * bRe) * scale;
  }
};

void multiplySpectra(Input a, Input b, Output dst, bool rowsOnly, bool conjugate, f64 scale) {
  require(sameSizeAndType(a, dst) && sameSizeAndType(b, dst) && dst.channels <= 2,
          "the spectra must match");
  if (dst.empty()) return;
  withDepth<f32, f64>(dst.depth, [&]<class T>() {
    const Product<T> product{static_cast<T>(scale), static_cast<T>(conjugate ? -1 : 1)};
    if (dst.channels == 2) {
      const auto multiplyRun = [&](Run run) {
        product.ofPairs(run.in<T>(a), run.in<T>(b), run.in<T>(dst), run.pixels);
      };
      return parallelRuns(3 * dst.pixelBytes(), multiplyRun, dst, a, b);
    }
    parallelFor(dst.rows, 3.0 * dst.rowBytes(), [&](int begin, int end) {
      for (int y = begin; y < end; y++) {
        product.ofPairs(a.row<T>(y) + 1, b.row<T>(y) + 1, dst.row<T>(y) + 1, (dst.cols - 1) / 2);
        if (!rowsOnly && y > 0 && y % 2 == 0) continue;
        forEachRealColumn(
            dst.cols, [&](size_t x, size_t) { product.inRealColumn(a, b, dst, x, y, rowsOnly); });
      }
    });
  });
}

CV_POINTWISE_KERNEL(multiplySpectra);

}  // namespace
}  // namespace cv::spectra
