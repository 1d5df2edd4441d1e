#pragma once

#include <bit>

#include "runtime/simd.h"

namespace cv {

// Calls `visit(lane)` for each true lane of `mask`, in ascending order.
template <class D>
HWY_INLINE void forEachTrue(D d, hn::MFromD<D> mask, auto&& visit) {
  for (u64 bits = hn::BitsFromMask(d, mask); bits != 0; bits &= bits - 1) {
    visit(std::countr_zero(bits));
  }
}

}  // namespace cv
