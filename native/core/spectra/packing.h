// Between the whole spectrum of a real matrix and its packed form, OpenCV's CCS.
//
// A packed row is Re 0, Re 1, Im 1, Re 2, …, and ends with a real value if its length is even. In
// two dimensions, the one or two columns of real values that this leaves are packed downwards
// alike.
#pragma once

#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace cv::spectra {

// Calls `body(x, frequency)` for each of those columns.
void forEachRealColumn(size_t cols, const auto& body) {
  body(0, 0);
  if (cols % 2 == 0) body(cols - 1, cols / 2);
}

// Reads the left half of a complex spectrum, which determines the rest.
template <class T>
void packSpectrum(const Input& whole, const Output& packed, bool rowsOnly) {
  const size_t rows = whole.rows, cols = whole.cols, paired = (cols - 1) / 2 * 2;
  parallelFor(rows, 2.0 * packed.rowBytes(), [&](size_t begin, size_t end) {
    for (size_t y = begin; y < end; y++)
      std::copy_n(whole.row<T>(y) + 2, paired, packed.row<T>(y) + 1);
  });
  forEachRealColumn(cols, [&](size_t x, size_t frequency) {
    for (size_t y = 0; y < rows; y++) {
      // The mean of a value and the conjugate of its mirror image, should they differ.
      const size_t k = rowsOnly ? y : (y + 1) / 2, mirror = rowsOnly || k == 0 ? k : rows - k;
      const T *const a = whole.row<T>(k) + 2 * frequency, *const b =
                                                              whole.row<T>(mirror) + 2 * frequency;
      packed.row<T>(y)[x] =
          rowsOnly || y == 0 || y % 2 == 1 ? a[0] / 2 + b[0] / 2 : a[1] / 2 - b[1] / 2;
    }
  });
}

// Completes a complex spectrum that holds its packed form in the left half of each row.
template <class T>
void unpackSpectrum(const Output& whole, bool rowsOnly) {
  const size_t rows = whole.rows, cols = whole.cols, pairs = (cols - 1) / 2;
  const Scratch<T> ends(2 * static_cast<u64>(rows));
  const auto columnAt = [&](size_t x) { return ends.data() + (x == 0 ? 0 : rows); };
  forEachRealColumn(cols, [&](size_t x, size_t) {
    for (size_t y = 0; y < rows; y++) columnAt(x)[y] = whole.row<T>(y)[x];
  });

  const auto spread = [&](size_t y) {
    T* const row = whole.row<T>(y);
    std::memmove(row + 2, row + 1, 2 * pairs * sizeof(T));
    forEachRealColumn(cols, [&](size_t x, size_t frequency) {
      const T* const column = columnAt(x);
      const size_t k = std::min(y, rows - y);
      const bool real = rowsOnly || k == 0 || 2 * k == rows;
      row[2 * frequency] = column[rowsOnly || k == 0 ? y : 2 * k - 1];
      row[2 * frequency + 1] = real ? 0 : k == y ? column[2 * k] : -column[2 * k];
    });
  };
  const auto reflect = [&](size_t from, size_t to) {
    const T* const left = whole.row<T>(from);
    T* const right = whole.row<T>(to) + 2 * cols;
    for (ptrdiff_t x = 2; x <= static_cast<ptrdiff_t>(2 * pairs); x += 2) {
      right[-x] = left[x];
      right[1 - x] = -left[x + 1];
    }
  };
  // Each row completes its mirror image.
  parallelFor(rowsOnly ? rows : rows / 2 + 1, 4.0 * whole.rowBytes(),
              [&](size_t begin, size_t end) {
                for (size_t y = begin; y < end; y++) {
                  const size_t mirror = rowsOnly || y == 0 ? y : rows - y;
                  spread(y);
                  if (mirror != y) spread(mirror);
                  reflect(y, mirror);
                  if (mirror != y) reflect(mirror, y);
                }
              });
}

}  // namespace cv::spectra
