// Complex numbers in vectors.
//
// The transforms work on a batch: several lines at once, one in each lane. A batch is an array of
// slots, each of which is a vector that holds one real value of every line; a complex element is
// two slots. No butterfly then moves a value between lanes, and reordering costs only a table of
// slots.
#pragma once

#include "runtime/scratch.h"
#include "runtime/simd.h"

namespace cv::spectra {

template <class T>
constexpr size_t kLanes = hn::MaxLanes(Tag<T>());

// A batch of one line, which is an ordinary array.
template <class T>
using SingleTag = hn::CappedTag<T, 1>;

// A constant that is the same for every line.
template <class T>
struct Twiddle {
  T re, im;
};

template <class D>
struct Complex {
  using T = hn::TFromD<D>;
  static constexpr size_t kSlot = hn::MaxLanes(D());  // values in a slot
  static constexpr size_t kSize = 2 * kSlot;          // and in an element

  hn::Vec<D> re, im;

  HWY_INLINE static Complex load(const T* batch, size_t element) {
    return {hn::Load(D(), batch + element * kSize), hn::Load(D(), batch + element * kSize + kSlot)};
  }
  HWY_INLINE static Complex all(Twiddle<T> value) {
    return {hn::Set(D(), value.re), hn::Set(D(), value.im)};
  }

  HWY_INLINE void store(T* batch, size_t element) const {
    hn::Store(re, D(), batch + element * kSize);
    hn::Store(im, D(), batch + element * kSize + kSlot);
  }

  HWY_INLINE Complex operator+(Complex b) const { return {hn::Add(re, b.re), hn::Add(im, b.im)}; }
  HWY_INLINE Complex operator-(Complex b) const { return {hn::Sub(re, b.re), hn::Sub(im, b.im)}; }
  HWY_INLINE Complex operator*(Complex b) const {
    return {hn::NegMulAdd(im, b.im, hn::Mul(re, b.re)), hn::MulAdd(im, b.re, hn::Mul(re, b.im))};
  }
  HWY_INLINE Complex operator*(T b) const {
    return {hn::Mul(re, hn::Set(D(), b)), hn::Mul(im, hn::Set(D(), b))};
  }
  HWY_INLINE Complex conjugate() const { return {re, hn::Neg(im)}; }

  // This ± i × b, and this + factor × b.
  HWY_INLINE Complex plusTurned(Complex b) const { return {hn::Sub(re, b.im), hn::Add(im, b.re)}; }
  HWY_INLINE Complex minusTurned(Complex b) const { return {hn::Add(re, b.im), hn::Sub(im, b.re)}; }
  HWY_INLINE Complex plusScaled(T factor, Complex b) const {
    return {hn::MulAdd(hn::Set(D(), factor), b.re, re), hn::MulAdd(hn::Set(D(), factor), b.im, im)};
  }
};

// Access to one element of every line of a batch.
template <class D>
struct OneElement {
  using T = hn::TFromD<D>;
  using Value = Complex<D>;

  HWY_INLINE static Value twiddle(const Twiddle<T>* table, size_t k) {
    return Value::all(table[k]);
  }
  HWY_INLINE static Value load(const T* batch, size_t k) { return Value::load(batch, k); }
  HWY_INLINE static Value loadBackwards(const T* batch, size_t k) { return load(batch, k); }
  HWY_INLINE static void store(Value value, T* batch, size_t k) { value.store(batch, k); }
  HWY_INLINE static void storeBackwards(Value value, T* batch, size_t k) { store(value, batch, k); }
};

// The same access to the elements of an ordinary array from k up, or from k down, one in each lane.
template <class T>
struct Neighbours {
  using Value = Complex<Tag<T>>;

  HWY_INLINE static Value twiddle(const Twiddle<T>* table, size_t k) { return load(&table->re, k); }

  template <bool kWhole = true>
  HWY_INLINE static Value load(const T* line, size_t k, Lanes<kWhole> lanes = {}) {
    const Tag<T> d;
    Value value;
    if constexpr (kWhole) {
      hn::LoadInterleaved2(d, line + 2 * k, value.re, value.im);
    } else {
      const auto low = hn::LoadN(d, line + 2 * k, 2 * lanes.count);
      const auto high = 2 * lanes.count > kLanes<T>
                            ? hn::LoadN(d, line + 2 * k + kLanes<T>, 2 * lanes.count - kLanes<T>)
                            : hn::Zero(d);
      value = {hn::ConcatEven(d, high, low), hn::ConcatOdd(d, high, low)};
    }
    return value;
  }

  template <bool kWhole = true>
  HWY_INLINE static void store(Value value, T* line, size_t k, Lanes<kWhole> lanes = {}) {
    const Tag<T> d;
    const auto low = hn::InterleaveWholeLower(d, value.re, value.im),
               high = hn::InterleaveWholeUpper(d, value.re, value.im);
    if constexpr (kWhole) {
      hn::StoreU(low, d, line + 2 * k);
      hn::StoreU(high, d, line + 2 * k + kLanes<T>);
    } else {
      hn::StoreN(low, d, line + 2 * k, 2 * lanes.count);
      if (2 * lanes.count > kLanes<T>)
        hn::StoreN(high, d, line + 2 * k + kLanes<T>, 2 * lanes.count - kLanes<T>);
    }
  }

  HWY_INLINE static Value loadBackwards(const T* line, size_t k) {
    return reversed(load(line, k + 1 - kLanes<T>));
  }
  HWY_INLINE static void storeBackwards(Value value, T* line, size_t k) {
    store(reversed(value), line, k + 1 - kLanes<T>);
  }

 private:
  HWY_INLINE static Value reversed(Value value) {
    return {hn::Reverse(Tag<T>(), value.re), hn::Reverse(Tag<T>(), value.im)};
  }
};

// Calls `body(access, k)` over elements of a batch. One that is a single line is taken by vectors.
template <class D>
HWY_INLINE void forEachElement(size_t begin, size_t end, const auto& body) {
  using T = hn::TFromD<D>;
  if constexpr (Complex<D>::kSlot == 1) {
    for (; begin + kLanes<T> <= end; begin += kLanes<T>) body(Neighbours<T>(), begin);
  }
  for (; begin < end; begin++) body(OneElement<D>(), begin);
}

}  // namespace cv::spectra
