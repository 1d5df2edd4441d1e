// Running sums down columns and along rows. Sums of 32-bit integers wrap around.
#pragma once

#include <bit>

#include "runtime/matrix.h"
#include "runtime/simd.h"

namespace cv {

// Adds a row, or its squares, to the sums of the columns. With a kSign of -1 it takes them away.
template <class From, class Sum, bool kSquared, int kSign = 1>
void addToColumns(const u8* row, Sum* columns, size_t length) {
  const Tag<Sum> d;
  forEachVector(d, length, [&](size_t i, auto lanes) CV_INLINE {
    auto value = lanes.load(d, reinterpret_cast<const From*>(row) + i);
    if constexpr (kSquared && std::is_same_v<From, u8> && std::is_same_v<Sum, i32>) {
      const auto halves = hn::BitCast(Tag<u16>(), value);  // a byte's square fits the low half
      value = hn::BitCast(d, hn::Mul(halves, halves));
    } else if constexpr (kSquared) {
      value = hn::Mul(value, value);
    }
    const auto sum = lanes.load(d, columns + i);
    lanes.store(kSign > 0 ? hn::Add(sum, value) : hn::Sub(sum, value), columns + i);
  });
}

// The running sums of each channel along a row, a vector at a time. Within a vector they take
// doubling steps (Hillis and Steele, "Data parallel algorithms", 1986).
template <class Sum, int kChannels>
class Scan {
 public:
  static constexpr int kLanes = hn::MaxLanes(Tag<Sum>());

  // `carry` is what each lane of the first vector starts from.
  explicit Scan(hn::Vec<Tag<Sum>> carry) : carry_(carry) {
    // Each lane carries on from the last lane of its channel in the vector before.
    hwy::MakeSigned<Sum> lastOfChannel[kLanes];
    for (int i = 0; i < kLanes; i++) lastOfChannel[i] = kLanes - kChannels + i % kChannels;
    last_ = hn::SetTableIndices(Tag<Sum>(), lastOfChannel);
  }

  HWY_INLINE auto next(hn::Vec<Tag<Sum>> sums) {
    unrolled<std::bit_width<u32>((kLanes - 1) / kChannels)>(
        [&](auto step) CV_INLINE { sums = hn::Add(sums, slideUp<(kChannels << step)>(sums)); });
    const auto totals = hn::Add(sums, carry_);
    // Where the channels keep their lanes, the next vector need not wait for this one's shuffle.
    carry_ = kLanes % kChannels == 0 ? hn::Add(carry_, hn::TableLookupLanes(sums, last_))
                                     : hn::TableLookupLanes(totals, last_);
    return totals;
  }

 private:
  template <int kBy>
  HWY_INLINE static auto slideUp(hn::Vec<Tag<Sum>> sums) {
    if constexpr (!HWY_ARCH_WASM) return hn::SlideUpLanes(Tag<Sum>(), sums, kBy);
    // V8 rebuilds the pattern of a fixed shuffle at each use, but keeps that of a look-up.
    const auto places = hn::Iota(Tag<i8>(), -kBy * static_cast<int>(sizeof(Sum)));
    return hn::BitCast(Tag<Sum>(), hn::TableLookupBytesOr0(hn::BitCast(Tag<i8>(), sums), places));
  }

  hn::Vec<Tag<Sum>> carry_;
  decltype(hn::IndicesFromVec(Tag<Sum>(), hn::Zero(Tag<hwy::MakeSigned<Sum>>()))) last_;
};

template <class Sum, int kChannels>
void prefixSumsOf(const Sum* from, Sum* to, size_t length) {
  const Tag<Sum> d;
  Scan<Sum, kChannels> scan(hn::Zero(d));
  forEachVector(d, length, [&](size_t i, auto lanes) CV_INLINE {
    lanes.store(scan.next(lanes.load(d, from + i)), to + i);
  });
}

// Writes `length` + `channels` values: for each pixel and the one past the last, the sum of those
// before it.
template <class Sum>
void prefixSums(const Sum* from, Sum* to, size_t length, size_t channels) {
  constexpr size_t kLanes = hn::MaxLanes(Tag<Sum>());
  std::fill_n(to, channels, 0);
  if (channels <= std::min<size_t>(kLanes, 4)) {
    return withConstant<1, 2, 3, 4>(channels, [&]<int N>() {
      if constexpr (N <= kLanes) prefixSumsOf<Sum, N>(from, to + N, length);
    });
  }
  using Wrapping = std::conditional_t<std::is_integral_v<Sum>, u32, Sum>;
  for (size_t i = 0; i < length; i++) {
    to[i + channels] = static_cast<Wrapping>(to[i]) + static_cast<Wrapping>(from[i]);
  }
}

}  // namespace cv
