// Least squares by the QR factorisation.
#include "core/algebra/product.h"
#include "core/algebra/reflections.h"
#include "runtime/kernel.h"

namespace cv::algebra {
namespace {

template <class T>
bool solveLeastSquares(View<T> a, View<T> b, View<T> x) {
  const Dense<T> columns = copyOf(a.t());
  const Scratch<T> units(a.cols);
  for (size_t k = 0; k < a.cols; k++) units[k] = normalise(columns.rowRange(k, 1));
  const Dense<T> lower = triangularise(columns);

  // A diagonal value is the distance of a column from the span of those before it.
  const T noise = 4 * kEpsilon<T> * std::sqrt(static_cast<T>(a.rows));
  for (size_t k = 0; k < a.cols; k++) {
    if (std::abs(lower[k][k]) > noise * std::sqrt(dot(lower[k], lower[k], k + 1))) continue;
    clear(x);
    return false;
  }
  const Dense<T> sides = copyOf(b.t());
  reflect<T>(columns, sides, true);
  copy(sides.colRange(0, a.cols).t(), x);
  solveTriangular<T>({lower.t(), true, false}, x);
  for (size_t k = 0; k < a.cols; k++) scale(x[k], 1 / units[k], x.cols);
  return true;
}

// Minimises |a × x − b|. Gives 0, and zeros, if the columns of `a` are dependent.
int solveByQr(Input a, Input b, Output x) {
  require(
      !b.empty() && a.rows >= a.cols && b.rows == a.rows && x.rows == a.cols && x.cols == b.cols,
      "the sizes do not fit");
  bool solved = false;
  const auto solve = [&]<class T>() {
    solved = solveLeastSquares(viewOf<T>(a), viewOf<T>(b), viewOf<T>(x));
  };
  withRealType(solve, a, b, x);
  return solved;
}

CV_KERNEL(solveByQr);

}  // namespace
}  // namespace cv::algebra
