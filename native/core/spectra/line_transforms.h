// The transforms of one dimension, forward and inverse, without scaling.
#pragma once

#include "core/spectra/any_length_fft.h"

namespace cv::spectra {

// What a SlotUse refers to.
struct SlotPlan {
  size_t slots = 0;
  size_t input = 0;
  Scratch<u32> order;
};

// Where value k is in a forward transform, which an inverse one reads backwards.
inline size_t frequency(size_t k, size_t length, bool inverse) {
  return inverse && k > 0 ? length - k : k;
}

template <class D>
class ComplexTransform : public SlotPlan {
 public:
  ComplexTransform(size_t length, bool inverse) : fft_(length) {
    slots = 2 * fft_.extent();
    order = Scratch<u32>(2 * length);
    fft_.withPlaces([=, slot = order.data()](auto place) {
      for (size_t k = 0; k < length; k++) {
        const u32 first = 2 * place(frequency(k, length, inverse));
        slot[2 * k] = first;
        slot[2 * k + 1] = first + 1;
      }
    });
  }

  void run(hn::TFromD<D>* batch) const { fft_.run(batch); }

 private:
  AnyLengthFft<D> fft_;
};

// Between real values and their packed spectrum: Re 0, Re 1, Im 1, Re 2, … An even length is taken
// as half as many complex values. Two lines never share a transform, so neither can disturb the
// other.
template <class D>
class RealTransform : public SlotPlan {
  using T = hn::TFromD<D>;
  using C = Complex<D>;

 public:
  RealTransform(size_t length, bool inverse)
      : inverse_(inverse),
        even_(length % 2 == 0),
        elements_(even_ ? length / 2 : length),
        fft_(elements_) {
    slots = 2 * fft_.extent() + 1;
    // One slot in, the pairs of a packed spectrum are whole elements.
    input = inverse;
    order = Scratch<u32>(length);
    fft_.withPlaces([&](auto place) { inverse ? orderValues(place) : orderSpectrum(place); });
    if (even_) twiddles_ = RootsOfUnity(length).first<T>(elements_ / 2 + 1, {0, -1});
  }

  void run(T* batch) const {
    if (!even_) {
      if (inverse_) completeSpectrum(batch);
      else spread(batch);
      fft_.run(batch);
    } else if (inverse_) {
      combineEnds(batch, 0, slot(batch, 1), slot(batch, 2 * elements_));
      combinePairs(batch, 1, [](size_t k) { return k; });
      fft_.run(batch);
    } else {
      fft_.run(batch);
      fft_.withPlaces([&](auto place) {
        const C ends = C::load(batch, place(0));
        combineEnds(batch, place(0), ends.re, ends.im);
        combinePairs(batch, 0.5, place);
      });
    }
  }

 private:
  static hn::Vec<D> slot(const T* batch, size_t i) { return hn::Load(D(), batch + i * C::kSlot); }

  void orderSpectrum(auto place) {
    u32* const slot = order.data();
    const size_t length = order.size();
    slot[0] = 2 * place(0);
    for (size_t k = 1; 2 * k < length; k++) {
      const u32 first = 2 * place(k);
      slot[2 * k - 1] = first;
      slot[2 * k] = first + 1;
    }
    if (even_) slot[length - 1] = slot[0] + 1;
  }

  void orderValues(auto place) {
    u32* slot = order.data();
    const bool even = even_;
    for (size_t k = 0, elements = elements_; k < elements; k++) {
      const u32 first = 2 * place(frequency(k, elements, true));
      *slot++ = first;
      if (even) *slot++ = first + 1;
    }
  }

  void spread(T* batch) const {
    for (size_t k = elements_; k-- > 0;) C{slot(batch, k), hn::Zero(D())}.store(batch, k);
  }

  void completeSpectrum(T* batch) const {
    C{slot(batch, 1), hn::Zero(D())}.store(batch, 0);
    for (size_t k = 1; 2 * k < elements_; k++)
      C::load(batch, k).conjugate().store(batch, elements_ - k);
  }

  // The lowest and the highest frequency are real, and share an element.
  static void combineEnds(T* batch, size_t element, hn::Vec<D> a, hn::Vec<D> b) {
    C{hn::Add(a, b), hn::Sub(a, b)}.store(batch, element);
  }

  // Between the spectrum of the line, and that of its even values plus i times that of its odd
  // ones.
  void combinePairs(T* batch, T scale, auto place) const {
    const Twiddle<T>* const twiddles = twiddles_.data();
    const size_t elements = elements_;
    const bool inverse = inverse_;
    forEachElement<D>(1, elements / 2 + 1, [=](auto access, size_t k) CV_INLINE {
      const size_t low = place(k), high = place(elements - k);
      const auto a = access.load(batch, low) * scale,
                 b = access.loadBackwards(batch, high).conjugate() * scale;
      const auto twiddle = access.twiddle(twiddles, k);
      const auto sum = a + b, turned = (a - b) * (inverse ? twiddle.conjugate() : twiddle);
      access.store(sum + turned, batch, low);
      access.storeBackwards((sum - turned).conjugate(), batch, high);
    });
  }

