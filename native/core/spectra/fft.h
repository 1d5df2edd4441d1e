// Forward complex transforms whose length has only small prime factors.
//
// Each reads its input from the start of a batch, uses `extent()` elements of it, and leaves value
// k of the spectrum in element `places()(k)`.
//
// `convolve` is the circular convolution with the taps that `responseOf` was given, times the
// length and conjugated, since it makes its way back by a forward transform.
#pragma once

#include <vector>

#include "core/spectra/roots.h"

namespace cv::spectra {

// Past this, Bluestein's convolution costs less than a butterfly.
constexpr size_t kLargestRadix = 61;

bool hasSmallFactors(size_t length);

// Of a batch: mixed radix, by decimation in frequency, in place.
template <class T>
class BatchFft {
 public:
  explicit BatchFft(size_t length);

  size_t extent() const { return places_.size(); }
  auto places(size_t offset = 0) const {
    return [offset, table = places_.data()](size_t k) -> size_t { return offset + table[k]; };
  }
  void run(T* batch) const { runFrom(0, batch); }

  size_t convolutionExtent() const { return 2 * extent(); }
  auto convolutionPlaces() const { return places(extent()); }
  Scratch<T> responseOf(T* taps) const;
  // With `byLane`, the response is a batch, which has one for each line.
  void convolve(T* batch, const T* response, bool byLane = false) const;

 private:
  // Splits each block of radix × span elements into `radix` blocks of `span`.
  struct Pass {
    void (*run)(const Pass&, T* batch, size_t blocks);
    size_t radix, span;
    const Twiddle<T>* roots;     // of the radix
    const Twiddle<T>* twiddles;  // radix − 1 for each place in a span but the first
  };

  template <size_t kRadix>
  static void runPass(const Pass& pass, T* batch, size_t blocks);
  void runFrom(size_t pass, T* block) const;

  std::vector<Pass> passes_;
  Scratch<Twiddle<T>> constants_;
  Scratch<u32> places_;
};

// Of one long line, which is folded into a matrix so that its columns make batches (Bailey, "FFTs
// in external or hierarchical memory", 1990).
template <class T>
class FoldedFft {
 public:
  explicit FoldedFft(size_t length);

  size_t extent() const { return 2 * rows_ * cols_; }
  auto places() const {
    return [offset = rows_ * cols_](size_t k) { return offset + k; };
  }
  void run(T* line) const;

  size_t convolutionExtent() const { return rows_ * cols_; }
  auto convolutionPlaces() const {
    return [](size_t k) { return k; };
  }
  Scratch<T> responseOf(T* taps) const;
  void convolve(T* line, const T* response) const;

 private:
  // Multiplies a batch of columns by root number row × column.
  void twiddle(T* batch, size_t firstColumn, const auto& place) const;
  void transformColumns(T* line, T* target, bool transposing) const;

  size_t rows_, cols_;
  BatchFft<T> down_, across_;
  Scratch<u32> downOrder_, acrossOrder_;
  RootsOfUnity roots_;
  Scratch<T> laneTwiddles_;  // root number row × lane, for each row
};

}  // namespace cv::spectra
