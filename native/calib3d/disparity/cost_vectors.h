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

// The least of `costs`, in every lane.
template <class T>
HWY_INLINE auto leastOf(const T* costs, size_t length) {
  const Tag<T> d;
  auto least = hn::Load(d, costs);
  for (size_t i = hn::Lanes(d); i < length; i += hn::Lanes(d)) {
    least = hn::Min(least, hn::Load(d, costs + i));
  }
  return hn::MinOfLanes(d, least);
}

// Where `value` first stands in `costs`.
template <class T, class V>
HWY_INLINE int firstIndexOf(const T* costs, size_t length, V value) {
  const Tag<T> d;
  const size_t lanes = hn::Lanes(d);
  V index = hn::Add(hn::Iota(d, 0), hn::Set(d, static_cast<T>(length)));
  V first = hn::Set(d, static_cast<T>(length - 1));
  for (size_t i = length; i > 0; i -= lanes) {
    index = hn::Sub(index, hn::Set(d, static_cast<T>(lanes)));
    first = hn::IfThenElse(hn::Eq(hn::Load(d, costs + i - lanes), value), index, first);
  }
  return static_cast<int>(hn::ReduceMin(d, first));
}

}  // namespace cv
