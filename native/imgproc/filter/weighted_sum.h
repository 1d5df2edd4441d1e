// A weighted sum of lines. It is either pass of a separable filter, and the whole of a general one:
// the lines are rows of the image, or one row at several offsets.
#pragma once

#include <span>
#include <vector>

#include "imgproc/filter/blocks.h"
#include "runtime/matrix.h"

namespace cv {

inline std::span<const f64> weightsOf(const Input& kernel) {
  require(kernel.is<f64>(1) && kernel.packed(), "a kernel must be packed doubles");
  return {kernel.row<f64>(0), kernel.total()};
}

// The weights of a filter, without its zeros. Mirrored taps of equal weight share a multiplication.
template <class Work>
struct Taps {
  struct Tap {
    Work weight;
    int line;
    int mirror;
  };

  Taps(std::span<const f64> weights, f64 scale, Work initial) : start(initial) {
    const int size = static_cast<int>(weights.size());
    all.reserve(size);
    for (int i = 0; i < size / 2; i++) {
      if (weights[i] != 0 && weights[i] == weights[size - 1 - i])
        all.push_back({saturate<Work>(weights[i] * scale), i, size - 1 - i});
    }
    pairs = all.size();
    for (int i = 0; i < size; i++) {
      if (weights[i] != 0 && (2 * i + 1 == size || weights[i] != weights[size - 1 - i]))
        all.push_back({saturate<Work>(weights[i] * scale), i, i});
    }
  }

  std::vector<Tap> all;  // the pairs come first
  size_t pairs;
  Work start;     // what the sum begins at
  int shift = 0;  // fraction bits for a pass that `kShifts`; its 16-bit sums count as unsigned
};

template <class Work>
using WeightedSum = void (*)(const u8* const* lines, const Taps<Work>&, void* dst, size_t count);

template <class In, class Work, class Out, bool kShifts = false>
void weightedSum(const u8* const* lines, const Taps<Work>& taps, void* dst, size_t count) {
  const Tag<Work> d;
  const size_t width = hn::Lanes(d);
  const auto* const first = taps.all.data();
  const auto* const singles = first + taps.pairs;
  const auto* const last = first + taps.all.size();
  const auto start = hn::Set(d, taps.start);
  [[maybe_unused]] const int shift = taps.shift;
  forEachBlock<4>(d, count, [&]<size_t N>(size_t i, auto lanes) CV_INLINE {
    hn::VFromD<decltype(d)> sums[N];
    unrolled<N>([&](size_t v) CV_INLINE { sums[v] = start; });
    const auto* tap = first;
    for (; tap != singles; tap++) {
      const In* const a = reinterpret_cast<const In*>(lines[tap->line]) + i;
      const In* const b = reinterpret_cast<const In*>(lines[tap->mirror]) + i;
      const auto weight = hn::Set(d, tap->weight);
      unrolled<N>([&](size_t v) CV_INLINE {
        const auto both = hn::Add(lanes.load(d, a + v * width), lanes.load(d, b + v * width));
        sums[v] = hn::MulAdd(both, weight, sums[v]);
      });
    }
    for (; tap != last; tap++) {
      const In* const a = reinterpret_cast<const In*>(lines[tap->line]) + i;
      const auto weight = hn::Set(d, tap->weight);
      unrolled<N>([&](size_t v) CV_INLINE {
        sums[v] = hn::MulAdd(lanes.load(d, a + v * width), weight, sums[v]);
      });
    }
    unrolled<N>([&](size_t v) CV_INLINE {
      if constexpr (kShifts) {
        const Tag<std::conditional_t<sizeof(Work) == 2, u16, Work>> shifted;
        sums[v] = hn::BitCast(d, hn::ShiftRightSame(hn::BitCast(shifted, sums[v]), shift));
      }
      storeAs(lanes, sums[v], static_cast<Out*>(dst) + i + v * width);
    });
  });
}

// Taps, and the sum for the types that they read and write.
template <class Work>
struct Pass {
  WeightedSum<Work> sum;
  Taps<Work> taps;

  void operator()(const u8* const* lines, void* to, size_t count) const {
    sum(lines, taps, to, count);
  }
};

// The sums into and out of floats, for the depths that filters take.
template <class Work>
WeightedSum<Work> sumFrom(Depth depth) {
  WeightedSum<Work> sum = nullptr;
  withDepth<u8, u16, i16, f32, Work>(depth, [&]<class T>() { sum = weightedSum<T, Work, Work>; });
  return sum;
}

template <class Work>
WeightedSum<Work> sumInto(Depth depth) {
  WeightedSum<Work> sum = nullptr;
  withDepth<u8, u16, i16, f32, Work>(depth, [&]<class T>() { sum = weightedSum<Work, Work, T>; });
  return sum;
}

// The sum out of 16-bit integers, or null if `depth` is not one that it writes.
inline WeightedSum<i16> wholeSumInto(Depth depth) {
  if (depth == Depth::U8) return weightedSum<i16, i16, u8>;
  if (depth == Depth::I16) return weightedSum<i16, i16, i16>;
  return depth == Depth::F32 ? weightedSum<i16, i16, f32> : nullptr;
}

}  // namespace cv