  bool inverse_, even_;
  size_t elements_;
  AnyLengthFft<D> fft_;
  Scratch<Twiddle<T>> twiddles_;
};

// The same for two lines of odd length, one after the other, as the two parts of one complex line.
// It halves the work, but each line gets the rounding errors of both.
template <class T>
class PairedRealTransform : public SlotPlan {
  using C = Complex<Tag<T>>;

 public:
  PairedRealTransform(size_t length, bool inverse)
      : inverse_(inverse), length_(length), fft_(length) {
    input = 2 * fft_.extent();
    slots = input + 2 * length;
    order = Scratch<u32>(2 * length);
    fft_.withPlaces([&](auto place) {
      for (size_t k = 0; k < length; k++) {
        order[k] = inverse ? 2 * place(frequency(k, length, true)) : input + k;
        order[length + k] = order[k] + (inverse ? 1 : length);
      }
    });
  }

  void run(T* batch) const {
    const Tag<T> d;
    const size_t length = length_;
    // Counted from one slot before each line, its packed pairs are whole elements.
    T *const first = batch + (input - 1) * C::kSlot, *const second = first + length * C::kSlot;
    for (size_t k = 0; k < (inverse_ ? 1 : length); k++) {
      C{hn::Load(d, first + (k + 1) * C::kSlot), hn::Load(d, second + (k + 1) * C::kSlot)}.store(
          batch, k);
    }
    for (size_t k = 1; inverse_ && 2 * k < length; k++) {
      const C a = C::load(first, k), b = C::load(second, k);
      a.plusTurned(b).store(batch, k);
      a.minusTurned(b).conjugate().store(batch, length - k);
    }
    fft_.run(batch);
    if (inverse_) return;
    fft_.withPlaces([=](auto place) {
      const C totals = C::load(batch, place(0));
      hn::Store(totals.re, d, first + C::kSlot);
      hn::Store(totals.im, d, second + C::kSlot);
      for (size_t k = 1; 2 * k < length; k++) {
        const C a = C::load(batch, place(k)) * 0.5,
                b = C::load(batch, place(length - k)).conjugate() * 0.5;
        (a + b).store(first, k);
        C::all({0, 0}).minusTurned(a - b).store(second, k);
      }
    });
  }

 private:
  bool inverse_;
  size_t length_;
  AnyLengthFft<Tag<T>> fft_;
};

// The orthonormal cosine transform, through a real one of the same length (Makhoul, "A fast cosine
// transform in one and two dimensions", 1980).
template <class D>
class CosineTransform : public SlotPlan {
  using T = hn::TFromD<D>;
  using C = Complex<D>;

 public:
  CosineTransform(size_t length, bool inverse)
      : inverse_(inverse), length_(length), real_(length, inverse) {
    input = real_.slots;
    slots = input + length;
    order = Scratch<u32>(length);
    for (size_t i = 0; i < length; i++)
      order[i] = inverse ? real_.order[interleaved(i)] : input + i;
    const f64 scale = std::sqrt((inverse ? 0.5 : 2.0) / length);
    twiddles_ = RootsOfUnity(4 * length).first<T>((length + 1) / 2, {scale, 0});
  }

  void run(T* batch) const {
    const D d;
    const size_t length = length_;
    T *const values = batch + input * C::kSlot, *const realInput = batch + real_.input * C::kSlot;
    const auto get = [&](const T* from, size_t i) { return hn::Load(d, from + i * C::kSlot); };
    const auto put = [&](T* to, size_t i, auto value) { hn::Store(value, d, to + i * C::kSlot); };
    const auto endScale = hn::Set(d, 1 / std::sqrt(static_cast<f64>(length)));
    if (inverse_) {
      put(realInput, 0, hn::Mul(get(values, 0), endScale));
      if (length % 2 == 0) put(realInput, length - 1, hn::Mul(get(values, length / 2), endScale));
      for (size_t k = 1; 2 * k < length; k++) {
        const C turned = C{get(values, k), get(values, length - k)} * C::all(twiddles_[k]);
        turned.conjugate().store(batch, k);
      }
      real_.run(batch);
      return;
    }
    for (size_t i = 0; i < length; i++) put(realInput, interleaved(i), get(values, i));
    real_.run(batch);
    const auto spectrum = [&](size_t i) { return get(batch, real_.order[i]); };
    put(values, 0, hn::Mul(spectrum(0), endScale));
    if (length % 2 == 0) put(values, length / 2, hn::Mul(spectrum(length - 1), endScale));
    for (size_t k = 1; 2 * k < length; k++) {
      const C turned = C{spectrum(2 * k - 1), spectrum(2 * k)} * C::all(twiddles_[k]);
      put(values, k, turned.re);
      put(values, length - k, hn::Neg(turned.im));
    }
  }

 private:
  // The even values in order, then the odd ones backwards.
  size_t interleaved(size_t i) const { return i % 2 == 0 ? i / 2 : length_ - 1 - i / 2; }

  bool inverse_;
  size_t length_;
  RealTransform<D> real_;
  Scratch<Twiddle<T>> twiddles_;
};

}  // namespace cv::spectra
