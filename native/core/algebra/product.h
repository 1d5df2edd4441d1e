// Matrix products and triangular systems, which do most of the work of every factorisation.
#pragma once

#include "core/algebra/dense.h"

namespace cv::algebra {

// c = alpha × a × b, plus c itself if `accumulate`.
template <class T>
void multiply(View<T> c, T alpha, View<T> a, View<T> b, bool accumulate);

// The same for a product that is symmetric. Values below the diagonal are left undefined.
template <class T>
void multiplyUpper(View<T> c, T alpha, View<T> a, View<T> b, bool accumulate);

// One triangle of a square matrix; the other is never read, nor is a unit diagonal.
template <class T>
struct Triangle {
  View<T> values;
  bool upper;
  bool unitDiagonal;

  Triangle t() const { return {values.t(), !upper, unitDiagonal}; }
  Triangle part(size_t first, size_t size) const {
    return {values.part(first, first, size, size), upper, unitDiagonal};
  }
};

// Replaces b by the solution of triangle × x = b.
template <class T>
void solveTriangular(Triangle<T> triangle, View<T> b);

// Fills `inverse` with that of lower × upper.
template <class T>
void invertFactors(Triangle<T> lower, Triangle<T> upper, View<T> inverse);

}  // namespace cv::algebra
