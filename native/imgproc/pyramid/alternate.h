// Dropping and interleaving pixels of any size, with one byte shuffle for as many as fit in it.
// Both may read and write 16 bytes past the ends of their lines.
#pragma once

#include "runtime/simd.h"

namespace cv {

class Alternator {
 public:
  explicit Alternator(size_t pixelBytes) : size_(pixelBytes) {
    for (size_t i = 0; i < kBlock; i++) {
      const size_t pixel = i / size_, byte = i % size_;
      evens_[i] = static_cast<u8>((2 * pixel * size_ + byte) % kBlock);
      zipped_[i] = static_cast<u8>((pixel % 2 * kBlock / 2 + pixel / 2 * size_ + byte) % kBlock);
    }
  }

  // Copies the pixels 0, 2, 4… of `from`, `count` of them.
  void keepEven(const u8* from, u8* to, size_t count) const {
    const size_t size = size_;
    if (size > kBlock) {
      for (size_t i = 0; i < count; i++) copyPixel(from + 2 * i * size, to + i * size, size);
      return;
    }
    const auto order = hn::LoadU(kBytes, evens_);
    const size_t step = (kBlock + size) / (2 * size) * size;
    for (size_t i = 0; i < count * size; i += step)
      hn::StoreU(hn::TableLookupBytes(hn::LoadU(kBytes, from + 2 * i), order), kBytes, to + i);
  }

  // Takes `count` pixels from each line in turn.
  void zip(const u8* even, const u8* odd, u8* to, size_t count) const {
    const size_t size = size_;
    if (size > kBlock / 2) {
      for (size_t i = 0; i < count * size; i += size) {
        copyPixel(even + i, to + 2 * i, size);
        copyPixel(odd + i, to + 2 * i + size, size);
      }
      return;
    }
    const auto order = hn::LoadU(kBytes, zipped_);
    const size_t step = kBlock / 2 / size * size;
    for (size_t i = 0; i < count * size; i += step) {
      const auto both =
          hn::ConcatLowerLower(kBytes, hn::LoadU(kBytes, odd + i), hn::LoadU(kBytes, even + i));
      hn::StoreU(hn::TableLookupBytes(both, order), kBytes, to + 2 * i);
    }
  }

 private:
  static constexpr size_t kBlock = 16;
  static constexpr hn::Full128<u8> kBytes{};

  static HWY_INLINE void copyPixel(const u8* from, u8* to, size_t size) {
    for (size_t i = 0; i < size; i += kBlock)
      hn::StoreU(hn::LoadU(kBytes, from + i), kBytes, to + i);
  }

  size_t size_;
  u8 evens_[kBlock];
  u8 zipped_[kBlock];
};

}  // namespace cv
