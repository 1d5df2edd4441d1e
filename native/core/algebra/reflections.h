// Reductions by Householder reflections (Golub and Van Loan, "Matrix computations", chapters 5 and
// 8).
//
// Each works on a normalised Dense matrix whose rows are the columns of the matrix A that it
// reduces, so that the long loops are contiguous. It leaves in row k a vector u, zero before place
// k, that stands for the reflection I − u × uᵀ. Q is the product of these, in order.
#pragma once

#include "core/algebra/dense.h"

namespace cv::algebra {

// A diagonal and the one above it.
struct Band {
  explicit Band(size_t size) : diagonal(size), above(size, 0) {}

  Scratch<f64> diagonal;
  Scratch<f64> above;
};

// A = Q × R, for an A that is at least as tall as it is wide. Returns Rᵀ.
template <class T>
Dense<T> triangularise(const Dense<T>& columns);

// A = Q × band × Pᵀ, for the same. The reflections of P go into `right`, which is square.
template <class T>
Band bidiagonalise(const Dense<T>& columns, const Dense<T>& right);

// A = Q × band × Qᵀ, for a symmetric A.
template <class T>
Band tridiagonalise(const Dense<T>& columns);

// Replaces each row z of `vectors` by Q × z, or by Qᵀ × z if `inverse`.
template <class T>
void reflect(View<T> reflections, View<T> vectors, bool inverse);

}  // namespace cv::algebra
