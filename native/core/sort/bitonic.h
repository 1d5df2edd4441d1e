// Batcher's bitonic sorting network, in the form where every comparison puts the lesser key first.
// Keys past the end then behave as infinite ones, and their comparisons can be left out.
#pragma once

#include <array>
#include <bit>

#include "runtime/simd.h"

namespace cv {

template <class Key>
class Bitonic {
  using D = Tag<Key>;
  using V = hn::Vec<D>;
  static constexpr size_t kLanes = hn::MaxLanes(D());
  static constexpr size_t kVectors = 8;

 public:
  // Keys that are worked on in registers.
  static constexpr size_t kGroup = kVectors * kLanes;

  // `keys` is aligned, and has room for a whole number of groups.
  static void sort(Key* keys, size_t count) {
    const size_t padded = count <= kLanes ? kLanes : roundUp(count, kGroup);
    std::fill(keys + count, keys + padded, std::numeric_limits<Key>::max());
    if (padded == kLanes) hn::Store(sortLanes(hn::Load(D(), keys)), D(), keys);
    else sortSpan(keys, std::bit_ceil(padded), keys + padded);
  }

 private:
  // Orders each lane with the one whose index differs in the bits of kFlip.
  template <size_t kFlip>
  static HWY_INLINE V orderLanes(V v) {
    const D d;
    const V index = hn::Iota(d, 0);
    const V other =
        hn::TableLookupLanes(v, hn::IndicesFromVec(d, hn::Xor(index, hn::Set(d, kFlip))));
    const auto isLater = hn::TestBit(index, hn::Set(d, std::bit_floor(kFlip)));
    return hn::IfThenElse(isLater, hn::Max(v, other), hn::Min(v, other));
  }

  // Sorts each span of lanes, which is bitonic.
  template <size_t kSpan = kLanes>
  static HWY_INLINE V mergeLanes(V v) {
    if constexpr (kSpan == 1) return v;
    else return mergeLanes<kSpan / 2>(orderLanes<kSpan / 2>(v));
  }

  template <size_t kSpan = kLanes>
  static HWY_INLINE V sortLanes(V v) {
    if constexpr (kSpan == 1) return v;
    else return mergeLanes<kSpan / 2>(orderLanes<kSpan - 1>(sortLanes<kSpan / 2>(v)));
  }

  static HWY_INLINE void order(V& first, V& second) {
    const V lesser = hn::Min(first, second);
    second = hn::Max(first, second);
    first = lesser;
  }

  // Sorts each span of vectors, which is bitonic.
  template <size_t kSpan>
  static HWY_INLINE void mergeVectors(V (&v)[kVectors]) {
    unrolled<kVectors>([&](size_t i) CV_INLINE {
      if constexpr (kSpan == 1) v[i] = mergeLanes(v[i]);
      else if (i % kSpan < kSpan / 2) order(v[i], v[i ^ (kSpan / 2)]);
    });
    if constexpr (kSpan > 1) mergeVectors<kSpan / 2>(v);
  }

  template <size_t kSpan>
  static HWY_INLINE void sortVectors(V (&v)[kVectors]) {
    if constexpr (kSpan == 1) {
      unrolled<kVectors>([&](size_t i) CV_INLINE { v[i] = sortLanes(v[i]); });
    } else {
      sortVectors<kSpan / 2>(v);
      // The upper half is left with its lanes reversed, which the merge does not mind.
      unrolled<kVectors>([&](size_t i) CV_INLINE {
        if (i % kSpan >= kSpan / 2) return;
        V& mirrored = v[i ^ (kSpan - 1)];
        mirrored = hn::Reverse(D(), mirrored);
        order(v[i], mirrored);
      });
      mergeVectors<kSpan / 2>(v);
    }
  }

  template <bool kIsBitonic>
  static HWY_NOINLINE void sortGroup(Key* keys) {
    V v[kVectors];
    unrolled<kVectors>([&](size_t i) CV_INLINE { v[i] = hn::Load(D(), keys + i * kLanes); });
    if constexpr (kIsBitonic) mergeVectors<kVectors>(v);
    else sortVectors<kVectors>(v);
    unrolled<kVectors>([&](size_t i) CV_INLINE { hn::Store(v[i], D(), keys + i * kLanes); });
  }

  // Sorts a span, a power of two, that is bitonic. Nothing from `end` on exists.
  static void mergeSpan(Key* keys, size_t span, const Key* end) {
    if (span == kGroup) return sortGroup<true>(keys);
    const D d;
    const size_t half = span / 2;
    const size_t present = std::min<size_t>(span, end - keys);
    for (size_t i = half; i < present; i += kLanes) {
      V first = hn::Load(d, keys + i - half);
      V second = hn::Load(d, keys + i);
      order(first, second);
      hn::Store(first, d, keys + i - half);
      hn::Store(second, d, keys + i);
    }
    mergeSpan(keys, half, end);
    if (present > half) mergeSpan(keys + half, half, end);
  }

  static void sortSpan(Key* keys, size_t span, const Key* end) {
    if (span == kGroup) return sortGroup<false>(keys);
    const D d;
    const size_t half = span / 2;
    const size_t present = std::min<size_t>(span, end - keys);
    sortSpan(keys, half, end);
    if (present <= half) return;
    sortSpan(keys + half, half, end);
    // As in `sortVectors`, the upper half is left with its lanes reversed.
    for (size_t i = half; i < present; i += kLanes) {
      Key* const mirrored = keys + span - i - kLanes;
      V first = hn::Load(d, mirrored);
      V second = hn::Reverse(d, hn::Load(d, keys + i));
      order(first, second);
      hn::Store(first, d, mirrored);
      hn::Store(second, d, keys + i);
    }
    mergeSpan(keys, half, end);
    mergeSpan(keys + half, half, end);
  }
};

}  // namespace cv
