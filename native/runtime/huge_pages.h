// Large buffers in pages of 2 MiB, which spare most page faults and most misses of the TLB.
#pragma once

#include <span>

#include "runtime/scratch.h"

#if defined(__linux__)
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace cv {

// Asks for a new buffer's faults to be taken 2 MiB at a time, as NumPy does for its large arrays.
inline void preferHugePages([[maybe_unused]] std::span<u8> buffer) {
#if defined(MADV_HUGEPAGE)
  const size_t lead = reinterpret_cast<uintptr_t>(buffer.data()) % getpagesize();
  if (!buffer.empty()) madvise(buffer.data() - lead, lead + buffer.size(), MADV_HUGEPAGE);
#endif
}

// Working memory that may run to many megabytes.
template <class T>
Scratch<T> largeScratch(u64 count) {
  constexpr size_t kLeastBytes = 4 << 20;
  Scratch<T> scratch(count);
  const size_t bytes = scratch.size() * sizeof(T);
  if (bytes >= kLeastBytes) preferHugePages({reinterpret_cast<u8*>(scratch.data()), bytes});
  return scratch;
}

}  // namespace cv
