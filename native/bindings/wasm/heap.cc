// `operator new` for WebAssembly. Nothing that a kernel allocates outlives its call, so the heap
// starts afresh above each call's arguments, and all modules can share one memory.
#include <bit>
#include <new>

#include "bindings/wasm/heap.h"
#include "runtime/scratch.h"

namespace cv {
namespace {

constexpr u64 kPageBytes = 65536;

// Sits just below each block. Freed blocks wait in one list per size class.
struct Header {
  Header* nextFree;
  u32 sizeClass;
};

constexpr u32 kClassesPerDoubling = 4;
Header* freeLists[32 * kClassesPerDoubling];
u64 top;

void* allocate(size_t bytes) {
  const size_t last = std::max(bytes, kMaxVectorBytes) - 1;
  const u32 shift = std::bit_width(last) - 3;
  const u32 sizeClass = shift * kClassesPerDoubling + (last >> shift) % kClassesPerDoubling;
  if (Header* header = freeLists[sizeClass]) {
    freeLists[sizeClass] = header->nextFree;
    return header + 1;
  }

  const u64 start = roundUp(top + sizeof(Header), kMaxVectorBytes);
  top = start + (static_cast<u64>((last >> shift) + 1) << shift);
  const u64 pages = divideUp(top, kPageBytes);
  const size_t owned = __builtin_wasm_memory_size(0);
  require(pages <= owned || __builtin_wasm_memory_grow(0, pages - owned) != SIZE_MAX,
          "out of memory");
  Header* const header = reinterpret_cast<Header*>(start) - 1;
  header->sizeClass = sizeClass;
  return header + 1;
}

void release(void* block) {
  if (!block) return;
  Header* const header = static_cast<Header*>(block) - 1;
  header->nextFree = std::exchange(freeLists[header->sizeClass], header);
}

}  // namespace

void resetHeap(uintptr_t start) {
  std::fill(std::begin(freeLists), std::end(freeLists), nullptr);
  top = start;
}

}  // namespace cv

void* operator new(size_t bytes) { return cv::allocate(bytes); }
void* operator new[](size_t bytes) { return cv::allocate(bytes); }
void* operator new(size_t bytes, std::align_val_t) { return cv::allocate(bytes); }
void* operator new(size_t bytes, const std::nothrow_t&) noexcept { return cv::allocate(bytes); }
void operator delete(void* block) noexcept { cv::release(block); }
void operator delete[](void* block) noexcept { cv::release(block); }
void operator delete(void* block, size_t) noexcept { cv::release(block); }
void operator delete[](void* block, size_t) noexcept { cv::release(block); }
void operator delete(void* block, std::align_val_t) noexcept { cv::release(block); }
void operator delete(void* block, size_t, std::align_val_t) noexcept { cv::release(block); }
