#pragma once

#include "runtime/simd.h"

namespace cv {

// An index for `shuffleOrZero` that gives zero.
constexpr u8 kZeroByte = 0x80;

// Shuffles the bytes of each 128-bit block. WebAssembly's own instruction gives the zeros, so
// Highway's masking is left out there. With it, Clang would also pick a slow unsigned conversion
// of the result to floats.
template <class V>
HWY_INLINE V shuffleOrZero(V bytes, V indices) {
  if constexpr (HWY_ARCH_WASM) return hn::TableLookupBytes(bytes, indices);
  else return hn::TableLookupBytesOr0(bytes, indices);
}

}  // namespace cv
