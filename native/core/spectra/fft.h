// Forward complex transforms whose length has only small prime factors.
//
// Each reads its input from the start of a batch, uses `extent()` elements of it, and leaves value
// k of the spectrum in element `place(k)`.
#pragma once

#include <vector>

#include "core/spectra/complex.h"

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
  size_t place(size_t k) const { return places_[k]; }
  void run(T* batch) const { runFrom(0, batch); }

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
  size_t place(size_t k) const { return rows_ * cols_ + k; }
  void run(T* line) const;

 private:
  size_t rows_, cols_;
  BatchFft<T> first_, second_;
  Scratch<u32> firstOrder_, secondOrder_;
  RootsOfUnity roots_;
  Scratch<T> laneTwiddles_;  // root number row × lane, for each row
};

}  // namespace cv::spectra
