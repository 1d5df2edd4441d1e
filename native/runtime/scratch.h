// Working memory that lives for one kernel call.
#pragma once

#include <new>
#include <utility>

#include "runtime/base.h"

namespace cv {

// Bytes in the widest vector of any target, and in a cache line.
constexpr size_t kMaxVectorBytes = 64;

// An uninitialised, vector-aligned array. Whole vectors may be read and written up to kSlack bytes
// past its end, so a loop over scratch rows needs no tail.
template <class T>
class Scratch {
  static_assert(std::is_trivially_destructible_v<T>);

 public:
  static constexpr size_t kSlack = 4 * kMaxVectorBytes;

  Scratch() = default;
  explicit Scratch(u64 count) : size_(count) {
    require(count <= (SIZE_MAX / 2 - kSlack) / sizeof(T), "out of memory");
    // Aligning by hand is several times quicker than asking the allocator to.
    block_ = ::operator new(size_ * sizeof(T) + kSlack + kMaxVectorBytes - 1);
    data_ = reinterpret_cast<T*>(roundUp(reinterpret_cast<uintptr_t>(block_), kMaxVectorBytes));
  }
  Scratch(u64 count, T value) : Scratch(count) { std::fill_n(data_, size_, value); }
  Scratch(Scratch&& other) noexcept { *this = std::move(other); }
  Scratch& operator=(Scratch&& other) noexcept {
    std::swap(block_, other.block_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~Scratch() { ::operator delete(block_); }

  T* data() const { return data_; }
  size_t size() const { return size_; }
  T* begin() const { return data_; }
  T* end() const { return data_ + size_; }
  T& operator[](size_t index) const { return data_[index]; }

 private:
  void* block_ = nullptr;
  T* data_ = nullptr;
  size_t size_ = 0;
};

}  // namespace cv
