// The transforms of one dimension, forward and inverse, without scaling.
#pragma once

#include "core/spectra/any_length_fft.h"

namespace cv::spectra {

// How a transform uses a batch of `slots` slots. It takes order.size() values from slot `input` on,
// and leaves as many, value i in slot order[i].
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
    for (size_t k = 0; k < length; k++) {
      order[2 * k] = 2 * fft_.place(frequency(k, length, inverse));
      order[2 * k + 1] = order[2 * k] + 1;
    }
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
        fft_(elements_),
        twiddles_(even_ ? elements_ / 2 : 0) {
    slots = 2 * fft_.extent() + 1;
    // One slot in, the pairs of a packed spectrum are whole elements.
    input = inverse;
    order = Scratch<u32>(length);
    for (size_t i = 0; i < length; i++) {
      if (!inverse)
        order[i] = i == 0 ? slotOf(0) : even_ && i == length - 1 ? slotOf(1) : slotOf(i + 1);
      else
        order[i] = even_ ? slotOf(2 * frequency(i / 2, elements_, true) + i % 2)
                         : slotOf(2 * frequency(i, length, true));
    }
    if (twiddles_.size() == 0) return;
    const RootsOfUnity roots(length);
    for (size_t k = 1; k <= twiddles_.size(); k++) {
      const Twiddle<T> root = roots.at<T>(k);
      twiddles_[k - 1] = {root.im, inverse ? root.re : -root.re};
    }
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
      combineEnds(batch, fft_.place(0), slot(batch, slotOf(0)), slot(batch, slotOf(1)));
      combinePairs(batch, 0.5, [&](size_t k) { return fft_.place(k); });
    }
  }

 private:
  static hn::Vec<D> slot(const T* batch, size_t i) { return hn::Load(D(), batch + i * C::kSlot); }

  // The slot in which the complex transform leaves its real value i.
  size_t slotOf(size_t i) const { return 2 * fft_.place(i / 2) + i % 2; }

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
  void combinePairs(T* batch, T scale, const auto& place) const {
    const Twiddle<T>* const twiddles = twiddles_.data();
    for (size_t k = 1, elements = elements_; 2 * k <= elements; k++) {
      const size_t low = place(k), high = place(elements - k);
      const C a = C::load(batch, low) * scale, b = C::load(batch, high).conjugate() * scale;
      const C sum = a + b, turned = (a - b) * C::all(twiddles[k - 1]);
      (sum + turned).store(batch, low);
      (sum - turned).conjugate().store(batch, high);
    }
  }

  bool inverse_, even_;
  size_t elements_;
  AnyLengthFft<D> fft_;
  Scratch<Twiddle<T>> twiddles_;
};

// The orthonormal cosine transform, through a real one of the same length (Makhoul, "A fast cosine
// transform in one and two dimensions", 1980).
template <class D>
class CosineTransform : public SlotPlan {
  using T = hn::TFromD<D>;
  using C = Complex<D>;

 public:
  CosineTransform(size_t length, bool inverse)
      : inverse_(inverse), length_(length), real_(length, inverse), twiddles_((length - 1) / 2) {
    input = real_.slots;
    slots = input + length;
    order = Scratch<u32>(length);
    for (size_t i = 0; i < length; i++)
      order[i] = inverse ? real_.order[interleaved(i)] : input + i;
    const RootsOfUnity roots(4 * length);
    const f64 scale = std::sqrt((inverse ? 0.5 : 2.0) / length);
    for (size_t k = 1; k <= twiddles_.size(); k++) twiddles_[k - 1] = roots.at<T>(k, scale);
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
        const C turned = C{get(values, k), get(values, length - k)} * C::all(twiddles_[k - 1]);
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
      const C turned = C{spectrum(2 * k - 1), spectrum(2 * k)} * C::all(twiddles_[k - 1]);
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
