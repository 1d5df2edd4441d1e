// Writing large outputs past the caches. An ordinary store first reads its cache line, and a fresh
// image is in no cache, so that doubles the time of an operation that memory bounds.
#pragma once

#include <hwy/cache_control.h>

#include "runtime/matrix.h"
#include "runtime/scratch.h"
#include "runtime/simd.h"

namespace cv {

// Smaller outputs are better left in the cache, for the operation that comes next.
inline bool isWorthStreaming(const Output& dst) {
  constexpr size_t kLeastBytes = 4 << 20;
  return HWY_ARCH_X86 && dst.total() * dst.pixelBytes() >= kLeastBytes;
}

// How many items of `bytes` lead from `address` to the start of a cache line; -1 if no number does.
inline int itemsToCacheLine(const void* address, size_t bytes) {
  const size_t offset = reinterpret_cast<uintptr_t>(address);
  for (size_t items = 0; items < kMaxVectorBytes; items++) {
    if ((offset + items * bytes) % kMaxVectorBytes == 0) return static_cast<int>(items);
  }
  return -1;
}

// Asks early for the line that a loop which writes at `address` will soon reach.
HWY_INLINE void prefetchAhead([[maybe_unused]] const void* address) {
  constexpr uintptr_t kDistance = 2048;
  if constexpr (!HWY_ARCH_WASM) {
    hwy::Prefetch(reinterpret_cast<const u8*>(reinterpret_cast<uintptr_t>(address) + kDistance));
  }
}

// If `streaming`, `to` must be aligned, and the thread must end with `hwy::FlushStream()`.
template <class V>
HWY_INLINE void storeOrStream(V v, hn::TFromV<V>* to, [[maybe_unused]] bool streaming) {
  const hn::DFromV<V> d;
  if constexpr (HWY_ARCH_X86 && d.MaxBytes() >= 16) {
    if (streaming) return hn::Stream(v, d, to);
  }
  prefetchAhead(to);
  hn::StoreU(v, d, to);
}

}  // namespace cv
