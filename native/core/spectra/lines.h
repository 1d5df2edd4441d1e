// Moving the rows or columns of a matrix into batches and back.
#pragma once

#include "core/spectra/complex.h"

namespace cv::spectra {

enum class Along { kRows, kRealColumns, kComplexColumns };

template <class T>
struct Lines {
  T* data;
  size_t step;  // values from one row of the matrix to the next
  Along along;

  Lines from(size_t line) const {
    const size_t apart = along == Along::kRows ? step : along == Along::kRealColumns ? 1 : 2;
    return {data + line * apart, step, along};
  }
};

// Fills `slots` slots from the first `count` lines. The batch has room for kLanes more.
template <class T>
void loadBatch(Tag<T>, Lines<T> lines, size_t count, size_t slots, T* batch);
template <class T>
void loadBatch(SingleTag<T>, Lines<T> lines, size_t count, size_t slots, T* batch);

// Value i of each line becomes `scale` times slot order[i].
template <class T>
void storeBatch(Tag<T>, const T* batch, const Scratch<u32>& order, T scale, Lines<T> lines,
                size_t count);
template <class T>
void storeBatch(SingleTag<T>, const T* batch, const Scratch<u32>& order, T scale, Lines<T> lines,
                size_t count);

}  // namespace cv::spectra
