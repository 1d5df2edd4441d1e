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

  size_t extent() const { return padded_ ? fft_.convolutionExtent() : fft_.extent(); }

  // Calls `body(place)` with the function that says where value k is left.
  void withPlaces(const auto& body) const {
    if (padded_) body([](size_t k) { return k; });
    else body(fft_.places());
  }

  void run(T* batch) const {
    if (!padded_) return fft_.run(batch);
    const size_t length = chirp_.size();
    const Twiddle<T>* const chirp = chirp_.data();
    forEachElement<D>(0, length, [=](auto access, size_t k) CV_INLINE {
      access.store(access.load(batch, k) * access.twiddle(chirp, k), batch, k);
    });
    std::fill(batch + length * C::kSize, batch + padded_ * C::kSize, 0);
    fft_.convolve(batch, response_.data());
    forEachElement<D>(
        0, length, [=, place = fft_.convolutionPlaces()](auto access, size_t k) CV_INLINE {
          access.store(access.load(batch, place(k)).conjugate() * access.twiddle(chirp, k), batch,
                       k);
        });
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
    chirp_ = Scratch<Twiddle<T>>(length);
    const Scratch<T> taps(static_cast<u64>(padded_) * C::kSize, 0);
    const size_t padded = padded_;
    const T scale = 1.0 / padded;
    Twiddle<T>* const chirp = chirp_.data();
    // Entry k is root k², and the second half mirrors the first, negated if the length is odd.
    const T mirror = length % 2 ? -1 : 1;
    for (size_t k = 0, square = 0; 2 * k <= length; square += 2 * k++ + 1) {
      if (square >= 2 * length) square -= 2 * length;
      const Twiddle<T> root = roots.at<T>(square);
      if (k > 0) chirp[length - k] = {mirror * root.re, mirror * root.im};
      chirp[k] = root;
    }
    (C::all(chirp[0]) * scale).store(taps.data(), 0);
    forEachElement<D>(1, length, [=, to = taps.data()](auto access, size_t k) CV_INLINE {
      const auto tap = access.twiddle(chirp, k).conjugate() * scale;
      access.store(tap, to, k);
      access.storeBackwards(tap, to, padded - k);
    });
    response_ = fft_.responseOf(taps.data());
  }

  size_t padded_;  // 0 where there is no need
  std::conditional_t<C::kSlot == 1, FoldedFft<T>, BatchFft<T>> fft_;
  Scratch<Twiddle<T>> chirp_;
  Scratch<T> response_;
};

}  // namespace cv::spectra
