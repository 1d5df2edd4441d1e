// The loop of a filter's inner passes.
#pragma once

#include "runtime/simd.h"

namespace cv {

// Calls `body.operator()<N>(i, lanes)` on blocks of N vectors that cover [0, count). Several
// vectors share the cost of a loop over taps, and hide its latency. The last block steps back over
// the one before it, so the body must not read what it writes.
template <size_t kVectors, class D>
HWY_INLINE void forEachBlock(D d, size_t count, auto&& body) {
  const size_t width = hn::Lanes(d);
  const size_t block = kVectors * width;
  if (count >= block) {
    for (size_t i = 0; i < count; i += block)
      body.template operator()<kVectors>(std::min(i, count - block), Lanes<true>{width});
  } else {
    for (size_t i = 0; i < count; i += width)
      body.template operator()<1>(i, Lanes<false>{std::min(width, count - i)});
  }
}

// `lanes.store`, but also to a type twice as wide as the lanes of a full vector.
template <bool kWhole, class V, class T>
HWY_INLINE void storeAs(Lanes<kWhole> lanes, V v, T* to) {
  if constexpr (sizeof(T) <= sizeof(hn::TFromV<V>)) {
    lanes.store(v, to);
  } else {
    const hn::Half<hn::DFromV<V>> half;
    const size_t width = hn::Lanes(half);
    Lanes<kWhole>{std::min(lanes.count, width)}.store(hn::LowerHalf(half, v), to);
    if (kWhole || lanes.count > width)
      Lanes<kWhole>{lanes.count - width}.store(hn::UpperHalf(half, v), to + width);
  }
}

}  // namespace cv
