// Floating-point arithmetic on rows of any depth.
#pragma once

#include "runtime/pointwise.h"
#include "runtime/shuffle_bytes.h"

namespace cv {

// The kPart-th four values of each 128-bit block of small integers, as floats.
template <int kPart, class V>
HWY_INLINE auto partAsFloats(V values) {
  using T = hn::TFromV<V>;
  // A signed value goes to the top of its lane, from where a shift extends its sign.
  constexpr size_t kOffset = std::is_signed_v<T> ? 4 - sizeof(T) : 0;
  static constexpr auto kOrder = [] {
    std::array<u8, 16> order;
    order.fill(kZeroByte);
    for (size_t i = 0; i < 4 * sizeof(T); i++) {
      order[i / sizeof(T) * 4 + kOffset + i % sizeof(T)] = kPart * 4 * sizeof(T) + i;
    }
    return order;
  }();
  const Tag<u8> d;
  const auto spread = shuffleOrZero(hn::BitCast(d, values), hn::LoadDup128(d, kOrder.data()));
  auto words = hn::BitCast(Tag<i32>(), spread);
  if constexpr (kOffset > 0) words = hn::ShiftRight<8 * kOffset>(words);
  return hn::ConvertTo(Tag<f32>(), words);
}

// Stores `body(a, …)` for N inputs of T, computed in FloatFor<T>, then rounded and saturated.
// Small integers are widened and narrowed within 128-bit blocks, which is faster than across them.
template <size_t N, class T>
HWY_INLINE void mapAsFloats(const Rows& rows, auto&& body) {
  const Tag<FloatFor<T>> df;
  if constexpr (sizeof(T) > 2) {
    mapVectors<N, T>(df, rows, body);
  } else {
    const Tag<T> d;
    mapVectors<N, T>(d, rows, [&](auto... inputs) CV_INLINE {
      hn::Vec<Tag<i32>> parts[4 / sizeof(T)];
      unrolled<4 / sizeof(T)>([&](auto part) CV_INLINE {
        const auto value = body(partAsFloats<decltype(part)::value>(inputs)...);
        // Above its range `roundSmall` still gives a large number, which then saturates.
        parts[part] = roundSmall(hn::Max(value, hn::Set(df, std::numeric_limits<T>::min())));
      });
      if constexpr (sizeof(T) == 2) {
        return hn::ReorderDemote2To(d, parts[0], parts[1]);
      } else {
        return hn::ReorderDemote2To(d, hn::ReorderDemote2To(Tag<i16>(), parts[0], parts[1]),
                                    hn::ReorderDemote2To(Tag<i16>(), parts[2], parts[3]));
      }
    });
  }
}

}  // namespace cv
