// The forward complex transform of any length, used as those of fft.h are.
#pragma once

#include "core/spectra/fft.h"

namespace cv::spectra {

// A length with a large prime factor becomes a convolution with a chirp, of a length without one
// (Bluestein, "A linear filtering approach to the computation of discrete Fourier transform",
// 1970).
template <class D>
class AnyLengthFft {
  using T = hn::TFromD<D>;
  using C = Complex<D>;

 public:
  explicit AnyLengthFft(size_t length)
      : padded_(hasSmallFactors(length) ? 0 : paddedLength(2 * length - 1)),
        fft_(padded_ ? padded_ : length) {
    if (padded_) prepareChirp(length);
  }

  size_t extent() const { return fft_.extent() * (padded_ ? 2 : 1); }
  size_t place(size_t k) const { return padded_ ? k : fft_.place(k); }

  void run(T* batch) const {
    if (!padded_) return fft_.run(batch);
    const size_t length = chirp_.size(), padded = padded_;
    const Twiddle<T>*const chirp = chirp_.data(), *const response = response_.data();
    for (size_t k = 0; k < length; k++) (C::load(batch, k) * C::all(chirp[k])).store(batch, k);
    std::fill(batch + length * C::kSize, batch + padded * C::kSize, 0);
    fft_.run(batch);
    T* const product = batch + fft_.extent() * C::kSize;
    for (size_t k = 0; k < padded; k++) {
      (C::load(batch, fft_.place(k)) * C::all(response[k])).store(product, k);
    }
    // A forward transform that is read backwards is an inverse one.
    fft_.run(product);
    for (size_t k = 0; k < length; k++) {
      (C::load(product, fft_.place(k == 0 ? 0 : padded - k)) * C::all(chirp[k])).store(batch, k);
    }
  }

 private:
  static size_t paddedLength(size_t least) {
    size_t best = std::bit_ceil(least);
    for (const size_t odd : {3, 5, 9, 15, 25})
      best = std::min(best, odd * std::bit_ceil(divideUp(least, odd)));
    return best;
  }

  void prepareChirp(size_t length) {
    const RootsOfUnity roots(2 * length);
    const Scratch<T> filter(static_cast<u64>(fft_.extent()) * C::kSize);
    std::fill_n(filter.data(), padded_ * C::kSize, 0);
    chirp_ = Scratch<Twiddle<T>>(length);
    for (size_t k = 0, square = 0; k < length; square += 2 * k++ + 1) {
      if (square >= 2 * length) square -= 2 * length;
      chirp_[k] = roots.at<T>(square);
      const C tap = C::all(chirp_[k]).conjugate();
      tap.store(filter.data(), k);
      if (k > 0) tap.store(filter.data(), padded_ - k);
    }
    fft_.run(filter.data());
    response_ = Scratch<Twiddle<T>>(padded_);
    const T scale = 1.0 / padded_;
    for (size_t k = 0; k < padded_; k++) {
      const C value = C::load(filter.data(), fft_.place(k)) * scale;
      response_[k] = {hn::GetLane(value.re), hn::GetLane(value.im)};
    }
  }

  size_t padded_;  // 0 where there is no need
  std::conditional_t<C::kSlot == 1, FoldedFft<T>, BatchFft<T>> fft_;
  Scratch<Twiddle<T>> chirp_, response_;
};

}  // namespace cv::spectra
