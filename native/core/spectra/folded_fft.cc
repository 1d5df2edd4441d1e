#include "core/spectra/fft.h"
#include "core/spectra/lines.h"

namespace cv::spectra {
namespace {

// The divisor that is nearest the square root from below.
size_t foldedRows(size_t length) {
  size_t rows = std::sqrt(length);
  while (length % rows != 0) rows--;
  return rows;
}

// The slots in which `places` leaves the parts of `length` values.
Scratch<u32> slotOrder(size_t length, const auto& places) {
  Scratch<u32> order(2 * length);
  for (size_t i = 0; i < 2 * length; i++) order[i] = 2 * places(i / 2) + i % 2;
  return order;
}

template <class T>
Lines<T> linesOf(T* matrix, size_t cols, Along along) {
  return {matrix, 2 * cols, along};
}

}  // namespace

template <class T>
FoldedFft<T>::FoldedFft(size_t length)
    : rows_(foldedRows(length)),
      cols_(length / rows_),
      down_(rows_),
      across_(cols_),
      downOrder_(slotOrder(rows_, down_.places())),
      acrossOrder_(slotOrder(cols_, across_.places())),
      roots_(length),
      laneTwiddles_(2 * rows_ * kLanes<T>, 0) {
  T* const table = laneTwiddles_.data();
  for (size_t row = 0, lanes = std::min(kLanes<T>, cols_); row < rows_; row++) {
    for (size_t lane = 0; lane < lanes; lane++) {
      const Twiddle<T> root = roots_.at<T>(row * lane);
      table[2 * row * kLanes<T> + lane] = root.re;
      table[(2 * row + 1) * kLanes<T> + lane] = root.im;
    }
  }
}

template <class T>
void FoldedFft<T>::twiddle(T* batch, size_t firstColumn, const auto& place) const {
  using C = Complex<Tag<T>>;
  for (size_t row = 1; row < rows_; row++) {
    const C twiddles = C::load(laneTwiddles_.data(), row) * C::all(roots_.at<T>(row * firstColumn));
    (C::load(batch, place(row)) * twiddles).store(batch, place(row));
  }
}

template <class T>
void FoldedFft<T>::transformColumns(T* line, T* target, bool transposing) const {
  const Lines<T> columns = linesOf(line, cols_, Along::kComplexColumns);
  const Lines<T> to = transposing ? linesOf(target, rows_, Along::kRows)
                                  : linesOf(target, cols_, Along::kComplexColumns);
  forEachBatch<Tag<T>, T>({columns, to, cols_, 1}, {2 * rows_, 0, downOrder_},
                          [&](T* batch, size_t first) {
                            down_.run(batch);
                            twiddle(batch, first, down_.places());
                          });
}

template <class T>
void FoldedFft<T>::run(T* line) const {
  T* const transposed = line + 2 * rows_ * cols_;
  transformColumns(line, transposed, true);
  const Lines<T> columns = linesOf(transposed, rows_, Along::kComplexColumns);
  forEachBatch<Tag<T>, T>({columns, columns, rows_, 1}, {2 * cols_, 0, acrossOrder_},
                          [&](T* batch, size_t) { across_.run(batch); });
}

// A convolution does not care in which order its spectra lie, so it transposes nothing. The
// response is kept as the batches of the rows.
template <class T>
Scratch<T> FoldedFft<T>::responseOf(T* taps) const {
  using C = Complex<Tag<T>>;
  transformColumns(taps, taps, false);
  Scratch<T> response(2 * static_cast<u64>(roundUp(rows_, kLanes<T>)) * cols_);
  forEachBatch<Tag<T>, T>({linesOf(taps, cols_, Along::kRows), {}, rows_, 1},
                          {2 * cols_, 0, acrossOrder_}, [&](T* batch, size_t first) {
                            across_.run(batch);
                            T* const to = &response[2 * first * cols_];
                            const auto place = across_.places();
                            for (size_t k = 0, end = cols_; k < end; k++)
                              C::load(batch, place(k)).store(to, k);
                          });
  return response;
}

template <class T>
void FoldedFft<T>::convolve(T* line, const T* response) const {
  transformColumns(line, line, false);
  const Lines<T> rows = linesOf(line, cols_, Along::kRows);
  const Scratch<u32> order = slotOrder(cols_, across_.convolutionPlaces());
  forEachBatch<Tag<T>, T>(
      {rows, rows, rows_, 1}, {2 * across_.convolutionExtent(), 0, order},
      [&](T* batch, size_t first) { across_.convolve(batch, response + 2 * first * cols_, true); });
  const Lines<T> columns = linesOf(line, cols_, Along::kComplexColumns);
  forEachBatch<Tag<T>, T>({columns, columns, cols_, 1}, {2 * rows_, 0, downOrder_},
                          [&](T* batch, size_t first) {
                            twiddle(batch, first, [](size_t row) { return row; });
                            down_.run(batch);
                          });
}

template class FoldedFft<f32>;
template class FoldedFft<f64>;

}  // namespace cv::spectra
