// Transposing a square of values that is held in vectors.
#pragma once

#include <bit>

#include "runtime/simd.h"

namespace cv {

// Exchanges lane j of vector i with lane i of vector j. N is the number of lanes.
template <class V, size_t N>
HWY_INLINE void transposeLanes(V (&square)[N]) {
  const hn::DFromV<V> d;
  // Each perfect shuffle rotates the bits of a value's place by one.
  unrolled<std::countr_zero(N)>([&](auto) CV_INLINE {
    V shuffled[N];
    unrolled<N / 2>([&](size_t i) CV_INLINE {
      shuffled[2 * i] = hn::InterleaveWholeLower(d, square[i], square[i + N / 2]);
      shuffled[2 * i + 1] = hn::InterleaveWholeUpper(d, square[i], square[i + N / 2]);
    });
    unrolled<N>([&](size_t i) CV_INLINE { square[i] = shuffled[i]; });
  });
}

}  // namespace cv
