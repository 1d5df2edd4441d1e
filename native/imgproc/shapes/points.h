// Lists of points, of any depth, read as one array of doubles for each axis.
#pragma once

#include <array>

#include "runtime/call.h"
#include "runtime/simd.h"

namespace cv::shapes {

using D = Tag<f64>;
using V = hn::VFromD<D>;
using Mask = hn::MFromD<D>;
constexpr size_t kLanes = hn::MaxLanes(D{});

// z is 0 for a point in the plane.
using Position = std::array<f64, 3>;

// Writes `count` points from `first` on, less `origin`. Each array needs a vector to spare.
// It refuses coordinates that a float cannot hold, so that no product of four overflows.
void readPoints(const Input& points, size_t first, size_t count, const Position& origin,
                const std::array<f64*, 3>& axes);

Position pointAt(const Input& points, size_t index);

// Copies a short result to the start of `results`.
void report(const Output& results, Numbers values);
inline void report(const Output& results, std::initializer_list<f64> values) {
  report(results, Numbers(values));
}

// A vector of points, each with the one after it; the first follows the last.
struct Stretch {
  const f64* axes[3];
  Mask isValid;

  HWY_INLINE V at(int axis) const { return hn::Load(D{}, axes[axis]); }
  HWY_INLINE V after(int axis) const { return hn::LoadU(D{}, axes[axis] + 1); }
};

// Calls `body(stretch)` over the first `count` points, less `origin`.
HWY_INLINE void forEachStretch(const Input& points, size_t count, const Position& origin,
                               auto&& body) {
  constexpr size_t kBlock = 256;
  HWY_ALIGN f64 block[3][kBlock + 2 * kLanes];
  for (size_t first = 0; first < count; first += kBlock) {
    const size_t length = std::min(kBlock, count - first);
    const bool wraps = first + length == points.total();
    readPoints(points, first, length + !wraps, origin, {block[0], block[1], block[2]});
    if (wraps) {
      const Position start = pointAt(points, 0);
      for (int axis = 0; axis < 3; axis++) block[axis][length] = start[axis] - origin[axis];
    }
    for (size_t i = 0; i < length; i += kLanes) {
      body(Stretch{{block[0] + i, block[1] + i, block[2] + i}, hn::FirstN(D{}, length - i)});
    }
  }
}

// The sum of each of the N terms that `termsOf(stretch)` gives, as an array of vectors.
template <size_t N>
HWY_INLINE std::array<f64, N> sumOver(const Input& points, size_t count, const Position& origin,
                                      auto&& termsOf) {
  const D d;
  std::array<V, N> sums;
  sums.fill(hn::Zero(d));
  forEachStretch(points, count, origin, [&](const Stretch& stretch) CV_INLINE {
    const std::array<V, N> terms = termsOf(stretch);
    unrolled<N>([&](size_t i) CV_INLINE {
      sums[i] = hn::Add(sums[i], hn::IfThenElseZero(stretch.isValid, terms[i]));
    });
  });
  std::array<f64, N> totals;
  unrolled<N>([&](size_t i) CV_INLINE { totals[i] = hn::ReduceSum(d, sums[i]); });
  return totals;
}

struct Farthest {
  size_t index;
  f64 distance;
};

// All the points of a list in the plane, with the first repeated at the end.
struct Polygon {
  explicit Polygon(const Input& points);

  // The first of the points from `begin` up to `end` for which `measure(x, y)` is greatest.
  HWY_INLINE Farthest farthest(size_t begin, size_t end, auto&& measure) const {
    const D d;
    V best = hn::Neg(hn::Inf(d));
    V where = hn::Set(d, begin);
    V index = hn::Iota(d, begin);
    for (size_t i = begin; i < end; i += kLanes, index = hn::Add(index, hn::Set(d, kLanes))) {
      const V distance = measure(hn::LoadU(d, x + i), hn::LoadU(d, y + i));
      const V offered =
          hn::IfThenElse(hn::Lt(index, hn::Set(d, end)), distance, hn::Neg(hn::Inf(d)));
      where = hn::IfThenElse(hn::Gt(offered, best), index, where);
      best = hn::Max(best, offered);
    }
    const V most = hn::MaxOfLanes(d, best);
    const f64 first = hn::ReduceMin(d, hn::IfThenElse(hn::Eq(best, most), where, hn::Set(d, end)));
    return {static_cast<size_t>(first), hn::GetLane(most)};
  }

  // The first of all the points that is farthest from a place, and the square of its distance.
  Farthest farthestFrom(f64 fromX, f64 fromY) const;

  const size_t count;
  const Scratch<f64> values;
  f64* const x;
  f64* const y;
};

}  // namespace cv::shapes
