#include "core/spectra/fft.h"
#include "core/spectra/lines.h"
#include "runtime/parallel.h"

namespace cv::spectra {
namespace {

// The divisor that is nearest the square root from below.
size_t foldedRows(size_t length) {
  size_t rows = std::sqrt(length);
  while (length % rows != 0) rows--;
  return rows;
}

template <class T>
Scratch<u32> slotOrder(const BatchFft<T>& fft) {
  Scratch<u32> order(2 * fft.extent());
  for (size_t i = 0; i < order.size(); i++) order[i] = 2 * fft.place(i / 2) + i % 2;
  return order;
}

// Transforms the columns of a packed complex matrix, and calls `finish(batch, first, count)`.
template <class T>
void transformColumns(const BatchFft<T>& fft, T* matrix, size_t cols, const auto& finish) {
  const size_t slots = 2 * fft.extent();
  parallelFor(divideUp(cols, kLanes<T>), 300.0 * slots, [&](size_t begin, size_t end) {
    const Scratch<T> batch(slots * kLanes<T>);
    for (size_t first = begin * kLanes<T>; first < end * kLanes<T>; first += kLanes<T>) {
      const size_t count = std::min(kLanes<T>, cols - first);
      loadBatch<T>(Tag<T>(), {matrix + 2 * first, 2 * cols, Along::kComplexColumns}, count, slots,
                   batch.data());
      fft.run(batch.data());
      finish(batch.data(), first, count);
    }
  });
}

}  // namespace

template <class T>
FoldedFft<T>::FoldedFft(size_t length)
    : rows_(foldedRows(length)),
      cols_(length / rows_),
      first_(rows_),
      second_(cols_),
      firstOrder_(slotOrder(first_)),
      secondOrder_(slotOrder(second_)),
      roots_(length),
      laneTwiddles_(2 * rows_ * kLanes<T>, 0) {
  for (size_t row = 0; row < rows_; row++) {
    for (size_t lane = 0; lane < std::min(kLanes<T>, cols_); lane++) {
      const Twiddle<T> root = roots_.at<T>(row * lane);
      laneTwiddles_[2 * row * kLanes<T> + lane] = root.re;
      laneTwiddles_[(2 * row + 1) * kLanes<T> + lane] = root.im;
    }
  }
}

template <class T>
void FoldedFft<T>::run(T* line) const {
  using C = Complex<Tag<T>>;
  const Tag<T> d;
  T* const transposed = line + 2 * rows_ * cols_;
  transformColumns(first_, line, cols_, [&](T* batch, size_t first, size_t count) {
    for (size_t row = 1; row < rows_; row++) {
      const C twiddles = C::load(laneTwiddles_.data(), row) * C::all(roots_.at<T>(row * first));
      (C::load(batch, first_.place(row)) * twiddles).store(batch, first_.place(row));
    }
    storeBatch<T>(d, batch, firstOrder_, 1,
                  {transposed + 2 * rows_ * first, 2 * rows_, Along::kRows}, count);
  });
  transformColumns(second_, transposed, rows_, [&](T* batch, size_t first, size_t count) {
    storeBatch<T>(d, batch, secondOrder_, 1,
                  {transposed + 2 * first, 2 * rows_, Along::kComplexColumns}, count);
  });
}

template class FoldedFft<f32>;
template class FoldedFft<f64>;

}  // namespace cv::spectra
