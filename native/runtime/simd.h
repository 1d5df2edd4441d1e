// Highway, for the one target that this binary is compiled for, and the loops that kernels share.
#pragma once

#include <hwy/highway.h>

#include <utility>

#include "runtime/base.h"

// For a lambda that holds a loop's vector body.
#define CV_INLINE __attribute__((always_inline))

namespace cv {

namespace hn = hwy::HWY_NAMESPACE;

// A full vector of T.
template <class T>
using Tag = hn::ScalableTag<T>;

// Floats that hold every value of the given types exactly.
template <class... Types>
using FloatFor =
    std::conditional_t<((std::is_same_v<Types, i32> || std::is_same_v<Types, f64>) || ...), f64,
                       f32>;

// Calls `body(i)` for each i in [0, N) without a loop, so that arrays of vectors stay in registers.
// The index is a std::integral_constant.
template <size_t N>
HWY_INLINE void unrolled(auto&& body) {
  [&]<size_t... I>(std::index_sequence<I...>) CV_INLINE {
    (body(std::integral_constant<size_t, I>{}), ...);
  }(std::make_index_sequence<N>{});
}

// Rounds to the nearest integer, half to even. Lanes must lie within ±2^22.
template <class V>
HWY_INLINE auto roundSmall(V v) {
  const hn::DFromV<V> d;
  const hn::RebindToSigned<decltype(d)> di;
  // Adding 1.5 × 2^23 leaves the rounded value in the low bits of the mantissa.
  const auto magic = hn::Set(d, 12582912.0f);
  return hn::Sub(hn::BitCast(di, hn::Add(v, magic)), hn::BitCast(di, magic));
}

// Converts lanes between any two depths as `saturate` does. `to` has as many lanes as `v`.
template <class D, class V>
HWY_INLINE hn::VFromD<D> convert(D to, V v) {
  using From = hn::TFromV<V>;
  using To = hn::TFromD<D>;
  using Limits = std::numeric_limits<To>;
  [[maybe_unused]] const hn::DFromV<V> from;
  [[maybe_unused]] const hn::Rebind<i32, D> d32;
  if constexpr (std::is_same_v<From, To>) {
    return v;
  } else if constexpr (hwy::IsFloat<From>() && hwy::IsFloat<To>()) {
    if constexpr (sizeof(To) > sizeof(From)) return hn::PromoteTo(to, v);
    else return hn::DemoteTo(to, v);
  } else if constexpr (hwy::IsFloat<To>()) {
    if constexpr (sizeof(To) == 8) return hn::PromoteTo(to, convert(d32, v));
    else return hn::ConvertTo(to, convert(d32, v));
  } else if constexpr (hwy::IsFloat<From>()) {
    const V number = hn::IfThenZeroElse(hn::IsNaN(v), v);
    if constexpr (std::is_same_v<From, f64>) {
      return convert(to, hn::DemoteTo(d32, hn::Round(number)));
    } else if constexpr (sizeof(To) == 4) {
      return hn::NearestInt(number);
    } else {
      const V low = hn::Set(from, Limits::min());
      const V high = hn::Set(from, Limits::max());
      return hn::DemoteTo(to, roundSmall(hn::Clamp(number, low, high)));
    }
  } else if constexpr (sizeof(To) < sizeof(From)) {
    return hn::DemoteTo(to, v);
  } else if constexpr (hwy::IsSigned<From>() && !hwy::IsSigned<To>()) {
    const hn::RebindToUnsigned<decltype(from)> du;
    return convert(to, hn::BitCast(du, hn::Max(v, hn::Zero(from))));
  } else if constexpr (sizeof(To) == sizeof(From)) {
    return hn::BitCast(to, hn::Min(v, hn::Set(from, Limits::max())));
  } else {
    return hn::PromoteTo(to, v);
  }
}

// Memory access for one step of `forEachVector`: a whole vector, or the tail of a row.
// `load` and `store` convert between the type in memory and that of the lanes.
template <bool kWhole>
struct Lanes {
  size_t count;

  template <class D, class T>
  HWY_INLINE hn::VFromD<D> load(D d, const T* from) const {
    const hn::Rebind<T, D> stored;
    if constexpr (kWhole) return convert(d, hn::LoadU(stored, from));
    else return convert(d, hn::LoadN(stored, from, count));
  }

  template <class V, class T>
  HWY_INLINE void store(V v, T* to) const {
    const hn::Rebind<T, hn::DFromV<V>> stored;
    if constexpr (kWhole) hn::StoreU(convert(stored, v), stored, to);
    else hn::StoreN(convert(stored, v), stored, to, count);
  }

  // Splits `count` pixels of N interleaved channels into one vector per channel.
  template <class T, class V, size_t N>
  HWY_INLINE void loadPixels(const T* from, V (&channels)[N]) const {
    const hn::DFromV<V> d;
    const hn::Rebind<T, decltype(d)> stored;
    if constexpr (!kWhole) {
      T padded[N * hn::MaxLanes(stored)] = {};
      std::memcpy(padded, from, count * N * sizeof(T));
      Lanes<true>{hn::Lanes(d)}.loadPixels(padded, channels);
    } else {
      hn::VFromD<decltype(stored)> raw[N];
      if constexpr (N == 1) raw[0] = hn::LoadU(stored, from);
      else if constexpr (N == 2) hn::LoadInterleaved2(stored, from, raw[0], raw[1]);
      else if constexpr (N == 3) hn::LoadInterleaved3(stored, from, raw[0], raw[1], raw[2]);
      else hn::LoadInterleaved4(stored, from, raw[0], raw[1], raw[2], raw[3]);
      unrolled<N>([&](size_t c) CV_INLINE { channels[c] = convert(d, raw[c]); });
    }
  }

  // The inverse of `loadPixels`.
  template <class T, class V, size_t N>
  HWY_INLINE void storePixels(const V (&channels)[N], T* to) const {
    const hn::Rebind<T, hn::DFromV<V>> stored;
    if constexpr (!kWhole) {
      T padded[N * hn::MaxLanes(stored)];
      Lanes<true>{hn::Lanes(stored)}.storePixels(channels, padded);
      std::memcpy(to, padded, count * N * sizeof(T));
    } else {
      const auto at = [&](size_t c) CV_INLINE { return convert(stored, channels[c]); };
      if constexpr (N == 1) hn::StoreU(at(0), stored, to);
      else if constexpr (N == 2) hn::StoreInterleaved2(at(0), at(1), stored, to);
      else if constexpr (N == 3) hn::StoreInterleaved3(at(0), at(1), at(2), stored, to);
      else hn::StoreInterleaved4(at(0), at(1), at(2), at(3), stored, to);
    }
  }
};

// Calls `body(i, lanes)` at each vector of `d` in [0, count). The last call may cover fewer lanes,
// and `lanes` then touches no memory past `count`, so the tail runs the same code as the body.
template <class D>
HWY_INLINE void forEachVector(D d, size_t count, auto&& body) {
  const size_t width = hn::Lanes(d);
  size_t i = 0;
  for (; i + width <= count; i += width) body(i, Lanes<true>{width});
  if (i < count) body(i, Lanes<false>{count - i});
}

}  // namespace cv
