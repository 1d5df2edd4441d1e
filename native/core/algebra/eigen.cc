// The symmetric eigenproblem, by the implicit QR iteration (Golub and Van Loan, section 8.3).
#include "core/algebra/rotations.h"
#include "runtime/kernel.h"

namespace cv::algebra {
namespace {

template <class T>
void chaseBulge(const Band& band, size_t first, size_t last, RotatedBasis<T>& basis) {
  f64 *const d = band.diagonal.data(), *const e = band.above.data();
  f64 kept = d[first] - wilkinsonShift(d[last - 1], e[last - 1], d[last]);
  f64 bulge = e[first];
  basis.startSweep(first, last);
  for (size_t k = first; k < last; k++) {
    const Givens turn(kept, bulge);
    basis.rotate(turn);
    if (k > first) e[k - 1] = turn.length;
    const f64 mixed = turn.sin * (d[k + 1] - d[k]) + 2 * turn.cos * e[k];
    d[k] += turn.sin * mixed;
    d[k + 1] -= turn.sin * mixed;
    kept = e[k] = turn.cos * mixed - e[k];
    bulge = turn.sin * e[k + 1];
    e[k + 1] *= turn.cos;
  }
}

template <class T>
bool decompose(View<T> matrix, View<T> values, View<T> vectors) {
  const Dense<T> columns = copyOf(matrix);
  mirrorUpper<T>(columns);
  const T unit = normalise<T>(columns);
  if (std::isnan(unit)) return false;
  const Band band = tridiagonalise(columns);
  RotatedBasis<T> basis(vectors.rows);
  const auto sweep = [&](size_t first, size_t last, f64) { chaseBulge(band, first, last, basis); };
  if (!diagonalise(band, kEpsilon<T>, sweep)) return false;

  const Scratch<u32> order = descendingOrder(band.diagonal);
  for (size_t y = 0; y < values.rows; y++) values(y, 0) = band.diagonal[order[y]] * unit;
  basis.write(order, vectors);
  reflect<T>(columns, vectors, false);
  for (size_t y = 0; y < vectors.rows; y++) {
    if (pointsBackwards(vectors[y], vectors.cols)) scale<T>(vectors[y], -1, vectors.cols);
  }
  return true;
}

// Reads the upper triangle. `vectors` is optional. Gives 0, and zeros, if a value is not finite.
int symmetricEigen(Input matrix, Output values, Output vectors) {
  require(matrix.rows == matrix.cols && values.rows == matrix.rows && values.cols == 1 &&
              (vectors.empty() || sameSize(vectors, matrix)),
          "the sizes do not fit");
  bool solved = false;
  const auto solve = [&]<class T>() {
    const View<T> rows = vectors.empty() ? View<T>{} : viewOf<T>(vectors);
    solved = decompose(viewOf<T>(matrix), viewOf<T>(values), rows);
    if (solved) return;
    clear(viewOf<T>(values));
    clear(rows);
  };
  withRealType(solve, matrix, values, vectors);
  return solved;
}

CV_KERNEL(symmetricEigen);

}  // namespace
}  // namespace cv::algebra
