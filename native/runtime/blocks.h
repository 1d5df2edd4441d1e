// Moving a stretch of pixels, counted row by row, between a matrix and a packed buffer.
#pragma once

#include "runtime/call.h"
#include "runtime/matrix.h"
#include "runtime/scratch.h"
#include "runtime/simd.h"

namespace cv {

// This many pixels of any type are a whole number of vectors on every target.
constexpr size_t kPixelGroup = kMaxVectorBytes;

// Calls `visit(address, done, pixels)` for each gapless piece of `count` pixels from `first` on.
void forEachPiece(const auto& matrix, size_t first, size_t count, auto&& visit) {
  const size_t bytes = matrix.pixelBytes();
  if (matrix.packed()) return visit(matrix.data + first * bytes, size_t{0}, count);
  const size_t cols = matrix.cols;
  for (size_t y = first / cols, x = first % cols, done = 0; done < count; y++, x = 0) {
    const size_t pixels = std::min(count - done, cols - x);
    visit(matrix.template row<u8>(y) + x * bytes, done, pixels);
    done += pixels;
  }
}

inline u8* gatherPixels(const Input& matrix, size_t first, size_t count, u8* buffer) {
  const size_t bytes = matrix.pixelBytes();
  forEachPiece(matrix, first, count, [&](const u8* from, size_t done, size_t pixels) {
    std::memcpy(buffer + done * bytes, from, pixels * bytes);
  });
  return buffer;
}

inline void scatterPixels(const u8* buffer, const Output& matrix, size_t first, size_t count) {
  const size_t bytes = matrix.pixelBytes();
  forEachPiece(matrix, first, count, [&](u8* to, size_t done, size_t pixels) {
    std::memcpy(to, buffer + done * bytes, pixels * bytes);
  });
}

// Repeats the first `period` bytes until `length` are filled.
inline void extendPattern(u8* bytes, size_t period, size_t length) {
  for (size_t done = period; done < length; done *= 2) {
    std::memcpy(bytes + done, bytes, std::min(done, length - done));
  }
}

// Writes `pixels` copies of a pixel whose channels are `value`, saturated to `depth`.
inline void fillPixels(u8* to, size_t pixels, Numbers value, Depth depth) {
  withAnyDepth(depth, [&]<class T>() {
    std::transform(value.begin(), value.end(), reinterpret_cast<T*>(to), saturate<T, f64>);
  });
  const size_t bytes = value.size() * sizeOf(depth);
  extendPattern(to, bytes, pixels * bytes);
}

// Copies the pixels whose mask byte is set. One byte shuffle serves every size of pixel.
class MaskedCopier {
 public:
  explicit MaskedCopier(size_t pixelBytes) : bytes_(pixelBytes), owners_(kGroup * pixelBytes) {
    for (size_t x = 0; x < kGroup; x++) std::memset(&owners_[x * bytes_], x, bytes_);
  }

  void operator()(const u8* from, const u8* mask, u8* to, size_t pixels) const {
    const hn::Full128<u8> d;
    const size_t bytes = bytes_;
    const u8* const owners = owners_.data();
    size_t x = 0;
    for (; x + kGroup <= pixels; x += kGroup) {
      const auto skipped = hn::VecFromMask(d, hn::Eq(hn::LoadU(d, mask + x), hn::Zero(d)));
      for (size_t i = 0; i < kGroup * bytes; i += kGroup) {
        const size_t at = x * bytes + i;
        const auto keep = hn::TableLookupBytes(skipped, hn::Load(d, owners + i));
        const auto old = hn::LoadU(d, to + at);
        hn::StoreU(hn::BitwiseIfThenElse(keep, old, hn::LoadU(d, from + at)), d, to + at);
      }
    }
    for (; x < pixels; x++) {
      if (mask[x]) std::memcpy(to + x * bytes, from + x * bytes, bytes);
    }
  }

 private:
  static constexpr size_t kGroup = 16;
  size_t bytes_;
  Scratch<u8> owners_;  // for each byte of a group of pixels, the pixel that it belongs to
};

}  // namespace cv
