// Gaussian elimination with partial pivoting, in the recursive form of Toledo, "Locality of
// reference in LU decomposition with partial pivoting" (1997).
#include <numeric>

#include "core/algebra/product.h"
#include "runtime/kernel.h"

namespace cv::algebra {
namespace {

// Row `origin(y)` of the matrix is row y of lower × upper.
template <class T>
class Lu {
 public:
  explicit Lu(Dense<T> matrix)
      : a_(std::move(matrix)), panel_(std::min(kPanel, a_.rows), a_.rows), origins_(a_.rows) {
    std::iota(origins_.begin(), origins_.end(), 0);
    factor(0, a_.rows);
  }

  Triangle<T> lower() const { return {a_, false, true}; }
  Triangle<T> upper() const { return {a_, true, false}; }
  size_t origin(size_t y) const { return origins_[y]; }

  // Whether each pivot stands clear of the rounding errors of the terms that were subtracted from
  // it. Unlike a fixed bound, this does not depend on the units of a row or a column.
  bool regular() const {
    const Scratch<T> subtracted(a_.rows, 0);
    for (size_t k = 0; k < a_.rows; k++) {
      if (!(std::abs(a_[k][k]) > 4 * kEpsilon<T> * subtracted[k]) || std::isinf(a_[k][k]))
        return false;
      for (size_t y = k + 1; y < a_.rows; y++) subtracted[y] += std::abs(a_[y][k] * a_[k][y]);
    }
    return true;
  }

  // The exponent is kept apart, so that only the result can overflow.
  f64 determinant() const {
    f64 fraction = sign_;
    int exponent = 0;
    for (size_t k = 0; k < a_.rows; k++) {
      int gained = 0;
      fraction = std::frexp(fraction * a_[k][k], &gained);
      exponent += gained;
    }
    return std::isfinite(fraction) && !regular() ? 0 : std::ldexp(fraction, exponent);
  }

 private:
  static constexpr size_t kPanel = 16;

  // Eliminates `width` columns, from the diagonal value at `first` down.
  void factor(size_t first, size_t width) {
    if (width <= kPanel) return factorPanel(first, width);
    const size_t half = roundUp(width / 2, kPanel), middle = first + half;
    const size_t below = a_.rows - middle, right = width - half;
    factor(first, half);
    const View<T> corner = a_.part(first, middle, half, right);
    solveTriangular(lower().part(first, half), corner);
    multiply<T>(a_.part(middle, middle, below, right), -1, a_.part(middle, first, below, half),
                corner, true);
    factor(middle, right);
  }

  // Works on the transpose, whose rows fill vectors.
  void factorPanel(size_t first, size_t width) {
    const size_t height = a_.rows - first;
    const View<T> source = a_.part(first, first, height, width);
    const View<T> columns = panel_.part(0, 0, width, height);
    copy(source.t(), columns);
    for (size_t k = 0; k < width; k++) {
      const size_t best = k + findLarge<T>(columns[k] + k, height - k, 1);
      if (best != k) {
        for (size_t x = 0; x < width; x++) std::swap(columns[x][k], columns[x][best]);
        exchangeRows(first + k, first + best);
      }
      if (columns[k][k] != 0) eliminate(columns, k);
    }
    copy(columns.t(), source);
  }

  static void eliminate(View<T> columns, size_t k) {
    const Tag<T> d;
    const auto pivot = hn::Set(d, columns[k][k]);
    T factors[kPanel];
    for (size_t x = k + 1; x < columns.rows; x++) factors[x] = columns[x][k];
    for (size_t y = (k + 1) / kLanes<T> * kLanes<T>; y < columns.cols; y += kLanes<T>) {
      const auto settled = hn::FirstN(d, y <= k ? k + 1 - y : 0);
      const auto values = hn::Load(d, columns[k] + y);
      const auto ratios = hn::Div(values, pivot);
      hn::Store(hn::IfThenElse(settled, values, ratios), d, columns[k] + y);
      const auto multiples = hn::IfThenZeroElse(settled, ratios);
      for (size_t x = k + 1; x < columns.rows; x++) {
        T* const at = columns[x] + y;
        hn::Store(hn::NegMulAdd(multiples, hn::Set(d, factors[x]), hn::Load(d, at)), d, at);
      }
    }
  }

  void exchangeRows(size_t first, size_t second) {
    const Tag<T> d;
    T *const a = a_[first], *const b = a_[second];
    for (size_t x = 0, end = a_.cols; x < end; x += kLanes<T>) {
      const auto held = hn::Load(d, a + x);
      hn::Store(hn::Load(d, b + x), d, a + x);
      hn::Store(held, d, b + x);
    }
    std::swap(origins_[first], origins_[second]);
    sign_ = -sign_;
  }

  Dense<T> a_;
  Dense<T> panel_;
  Scratch<u32> origins_;
  int sign_ = 1;
};

template <class T>
bool solveWith(const Lu<T>& lu, View<T> b, View<T> x) {
  if (!lu.regular()) {
    clear(x);
    return false;
  }
  if (b.data) {
    for (size_t y = 0; y < x.rows; y++) std::copy_n(b[lu.origin(y)], x.cols, x[y]);
    solveTriangular(lu.lower(), x);
    solveTriangular(lu.upper(), x);
    return true;
  }
  const Dense<T> unordered(x.rows, x.cols);
  invertFactors(lu.lower(), lu.upper(), unordered);
  for (size_t y = 0; y < x.rows; y++) {
    const T* const from = unordered[y];
    T* const to = x[y];
    for (size_t i = 0; i < x.cols; i++) to[lu.origin(i)] = from[i];
  }
  return true;
}

// Solves a × x = b, or inverts `a` if b is absent. Gives 0, and zeros, if `a` is singular.
int solveByLu(Input a, Input b, Output x) {
  require(a.rows == a.cols && x.rows == a.rows && sameSize(x, b.empty() ? a : b),
          "the sizes do not fit");
  bool solved = false;
  const auto solve = [&]<class T>() {
    solved = solveWith(Lu<T>(copyOf(viewOf<T>(a))), viewOf<T>(b), viewOf<T>(x));
  };
  withRealType(solve, a, b, x);
  return solved;
}

f64 determinant(Input matrix) {
  require(matrix.rows == matrix.cols, "the matrix must be square");
  Dense<f64> a(matrix.rows, matrix.cols);
  const auto widen = [&]<class T>() {
    for (size_t y = 0; y < a.rows; y++) std::copy_n(matrix.row<T>(y), a.cols, a[y]);
  };
  withRealType(widen, matrix);
  // Cofactors need no division, so they are exact for small integers.
  const auto crossed = [&](size_t y, size_t left, size_t right) {
    return a[y][left] * a[y + 1][right] - a[y][right] * a[y + 1][left];
  };
  if (a.rows == 2) return crossed(0, 0, 1);
  if (a.rows == 3)
    return a[0][0] * crossed(1, 1, 2) - a[0][1] * crossed(1, 0, 2) + a[0][2] * crossed(1, 0, 1);
  return Lu<f64>(std::move(a)).determinant();
}

CV_KERNEL(solveByLu);
CV_KERNEL(determinant);

}  // namespace
}  // namespace cv::algebra
