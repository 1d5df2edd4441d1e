// The Cholesky factorisation of a symmetric, positive definite matrix, as upperᵀ × upper.
#include "core/algebra/product.h"
#include "runtime/kernel.h"

namespace cv::algebra {
namespace {

constexpr size_t kSmallSide = 16;

// Works in the upper triangle. False if a pivot does not exceed its entry in `floors`.
template <class T>
bool factor(View<T> a, const T* floors) {
  if (a.rows > kSmallSide) {
    const size_t half = roundUp(a.rows / 2, kSmallSide);
    const View<T> first = a.part(0, 0, half, half), corner = a.part(0, half, half, a.cols - half);
    if (!factor(first, floors)) return false;
    solveTriangular(Triangle<T>{first, true, false}.t(), corner);
    multiplyUpper<T>(a.from(half, half), -1, corner.t(), corner, true);
    return factor(a.from(half, half), floors + half);
  }
  for (size_t k = 0; k < a.rows; k++) {
    if (!(a[k][k] > floors[k])) return false;
    a[k][k] = std::sqrt(a[k][k]);
    for (size_t x = k + 1; x < a.cols; x++) a[k][x] /= a[k][k];
    for (size_t y = k + 1; y < a.rows; y++) {
      for (size_t x = y; x < a.cols; x++) a[y][x] -= a[k][y] * a[k][x];
    }
  }
  return true;
}

template <class T>
bool solveSymmetric(View<T> a, View<T> b, View<T> x) {
  const Dense<T> factored = copyOf(a.t());
  const Scratch<T> floors(a.rows);
  for (size_t k = 0; k < a.rows; k++) floors[k] = 4 * kEpsilon<T> * std::abs(a[k][k]);
  if (!factor<T>(factored, floors.data())) {
    clear(x);
    return false;
  }
  const Triangle<T> upper{factored, true, false};
  if (b.data) {
    copy(b, x);
    solveTriangular(upper.t(), x);
    solveTriangular(upper, x);
  } else {
    invertFactors(upper.t(), upper, x);
    mirrorUpper(x);
  }
  return true;
}

// Solves a × x = b, or inverts `a` if b is absent, reading the lower triangle of `a`. Gives 0, and
// zeros, if `a` is not positive definite.
int solveByCholesky(Input a, Input b, Output x) {
  require(a.rows == a.cols && x.rows == a.rows && sameSize(x, b.empty() ? a : b),
          "the sizes do not fit");
  bool solved = false;
  const auto solve = [&]<class T>() {
    solved = solveSymmetric(viewOf<T>(a), viewOf<T>(b), viewOf<T>(x));
  };
  withRealType(solve, a, b, x);
  return solved;
}

CV_KERNEL(solveByCholesky);

}  // namespace
}  // namespace cv::algebra
