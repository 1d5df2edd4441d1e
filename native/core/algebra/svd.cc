// The singular value decomposition of Golub and Kahan (Golub and Van Loan, section 8.6).
#include "core/algebra/product.h"
#include "core/algebra/rotations.h"
#include "runtime/kernel.h"

namespace cv::algebra {
namespace {

// Diagonalises a bidiagonal band, and collects the rotations on either side of it.
template <class T>
struct Iteration {
  f64* d;
  f64* e;
  RotatedBasis<T> left, right;

  void sweep(size_t first, size_t last, f64 negligible) {
    left.startSweep(first, last);
    right.startSweep(first, last);
    bool singular = false;
    for (size_t k = first; k <= last; k++) {
      if (std::abs(d[k]) > negligible) continue;
      d[k] = 0;
      singular = true;
    }
    if (singular) sweepUnshifted(first, last);
    else sweepShifted(first, last);
  }

  void sweepShifted(size_t first, size_t last) {
    const f64 before = last - 1 > first ? e[last - 2] : 0;
    const f64 shift =
        wilkinsonShift(d[last - 1] * d[last - 1] + before * before, d[last - 1] * e[last - 1],
                       d[last] * d[last] + e[last - 1] * e[last - 1]);
    f64 kept = d[first] * d[first] - shift, bulge = d[first] * e[first];
    for (size_t k = first; k < last; k++) {
      const Givens columns(kept, bulge);
      if (k > first) e[k - 1] = columns.length;
      const Givens rows(columns.cos * d[k] + columns.sin * e[k], columns.sin * d[k + 1]);
      const f64 above = columns.cos * e[k] - columns.sin * d[k], below = columns.cos * d[k + 1];
      d[k] = rows.length;
      kept = rows.cos * above + rows.sin * below;
      d[k + 1] = rows.cos * below - rows.sin * above;
      bulge = rows.sin * e[k + 1];
      e[k + 1] *= rows.cos;
      right.rotate(columns);
      left.rotate(rows);
    }
    e[last - 1] = kept;
  }

