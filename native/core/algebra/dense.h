// The matrices that the factorisations work on, and the loops over their rows.
#pragma once

#include "runtime/matrix.h"
#include "runtime/scratch.h"
#include "runtime/simd.h"

namespace cv::algebra {

template <class T>
constexpr size_t kLanes = hn::MaxLanes(Tag<T>());

template <class T>
constexpr T kEpsilon = std::numeric_limits<T>::epsilon();

// The time of one multiply-add among many, in the unit of runtime/parallel.h.
template <class T>
constexpr f64 kWorkPerProduct = 16.0 / kLanes<T>;

// A window on a matrix or on its transpose. One of the steps is 1; in a window that is written to,
// it is colStep.
template <class T>
struct View {
  T* data = nullptr;
  size_t rows = 0;
  size_t cols = 0;
  size_t rowStep = 0;
  size_t colStep = 1;

  T& operator()(size_t y, size_t x) const { return data[y * rowStep + x * colStep]; }
  T* operator[](size_t y) const { return data + y * rowStep; }

  View t() const { return {data, cols, rows, colStep, rowStep}; }
  View part(size_t y, size_t x, size_t height, size_t width) const {
    return {data + y * rowStep + x * colStep, height, width, rowStep, colStep};
  }
  View from(size_t y, size_t x) const { return part(y, x, rows - y, cols - x); }
  View rowRange(size_t y, size_t height) const { return part(y, 0, height, cols); }
  View colRange(size_t x, size_t width) const { return part(0, x, rows, width); }
};

// The values of a kernel's argument, with each channel as a column.
template <class T>
View<T> viewOf(const auto& matrix) {
  T* const data = const_cast<T*>(matrix.template row<T>(0));
  return {data, static_cast<size_t>(matrix.rows), matrix.rowLength(), matrix.step / sizeof(T)};
}

// A working matrix of zeros, whose rows are aligned and padded to whole vectors.
template <class T>
class Dense : public View<T> {
 public:
  Dense(size_t height, size_t width) : values_(static_cast<u64>(height) * stepFor(width), 0) {
    static_cast<View<T>&>(*this) = {values_.data(), height, width, stepFor(width)};
  }

 private:
  // Rows that lie a multiple of 512 bytes apart would compete for a few sets of the cache.
  static size_t stepFor(size_t width) {
    const size_t step = roundUp(width, kLanes<T>);
    return step * sizeof(T) % 512 == 0 ? step + kMaxVectorBytes / sizeof(T) : step;
  }

  Scratch<T> values_;
};

// Calls `body.operator()<T>()` for the one type, f32 or f64, that all the present matrices share.
void withRealType(const auto& body, const auto& first, const auto&... others) {
  require(!first.empty() && first.channels == 1, "a matrix must have values, in one channel");
  require(((others.empty() || sameType(first, others)) && ...), "the types differ");
  withDepth<f32, f64>(first.depth, body);
}

template <class T>
T dot(const T* a, const T* b, size_t count);

// y += factor × x.
template <class T>
void addScaled(T* y, T factor, const T* x, size_t count);

template <class T>
void scale(T* values, T factor, size_t count);

// The first value whose magnitude is at least `share` of the largest.
template <class T>
size_t findLarge(const T* values, size_t count, T share);

template <class T>
void copy(View<T> from, View<T> to);

template <class T>
void clear(View<T> matrix) {
  for (size_t y = 0; y < matrix.rows; y++) std::fill_n(matrix[y], matrix.cols, 0);
}

template <class T>
Dense<T> copyOf(View<T> matrix) {
  Dense<T> result(matrix.rows, matrix.cols);
  copy(matrix, result);
  return result;
}

// Copies the upper triangle of a square matrix onto the lower one.
template <class T>
void mirrorUpper(View<T> matrix);

// Divides by a power of two that brings the largest magnitude near 1, so that squares stay in
// range, and returns that power. NaN if a value is not finite.
template <class T>
T normalise(View<T> matrix);

}  // namespace cv::algebra
