// Operations on one pixel's costs, which lie in order of disparity and fill whole vectors.
#pragma once

#include "runtime/simd.h"

namespace cv {

constexpr int kMaxDisparities = 2048;

// The vector that starts kOffset lanes into `low` and goes on into `high`. Loading it from memory
// would stall, since both were stored a moment ago.
template <size_t kOffset, class V>
HWY_INLINE V straddle(V low, V high) {
  const hn::DFromV<V> d;
  constexpr size_t kBlock = 16 / sizeof(hn::TFromV<V>);
  if constexpr (hn::MaxLanes(d) == kBlock) {
    return hn::CombineShiftRightLanes<kOffset>(d, high, low);
  } else if constexpr (hn::MaxLanes(d) == 2 * kBlock) {
    const V middle = hn::ConcatLowerUpper(d, high, low);
    if constexpr (kOffset < kBlock) return hn::CombineShiftRightLanes<kOffset>(d, middle, low);
    else return hn::CombineShiftRightLanes<kOffset - kBlock>(d, high, middle);
  } else {
    const auto lanes = hn::Iota(hn::RebindToUnsigned<decltype(d)>(), kOffset);
    return hn::TwoTablesLookupLanes(d, low, high, hn::IndicesFromVec(d, lanes));
  }
}

// Calls `body(i, own, beside)` for each vector of `costs`, which it may overwrite. `beside` holds
// the lesser of each cost's two neighbours, with `outside` standing beyond both ends.
template <class T, class V>
HWY_INLINE void forEachWithNeighbours(const T* costs, size_t length, V outside, auto&& body) {
  const hn::DFromV<V> d;
  constexpr size_t kLanes = hn::MaxLanes(d);
  V before = outside;
  V own = hn::Load(d, costs);
  const auto visit = [&](size_t i, V after) CV_INLINE {
    body(i, own, hn::Min(straddle<kLanes - 1>(before, own), straddle<1>(own, after)));
    before = own;
    own = after;
  };
  for (size_t i = kLanes; i < length; i += kLanes) visit(i - kLanes, hn::Load(d, costs + i));
  visit(length - kLanes, outside);
}

// Lane i of the result is all lanes of `vectors[i]` combined. This takes
// three operations for each, where reducing one by itself takes ten, each waiting on the last.
template <class V, size_t N>
HWY_INLINE V foldLanes(const V (&vectors)[N], auto&& combine) {
  const hn::DFromV<V> d;
  static_assert(N == hn::MaxLanes(d));
  const auto merge = [&](V a, V b) CV_INLINE {
    return combine(hn::InterleaveWholeLower(d, a, b), hn::InterleaveWholeUpper(d, a, b));
  };
  const auto fold = [&]<size_t kStride>(const auto& self, size_t i) CV_INLINE {
    if constexpr (kStride == N) {
      return vectors[i];
    } else {
      return merge(self.template operator()<2 * kStride>(self, i),
                   self.template operator()<2 * kStride>(self, i + kStride));
    }
  };
  return fold.template operator()<1>(fold, 0);
}

template <class V, size_t N>
HWY_INLINE V leastOfEach(const V (&vectors)[N]) {
  return foldLanes(vectors, [](V a, V b) CV_INLINE { return hn::Min(a, b); });
}

// Halving the vector first is quicker than MinOfLanes, as x86 has one instruction for the rest.
template <class V>
HWY_INLINE auto leastLane(V v) {
  const hn::DFromV<V> d;
  const hn::Half<decltype(d)> half;
  if constexpr (hn::MaxLanes(d) * sizeof(hn::TFromV<V>) <= 16) return hn::ReduceMin(d, v);
  else return leastLane(hn::Min(hn::LowerHalf(half, v), hn::UpperHalf(half, v)));
}

// The least of `costs` in each lane.
template <class T>
HWY_INLINE auto lanewiseLeast(const T* costs, size_t length) {
  const Tag<T> d;
  auto least = hn::Load(d, costs);
  for (size_t i = hn::Lanes(d); i < length; i += hn::Lanes(d)) {
    least = hn::Min(least, hn::Load(d, costs + i));
  }
  return least;
}

// The least costs of a group of pixels, and where each first stands.
template <class T>
struct Winners {
  using V = hn::Vec<Tag<T>>;
  static constexpr int kGroup = hn::MaxLanes(Tag<T>());

  // The pixels, up to kGroup of them, follow each other in `costs`.
  void find(const T* costs, size_t length, int pixels) {
    const Tag<T> d;
    V vectors[kGroup];
    for (int i = pixels; i < kGroup; i++) vectors[i] = hn::Zero(d);
    for (int i = 0; i < pixels; i++) vectors[i] = lanewiseLeast(costs + i * length, length);
    hn::Store(leastOfEach(vectors), d, cost);

    const V end = hn::Set(d, static_cast<T>(length));
    for (int i = 0; i < pixels; i++, costs += length) {
      const V least = hn::Set(d, cost[i]);
      V at = hn::Add(hn::Iota(d, 0), end);
      V first = hn::Sub(end, hn::Set(d, 1));
      for (size_t j = length; j > 0; j -= kGroup) {
        at = hn::Sub(at, hn::Set(d, kGroup));
        first = hn::IfThenElse(hn::Eq(hn::Load(d, costs + j - kGroup), least), at, first);
      }
      vectors[i] = first;
    }
    hn::Store(leastOfEach(vectors), d, index);
  }

  HWY_ALIGN T cost[kGroup];
  HWY_ALIGN T index[kGroup];
};

}  // namespace cv
