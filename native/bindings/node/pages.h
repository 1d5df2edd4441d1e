// Making fresh outputs cheap. A page that the process has not touched costs a fault, and the faults
// of a new 1080p image take twenty times as long as a simple kernel does.
#pragma once

#include <cstdlib>

#include "runtime/huge_pages.h"

#if defined(__linux__)
#include <malloc.h>
#endif

namespace cv {

// The garbage collector frees images some tens of megabytes at a time, and by default glibc hands
// each such batch back to the system, only to fault it in again. This lets it keep one. Whoever has
// tuned the allocator through the environment keeps their settings.
inline void keepFreedPages() {
#if defined(__GLIBC__)
  for (const char* name : {"GLIBC_TUNABLES", "MALLOC_TRIM_THRESHOLD_", "MALLOC_MMAP_THRESHOLD_"}) {
    if (std::getenv(name)) return;
  }
  mallopt(M_MMAP_THRESHOLD, 32 << 20);  // the most that it allows
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
#endif
}

}  // namespace cv
