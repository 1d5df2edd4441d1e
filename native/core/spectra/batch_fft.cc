#include <numbers>

#include "core/spectra/fft.h"

namespace cv::spectra {
namespace {

// Calls `body(i)` for each i below `count`, without a loop if kCount says what that is.
template <size_t kCount>
HWY_INLINE void repeat(size_t count, const auto& body) {
  if constexpr (kCount > 0) unrolled<kCount>(body);
  else
    for (size_t i = 0; i < count; i++) body(i);
}

// Each butterfly takes its values from `in(q)`, all of them first, and gives its own to `out(q,
// …)`.
HWY_INLINE void butterfly4(const auto& in, const auto& out) {
  const auto evenSum = in(0) + in(2), evenDifference = in(0) - in(2);
  const auto oddSum = in(1) + in(3), oddDifference = in(1) - in(3);
  out(0, evenSum + oddSum);
  out(1, evenDifference.minusTurned(oddDifference));
  out(2, evenSum - oddSum);
  out(3, evenDifference.plusTurned(oddDifference));
}

template <class C>
HWY_INLINE void butterfly8(const auto& in, const auto& out) {
  constexpr auto kHalfRoot2 = static_cast<typename C::T>(std::numbers::sqrt2 / 2);
  C even[4], odd[4];
  butterfly4([&](size_t q) CV_INLINE { return in(2 * q); },
             [&](size_t q, C value) CV_INLINE { even[q] = value; });
  butterfly4([&](size_t q) CV_INLINE { return in(2 * q + 1); },
             [&](size_t q, C value) CV_INLINE { odd[q] = value; });
  out(0, even[0] + odd[0]);
  out(4, even[0] - odd[0]);
  out(2, even[2].minusTurned(odd[2]));
  out(6, even[2].plusTurned(odd[2]));
  const C eighth = odd[1].minusTurned(odd[1]), threeEighths = odd[3].plusTurned(odd[3]);
  out(1, even[1].plusScaled(kHalfRoot2, eighth));
  out(5, even[1].plusScaled(-kHalfRoot2, eighth));
  out(3, even[3].plusScaled(-kHalfRoot2, threeEighths));
  out(7, even[3].plusScaled(kHalfRoot2, threeEighths));
}

// Values q and radix − q meet conjugate roots, so their sum needs only cosines and their difference
// only sines. kRadix is 0 for any odd radix.
template <class C, size_t kRadix>
HWY_INLINE void butterflyOdd(size_t radix, const Twiddle<typename C::T>* roots, const auto& in,
                             const auto& out) {
  constexpr size_t kPairs = kRadix / 2;
  const size_t pairs = radix / 2;
  const C first = in(0);
  C sums[kRadix ? kPairs : kLargestRadix / 2], differences[kRadix ? kPairs : kLargestRadix / 2],
      total = first;
  repeat<kPairs>(pairs, [&](size_t q) CV_INLINE {
    sums[q] = in(q + 1) + in(radix - 1 - q);
    differences[q] = in(q + 1) - in(radix - 1 - q);
    total = total + sums[q];
  });
  out(0, total);
  repeat<kPairs>(pairs, [&](size_t k) CV_INLINE {
    C cosines = first, sines = C::all({0, 0});
    size_t root = 0;
    repeat<kPairs>(pairs, [&](size_t q) CV_INLINE {
      root += k + 1;
      if (root >= radix) root -= radix;
      cosines = cosines.plusScaled(roots[root].re, sums[q]);
      sines = sines.plusScaled(roots[root].im, differences[q]);
    });
    out(k + 1, cosines.plusTurned(sines));
    out(radix - 1 - k, cosines.minusTurned(sines));
  });
}

// The radix of the first pass over a length, or 0 if its factors are all too large.
size_t radixFor(size_t length) {
  // Two passes of 4 are quicker than one of 8 and one of 2.
  if (length % 8 == 0 && std::countr_zero(length) != 4) return 8;
  if (length % 4 == 0) return 4;
  for (size_t radix = 2; radix <= kLargestRadix; radix++) {
    if (length % radix == 0) return radix;
  }
  return 0;
}

}  // namespace

bool hasSmallFactors(size_t length) {
  while (const size_t radix = length > 1 ? radixFor(length) : 0) length /= radix;
  return length == 1;
}

template <class T>
template <size_t kRadix>
void BatchFft<T>::runPass(const Pass& pass, T* batch, size_t blocks) {
  using C = Complex<Tag<T>>;
  const size_t radix = kRadix ? kRadix : pass.radix, span = pass.span;
  const Twiddle<T>*const roots = pass.roots, *const twiddles = pass.twiddles;
  const auto butterfly = [&](T* first, const auto& twiddled) CV_INLINE {
    const auto in = [&](size_t q) CV_INLINE { return C::load(first, q * span); };
    const auto out = [&](size_t q, C value)
                         CV_INLINE { twiddled(q, value).store(first, q * span); };
    if constexpr (kRadix == 2) {
      const C a = in(0), b = in(1);
      out(0, a + b);
      out(1, a - b);
    } else if constexpr (kRadix == 4) {
      butterfly4(in, out);
    } else if constexpr (kRadix == 8) {
      butterfly8<C>(in, out);
    } else {
      butterflyOdd<C, kRadix>(radix, roots, in, out);
    }
  };
  for (; blocks > 0; blocks--, batch += radix * span * C::kSize) {
    butterfly(batch, [](size_t, C value) CV_INLINE { return value; });
    for (size_t j = 1; j < span; j++) {
      const Twiddle<T>* const own = twiddles + (j - 1) * (radix - 1);
      butterfly(batch + j * C::kSize, [&](size_t q, C value) CV_INLINE {
        return q == 0 ? value : value * C::all(own[q - 1]);
      });
    }
  }
}

template <class T>
BatchFft<T>::BatchFft(size_t length) : constants_(2 * static_cast<u64>(length)), places_(length) {
  const RootsOfUnity roots(length);
  Twiddle<T>* next = constants_.data();
  passes_.reserve(std::bit_width(length));
  places_[0] = 0;
  for (size_t span = length, blocks = 1; span > 1;) {
    const size_t radix = radixFor(span);
    span /= radix;
    const auto run = radix == 8   ? runPass<8>
                     : radix == 4 ? runPass<4>
                     : radix == 2 ? runPass<2>
                     : radix == 3 ? runPass<3>
                     : radix == 5 ? runPass<5>
                                  : runPass<0>;
    passes_.push_back({run, radix, span, next, next + radix});
    for (size_t q = 0; q < radix; q++) *next++ = roots.at<T>(q * span * blocks);
    for (size_t j = 1; j < span; j++) {
      for (size_t q = 1; q < radix; q++) *next++ = roots.at<T>(j * q * blocks);
    }
    // Each pass takes the next digit of a frequency, from the lowest up, to choose a smaller block.
    for (size_t k = blocks; k < blocks * radix; k++) places_[k] = places_[k - blocks] + span;
    blocks *= radix;
  }
}

template <class T>
void BatchFft<T>::runFrom(size_t first, T* block) const {
  constexpr size_t kSize = Complex<Tag<T>>::kSize;
  constexpr size_t kCachedElements = 16384 / (kSize * sizeof(T));
  if (first == passes_.size()) return;
  const Pass& outer = passes_[first];
  if (outer.radix * outer.span > kCachedElements) {
    outer.run(outer, block, 1);
    for (size_t q = 0; q < outer.radix; q++) runFrom(first + 1, block + q * outer.span * kSize);
    return;
  }
  for (size_t i = first, blocks = 1; i < passes_.size(); blocks *= passes_[i++].radix) {
    passes_[i].run(passes_[i], block, blocks);
  }
}

template <class T>
Scratch<T> BatchFft<T>::responseOf(T* taps) const {
  run(taps);
  Scratch<T> response(2 * static_cast<u64>(extent()));
  for (size_t i = 0; i < response.size(); i++)
    response[i] = taps[(2 * places_[i / 2] + i % 2) * kLanes<T>];
  return response;
}

template <class T>
void BatchFft<T>::convolve(T* batch, const T* response, bool byLane) const {
  using C = Complex<Tag<T>>;
  run(batch);
  T* const product = batch + extent() * C::kSize;
  const auto place = places();
  for (size_t k = 0, end = extent(); k < end; k++) {
    const C factor = byLane ? C::load(response, k) : C::all({response[2 * k], response[2 * k + 1]});
    (C::load(batch, place(k)) * factor).conjugate().store(product, k);
  }
  run(product);
}

template class BatchFft<f32>;
template class BatchFft<f64>;

}  // namespace cv::spectra
