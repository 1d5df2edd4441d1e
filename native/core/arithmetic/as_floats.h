// Floating-point arithmetic on rows of any depth.
#pragma once

#include "runtime/pointwise.h"

namespace cv {

// The kPart-th of the small integers that share each 32-bit lane, as floats.
template <class T, int kPart>
HWY_INLINE auto partAsFloats(hn::Vec<Tag<i32>> words) {
  constexpr int kBits = 8 * sizeof(T);
  constexpr int kAbove = 32 - kBits * (kPart + 1);
  const Tag<i32> di;
  const Tag<f32> df;
  if constexpr (std::is_signed_v<T>) {
    return hn::ConvertTo(df, hn::ShiftRight<32 - kBits>(hn::ShiftLeft<kAbove>(words)));
  } else {
    auto part = hn::BitCast(di, hn::ShiftRight<kBits * kPart>(hn::BitCast(Tag<u32>(), words)));
    if constexpr (kAbove > 0) part = hn::And(part, hn::Set(di, (1 << kBits) - 1));
    return hn::ConvertTo(df, part);
  }
}

// Stores `body(a, …)` for N inputs of T, computed in FloatFor<T>, then rounded and saturated.
// Small integers are taken apart and put together within their 32-bit lanes, which is much faster
// than widening and narrowing across lanes.
template <size_t N, class T>
HWY_INLINE void mapAsFloats(const Rows& rows, auto&& body) {
  const Tag<FloatFor<T>> df;
  if constexpr (sizeof(T) > 2) {
    mapVectors<N, T>(df, rows, body);
  } else {
    constexpr int kBits = 8 * sizeof(T);
    const Tag<T> d;
    const Tag<i32> di;
    const auto low = hn::Set(df, std::numeric_limits<T>::min());
    const auto high = hn::Set(df, std::numeric_limits<T>::max());
    const auto rounder = hn::Set(df, 0x1.8p23f);  // leaves the nearest integer in the low bits
    mapVectors<N, T>(d, rows, [&](auto... inputs) CV_INLINE {
      auto words = hn::Zero(di);
      unrolled<32 / kBits>([&](auto part) CV_INLINE {
        constexpr int kPart = decltype(part)::value;
        const auto value = body(partAsFloats<T, kPart>(hn::BitCast(di, inputs))...);
        const auto bits = hn::BitCast(di, hn::Add(hn::Clamp(value, low, high), rounder));
        const auto place = hn::Set(di, static_cast<i32>(((1u << kBits) - 1) << (kBits * kPart)));
        words = hn::OrAnd(words, hn::ShiftLeft<kBits * kPart>(bits), place);
      });
      return hn::BitCast(d, words);
    });
  }
}

}  // namespace cv
