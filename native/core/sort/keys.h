// Signed integers that order as the values of a depth do.
#pragma once

#include "runtime/simd.h"

namespace cv {

template <class T>
using KeyFor = hwy::SignedFromSize<std::max<size_t>(sizeof(T), 2)>;

// Turns the bits of values into keys, and back. NaN must have no sign, and is the greatest.
template <class T, class V>
HWY_INLINE V toggleKeys(V bits, bool descending, bool decode) {
  using Limits = std::numeric_limits<hn::TFromV<V>>;
  const hn::DFromV<V> d;
  const V reversal = hn::Set(d, descending ? -1 : 0);
  if (decode) bits = hn::Xor(bits, reversal);
  if constexpr (std::is_same_v<T, u16>) {
    bits = hn::Xor(bits, hn::Set(d, Limits::min()));
  } else if constexpr (hwy::IsFloat<T>()) {
    bits = hn::Xor(bits, hn::And(hn::BroadcastSignBit(bits), hn::Set(d, Limits::max())));
  }
  return decode ? bits : hn::Xor(bits, reversal);
}

template <class T>
void encodeKeys(const T* values, size_t count, bool descending, KeyFor<T>* keys) {
  const Tag<KeyFor<T>> dk;
  const hn::Rebind<std::conditional_t<sizeof(T) == 1, i16, T>, decltype(dk)> d;
  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    auto value = lanes.load(d, values + i);
    if constexpr (hwy::IsFloat<T>())
      value = hn::IfThenElse(hn::IsNaN(value), hn::Abs(value), value);
    lanes.store(toggleKeys<T>(hn::BitCast(dk, value), descending, false), keys + i);
  });
}

template <class T>
void decodeKeys(const KeyFor<T>* keys, size_t count, bool descending, T* values) {
  const Tag<KeyFor<T>> dk;
  const hn::Rebind<std::conditional_t<sizeof(T) == 1, i16, T>, decltype(dk)> d;
  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    lanes.store(hn::BitCast(d, toggleKeys<T>(lanes.load(dk, keys + i), descending, true)),
                values + i);
  });
}

}  // namespace cv