  // Carries a zero on the diagonal to the end, where it splits off (Demmel and Kahan, "Accurate
  // singular values of bidiagonal matrices", 1990).
  void sweepUnshifted(size_t first, size_t last) {
    Givens columns(1, 0), rows(1, 0);
    for (size_t k = first; k < last; k++) {
      columns = Givens(d[k] * columns.cos, e[k]);
      if (k > first) e[k - 1] = rows.sin * columns.length;
      rows = Givens(rows.cos * columns.length, d[k + 1] * columns.sin);
      d[k] = rows.length;
      right.rotate(columns);
      left.rotate(rows);
    }
    e[last - 1] = d[last] * columns.cos * rows.sin;
    d[last] *= columns.cos * rows.cos;
  }
};

// Decomposes the tall matrix whose columns are the rows of `columns`. The singular vectors become
// the rows of `left` and `right`, which hold zeros and may have no rows.
template <class T>
bool decomposeTall(const Dense<T>& columns, View<T> values, View<T> left, View<T> right) {
  const size_t count = columns.rows;
  for (size_t y = count; y < left.rows; y++) left[y][y] = 1;
  if (columns.cols >= 4 * count && count > 32) {
    // Only the QR factorisation, which is rich in products, then has to pass over the long columns.
    const Dense<T> triangle = triangularise(columns);
    const View<T> corner = left.part(0, 0, std::min(left.rows, count), count);
    if (!decomposeTall(triangle, values, corner, right)) return false;
    reflect<T>(columns, left, false);
    return true;
  }

  const Dense<T> rightReflections(count, count);
  const Band band = bidiagonalise(columns, rightReflections);
  Iteration<T> iteration{band.diagonal.data(), band.above.data(), RotatedBasis<T>(right.rows),
                         RotatedBasis<T>(right.rows)};
  const auto sweep = [&](size_t first, size_t last, f64 negligible) {
    iteration.sweep(first, last, negligible);
  };
  if (!diagonalise(band, 2 * kEpsilon<T>, sweep)) return false;

  const Scratch<f64> magnitudes(count);
  for (size_t k = 0; k < count; k++) magnitudes[k] = std::abs(band.diagonal[k]);
  const Scratch<u32> order = descendingOrder(magnitudes);
  for (size_t y = 0; y < count; y++) values(y, 0) = magnitudes[order[y]];
  iteration.left.write(order, left);
  iteration.right.write(order, right);
  for (size_t y = 0; y < right.rows; y++) {
    if (band.diagonal[order[y]] < 0) scale<T>(right[y], -1, count);
  }
  reflect<T>(columns, left, false);
  reflect<T>(rightReflections, right, false);
  return true;
}

template <class T>
void decompose(View<T> a, View<T> w, View<T> u, View<T> vt) {
  const bool tall = a.rows >= a.cols;
  const Dense<T> columns = copyOf(tall ? a.t() : a);
  const Dense<T> left(u.cols, u.rows), right(vt.rows, vt.cols);
  const T unit = normalise<T>(columns);
  if (std::isnan(unit) || !decomposeTall<T>(columns, w, tall ? left : right, tall ? right : left)) {
    for (const View<T>& result : {w, u, vt}) {
      for (size_t y = 0; y < result.rows; y++) std::fill_n(result[y], result.cols, NAN);
    }
    return;
  }
  for (size_t y = 0; y < w.rows; y++) w(y, 0) *= unit;
  for (size_t y = 0; y < right.rows; y++) {
    if (!pointsBackwards(right[y], right.cols)) continue;
    scale<T>(right[y], -1, right.cols);
    if (y < left.rows) scale<T>(left[y], -1, left.cols);
  }
  copy(left.t(), u);
  copy<T>(right, vt);
}

// a = u × diag(w) × vt, where u and vt are both absent, thin or square. All are NaN if a value of
// `a` is not finite.
void singularValues(Input a, Output w, Output u, Output vt) {
  const int count = std::min(a.rows, a.cols);
  const bool absent = u.rows == 0 && u.cols == 0 && vt.rows == 0 && vt.cols == 0;
  const bool thin = u.cols == count && vt.rows == count;
  const bool square = u.cols == a.rows && vt.rows == a.cols;
  require(w.rows == count && w.cols == 1 &&
              (absent || (u.rows == a.rows && vt.cols == a.cols && (thin || square))),
          "the sizes do not fit");
  const auto solve = [&]<class T>() {
    decompose(viewOf<T>(a), viewOf<T>(w), viewOf<T>(u), viewOf<T>(vt));
  };
  withRealType(solve, a, w, u, vt);
}

// x = vtᵀ × diag(1 / w) × uᵀ × b, leaving out each w whose magnitude is at most `cutoff` times the
// largest. An absent u is vtᵀ, and an absent b is the identity.
void backSubstitute(Input w, Input u, Input vt, Input b, Output x, f64 cutoff) {
  const auto solve = [&]<class T>() {
    const View<T> values = viewOf<T>(w), right = viewOf<T>(vt);
    const View<T> left = u.empty() ? right : viewOf<T>(u).t();
    const size_t count = values.rows;
    require(!vt.empty() && left.rows >= count && right.rows >= count && x.rows == vt.cols &&
                (b.empty() ? x.rowLength() == left.cols
                           : viewOf<T>(b).rows == left.cols && x.cols == b.cols),
            "the sizes do not fit");
    const Dense<T> shares(count, x.cols);
    if (b.empty()) copy<T>(left.rowRange(0, count), shares);
    else multiply<T>(shares, 1, left.rowRange(0, count), viewOf<T>(b), false);
    T largest = 0;
    for (size_t y = 0; y < count; y++) largest = std::max(largest, std::abs(values(y, 0)));
    for (size_t y = 0; y < count; y++) {
      scale(shares[y], std::abs(values(y, 0)) <= cutoff * largest ? 0 : 1 / values(y, 0),
            shares.cols);
    }
    multiply<T>(viewOf<T>(x), 1, right.rowRange(0, count).t(), shares, false);
  };
  withRealType(solve, w, u, vt, b, x);
}

CV_KERNEL(singularValues);
CV_KERNEL(backSubstitute);

}  // namespace
}  // namespace cv::algebra
