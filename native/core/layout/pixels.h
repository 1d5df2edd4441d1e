// Copying and mirroring pixels of any size.
#pragma once

#include "runtime/simd.h"

namespace cv {

// `memcpy` for a few bytes, in overlapping moves of a fixed size in place of a call.
HWY_INLINE void copyPixel(u8* to, const u8* from, size_t bytes) {
  const auto copyBy = [&](size_t size) CV_INLINE {
    for (size_t i = 0; i + size < bytes; i += size) std::memcpy(to + i, from + i, size);
    std::memcpy(to + bytes - size, from + bytes - size, size);
  };
  if (bytes >= 16) copyBy(16);
  else if (bytes >= 8) copyBy(8);
  else if (bytes >= 4) copyBy(4);
  else if (bytes >= 2) copyBy(2);
  else *to = *from;
}

// Copies pixels in reverse order, as many at a time as one byte shuffle holds.
class Mirror {
 public:
  explicit Mirror(size_t pixelBytes) : bytes_(pixelBytes), stride_(kBlock / bytes_ * bytes_) {
    for (size_t i = 0; i < stride_; i++) {
      order_[i] = kBlock - (i / bytes_ + 1) * bytes_ + i % bytes_;
    }
  }

  void operator()(const u8* from, u8* to, size_t pixels) const {
    const hn::Full128<u8> d;
    const auto order = hn::LoadU(d, order_);
    const size_t bytes = bytes_;
    const size_t stride = stride_;
    const size_t length = pixels * bytes;
    size_t i = 0;
    // The bytes of a block that are left over are overwritten by the next step.
    for (; stride > 0 && i + kBlock <= length; i += stride) {
      hn::StoreU(hn::TableLookupBytes(hn::LoadU(d, from + length - i - kBlock), order), d, to + i);
    }
    for (; i < length; i += bytes) copyPixel(to + i, from + length - i - bytes, bytes);
  }

 private:
  static constexpr size_t kBlock = 16;
  size_t bytes_;
  size_t stride_;  // the bytes of the whole pixels in a block
  u8 order_[kBlock] = {};
};

}  // namespace cv
