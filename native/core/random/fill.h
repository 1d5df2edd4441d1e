// Filling a matrix in blocks of whole pixels, in the order of its elements whatever its layout.
#pragma once

#include "runtime/call.h"
#include "runtime/simd.h"

namespace cv {

// Values in a block. OpenCV drops unused random bits at the end of each, so this is part of its
// sequences.
inline size_t blockLength(const Output& dst) {
  return std::min(divideUp<size_t>(1024, dst.channels), dst.total()) * dst.channels;
}

// One value for each place in a block: `of(channel)`.
template <class T>
Scratch<T> perChannel(const Output& dst, const auto& of) {
  Scratch<T> values(blockLength(dst));
  const size_t channels = dst.channels;
  for (size_t i = 0; i < values.size(); i++)
    values[i] = i < channels ? of(i) : values[i - channels];
  return values;
}

// Stores `count` values in the matrix, saturating, from its value number `first` on.
template <class From>
void storeValues(const From* values, size_t count, const Output& dst, size_t first) {
  const size_t length = dst.packed() ? dst.total() * dst.channels : dst.rowLength();
  const auto store = [&]<class T>() {
    const Tag<From> d;
    for (size_t y = first / length, x = first % length; count > 0; y++, x = 0) {
      const size_t run = std::min(count, length - x);
      T* const to = dst.row<T>(y) + x;
      forEachVector(d, run, [to, values, d](size_t i, auto lanes) CV_INLINE {
        lanes.store(hn::LoadU(d, values + i), to + i);
      });
      values += run;
      count -= run;
    }
  };
  if constexpr (std::is_same_v<From, f64>) withDepth<f64>(dst.depth, store);
  else if constexpr (std::is_same_v<From, f32>)
    withDepth<u8, i8, u16, i16, i32, f32>(dst.depth, store);
  else withDepth<u8, i8, u16, i16, i32>(dst.depth, store);
}

}  // namespace cv
