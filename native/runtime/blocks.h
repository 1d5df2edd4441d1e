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

// `memcpy`, without the start-up time that it has for a few kilobytes.
inline void copyPiece(u8* to, const u8* from, size_t bytes) {
  const Tag<u8> d;
  if (bytes < hn::Lanes(d)) return void(std::memcpy(to, from, bytes));
  const size_t last = bytes - hn::Lanes(d);
  for (size_t i = 0; i < last; i += hn::Lanes(d)) hn::StoreU(hn::LoadU(d, from + i), d, to + i);
  hn::StoreU(hn::LoadU(d, from + last), d, to + last);
}

inline u8* gatherPixels(const Input& matrix, size_t first, size_t count, u8* buffer) {
  const size_t bytes = matrix.pixelBytes();
  forEachPiece(matrix, first, count, [&](const u8* from, size_t done, size_t pixels) {
    copyPiece(buffer + done * bytes, from, pixels * bytes);
  });
  return buffer;
}

inline void scatterPixels(const u8* buffer, const Output& matrix, size_t first, size_t count) {
  const size_t bytes = matrix.pixelBytes();
  forEachPiece(matrix, first, count, [&](u8* to, size_t done, size_t pixels) {
    copyPiece(to, buffer + done * bytes, pixels * bytes);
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

// Chooses between two rows of pixels by a mask. One byte shuffle serves every size of pixel.
class PixelSelector {
 public:
  explicit PixelSelector(size_t pixelBytes) : bytes_(pixelBytes), owners_(kGroup * pixelBytes) {
    for (size_t x = 0; x < kGroup; x++) std::memset(&owners_[x * bytes_], x, bytes_);
  }

  // Takes `set` where the mask is, and `clear` elsewhere. `to` may be either.
  void operator()(const u8* mask, const u8* set, const u8* clear, u8* to, size_t pixels) const {
    const size_t bytes = bytes_;
    const u8* const owners = owners_.data();
    const auto blend = [=](auto d, auto selection, size_t at) CV_INLINE {
      const auto isClear = hn::Eq(selection, hn::Zero(d));
      hn::StoreU(hn::IfThenElse(isClear, hn::LoadU(d, clear + at), hn::LoadU(d, set + at)), d,
                 to + at);
    };
    size_t x = 0;
    const auto blendGroups = [&](auto d) CV_INLINE {
      for (; x + kGroup <= pixels; x += kGroup) {
        const auto group = hn::LoadDup128(d, mask + x);
        for (size_t i = 0; i < kGroup * bytes; i += hn::Lanes(d)) {
          blend(d, hn::TableLookupBytes(group, hn::Load(d, owners + i)), x * bytes + i);
        }
      }
    };

    const Tag<u8> d;
    for (; bytes == 1 && x + hn::Lanes(d) <= pixels; x += hn::Lanes(d))
      blend(d, hn::LoadU(d, mask + x), x);
    if (kGroup * bytes % hn::Lanes(d) == 0) blendGroups(d);
    else blendGroups(hn::Full128<u8>());
    for (; x < pixels; x++)
      std::memmove(to + x * bytes, (mask[x] ? set : clear) + x * bytes, bytes);
  }

 private:
  static constexpr size_t kGroup = 16;
  size_t bytes_;
  Scratch<u8> owners_;  // for each byte of a group of pixels, the pixel that it belongs to
};

}  // namespace cv
