// A loop over interleaved pixels whose size does not divide a vector.
#pragma once

#include "runtime/simd.h"

namespace cv {

// The most bytes that one call of a `forEachGroup` body may touch on either side.
constexpr size_t kMaxGroupBytes = 4 * HWY_MAX_BYTES;

// How a body moves through one side of a conversion.
struct Stride {
  size_t pixelBytes;
  size_t reach;  // bytes that one call touches, which may be more than its pixels hold
};

// Calls `body(from, to)` at every `group` pixels of a run. Where its reach would pass the end of
// the run, it works on padded copies.
HWY_INLINE void forEachGroup(const u8* from, Stride in, u8* to, Stride out, size_t count,
                             size_t group, auto&& body) {
  while (count * in.pixelBytes >= in.reach && count * out.pixelBytes >= out.reach) {
    body(from, to);
    from += group * in.pixelBytes;
    to += group * out.pixelBytes;
    count -= group;
  }
  while (count > 0) {
    const size_t pixels = std::min(count, group);
    u8 source[kMaxGroupBytes] = {};
    u8 result[kMaxGroupBytes];
    std::memcpy(source, from, pixels * in.pixelBytes);
    body(source, result);
    std::memcpy(to, result, pixels * out.pixelBytes);
    from += pixels * in.pixelBytes;
    to += pixels * out.pixelBytes;
    count -= pixels;
  }
}

// Loads 8-bit pixels of 3 or 4 channels so that each 16-byte block starts with four of them, where
// TableLookupBytes can reach them. It reads a whole vector.
template <int kChannels>
HWY_INLINE auto loadFourPerBlock(const u8* from) {
  const Tag<u8> d8;
  const auto bytes = hn::LoadU(d8, from);
  if constexpr (kChannels == 4 || HWY_MAX_BYTES == 16) {
    return bytes;
  } else {
    const Tag<u32> d32;
    const auto lane = hn::Iota(d32, 0);
    const auto word = hn::IndicesFromVec(d32, hn::Sub(lane, hn::ShiftRight<2>(lane)));
    return hn::BitCast(d8, hn::TableLookupLanes(hn::BitCast(d32, bytes), word));
  }
}

// A table for TableLookupBytesOr0 that turns `loadFourPerBlock` into a pixel per 32-bit lane, with
// channel `low` in its low half and channel `high`, unless that is negative, in its high half.
template <int kChannels>
HWY_INLINE auto channelPairTable(int low, int high = -1) {
  alignas(16) u8 table[16];
  std::memset(table, 0x80, sizeof table);
  for (int pixel = 0; pixel < 4; pixel++) {
    table[4 * pixel] = static_cast<u8>(kChannels * pixel + low);
    if (high >= 0) table[4 * pixel + 2] = static_cast<u8>(kChannels * pixel + high);
  }
  return hn::LoadDup128(Tag<u8>(), table);
}

}  // namespace cv
