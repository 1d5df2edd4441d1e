#include <numeric>

#include "core/statistics/totals.h"

namespace cv {
namespace {

// Adds each lane of a vector of integers or doubles to its total.
template <class V>
HWY_INLINE void addLanes(V v, f64* totals) {
  const hn::DFromV<V> d;
  if constexpr (std::is_same_v<hn::TFromV<V>, f64>) {
    hn::Store(hn::Add(v, hn::Load(d, totals)), d, totals);
  } else {
    const hn::Repartition<std::conditional_t<sizeof(hn::TFromV<V>) == 2, i32, f64>, decltype(d)>
        wide;
    addLanes(hn::PromoteLowerTo(wide, v), totals);
    addLanes(hn::PromoteUpperTo(wide, v), totals + hn::Lanes(wide));
  }
}

// Bytes are summed in 16 bits, and their squares in 32.
template <class T, bool kSquares>
  requires(sizeof(T) == 1)
void sumColumns(const u8* data, size_t step, size_t rows, size_t columns, u8* totals) {
  constexpr size_t kVectors = 2;
  const Tag<hwy::MakeWide<T>> d;
  const Tag<i32> di;
  f64* const sums = reinterpret_cast<f64*>(totals);
  for (size_t x = 0; x < columns; x += kVectors * hn::Lanes(d)) {
    hn::Vec<decltype(d)> sum[kVectors];
    hn::Vec<decltype(di)> lower[kVectors], upper[kVectors];
    unrolled<kVectors>([&](size_t k) CV_INLINE {
      sum[k] = hn::Zero(d);
      lower[k] = upper[k] = hn::Zero(di);
    });
    for (size_t y = 0; y < rows; y++) {
      const T* const from = reinterpret_cast<const T*>(data + y * step) + x;
      unrolled<kVectors>([&](size_t k) CV_INLINE {
        const auto value = Lanes<true>{}.load(d, from + k * hn::Lanes(d));
        sum[k] = hn::Add(sum[k], value);
        if constexpr (kSquares) {
          const auto square = hn::Mul(value, value);
          lower[k] = hn::Add(lower[k], hn::PromoteLowerTo(di, square));
          upper[k] = hn::Add(upper[k], hn::PromoteUpperTo(di, square));
        }
      });
    }
    unrolled<kVectors>([&](size_t k) CV_INLINE {
      f64* const to = sums + x + k * hn::Lanes(d);
      addLanes(sum[k], to);
      if constexpr (kSquares) {
        addLanes(lower[k], to + columns);
        addLanes(upper[k], to + columns + hn::Lanes(di));
      }
    });
  }
}

// Wider values are summed as doubles, unless 32 bits will do.
template <class T, bool kSquares>
  requires(sizeof(T) > 1)
void sumColumns(const u8* data, size_t step, size_t rows, size_t columns, u8* totals) {
  constexpr size_t kVectors = 4;
  const Tag<std::conditional_t<sizeof(T) == 2 && !kSquares, i32, f64>> d;
  f64* const sums = reinterpret_cast<f64*>(totals);
  for (size_t x = 0; x < columns; x += kVectors * hn::Lanes(d)) {
    hn::Vec<decltype(d)> sum[kVectors], squares[kVectors];
    unrolled<kVectors>([&](size_t k) CV_INLINE { sum[k] = squares[k] = hn::Zero(d); });
    for (size_t y = 0; y < rows; y++) {
      const T* const from = reinterpret_cast<const T*>(data + y * step) + x;
      unrolled<kVectors>([&](size_t k) CV_INLINE {
        const auto value = Lanes<true>{}.load(d, from + k * hn::Lanes(d));
        sum[k] = hn::Add(sum[k], value);
        if constexpr (kSquares) squares[k] = hn::MulAdd(value, value, squares[k]);
      });
    }
    unrolled<kVectors>([&](size_t k) CV_INLINE {
      f64* const to = sums + x + k * hn::Lanes(d);
      addLanes(sum[k], to);
      if constexpr (kSquares) addLanes(squares[k], to + columns);
    });
  }
}

// Adds all the bytes of a block to one sum, and their squares to another. No block has more than
// 2^15 of them, so the squares fit in 31 bits.
template <bool kSquares>
void poolBytes(Block block, std::array<f64, 2>& totals) {
  const Tag<u8> d;
  const Tag<u64> d64;
  const Tag<i32> d32;
  auto sums = hn::Zero(d64);
  auto squares = hn::Zero(d32);
  for (size_t i = 0; i < block.values; i += hn::Lanes(d)) {
    const auto bytes = hn::LoadU(d, block.data + i);
    sums = hn::Add(sums, hn::SumsOf8(bytes));
    if constexpr (kSquares) {
      const auto even = hn::BitCast(Tag<i16>(), hn::PromoteEvenTo(Tag<u16>(), bytes));
      const auto odd = hn::BitCast(Tag<i16>(), hn::PromoteOddTo(Tag<u16>(), bytes));
      squares = hn::Add(squares, hn::Add(hn::WidenMulPairwiseAdd(d32, even, even),
                                         hn::WidenMulPairwiseAdd(d32, odd, odd)));
    }
  }
  totals[0] += hn::ReduceSum(d64, sums);
  if constexpr (kSquares) totals[1] += hn::ReduceSum(d32, squares);
}

template <class T, bool kGreatest>
void extremeColumns(const u8* data, size_t step, size_t rows, size_t columns, u8* totals) {
  const Tag<T> d;
  constexpr size_t kVectors = std::min<size_t>(4, kPixelGroup / hn::MaxLanes(d));
  for (size_t x = 0; x < columns; x += kVectors * hn::Lanes(d)) {
    T* const to = reinterpret_cast<T*>(totals) + x;
    hn::Vec<Tag<T>> best[kVectors];
    unrolled<kVectors>([&](size_t k) CV_INLINE { best[k] = hn::Load(d, to + k * hn::Lanes(d)); });
    for (size_t y = 0; y < rows; y++) {
      const T* const from = reinterpret_cast<const T*>(data + y * step) + x;
      unrolled<kVectors>([&](size_t k) CV_INLINE {
        best[k] = extreme<kGreatest>(best[k], hn::LoadU(d, from + k * hn::Lanes(d)));
      });
    }
    unrolled<kVectors>([&](size_t k) CV_INLINE { hn::Store(best[k], d, to + k * hn::Lanes(d)); });
  }
}

}  // namespace

f64 neutralValue(Statistic statistic) {
  constexpr f64 kInfinity = std::numeric_limits<f64>::infinity();
  if (statistic == Statistic::Least) return kInfinity;
  return statistic == Statistic::Greatest ? -kInfinity : 0;
}

f64 combine(Statistic statistic, f64 a, f64 b) {
  if (statistic == Statistic::Least) return std::min(a, b);
  return statistic == Statistic::Greatest ? std::max(a, b) : a + b;
}

ColumnTotals::ColumnTotals(Statistic statistic, Depth depth, size_t columns)
    : statistic_(statistic),
      depth_(statistic <= Statistic::Moments ? Depth::F64 : depth),
      columns_(columns),
      results_(statistic == Statistic::Moments ? 2 * columns : columns),
      totals_(results_.size() * sizeOf(depth_)) {
  withAnyDepth(depth, [&]<class T>() {
    static constexpr decltype(accumulate_) kFunctions[] = {
        sumColumns<T, false>, sumColumns<T, true>, extremeColumns<T, false>,
        extremeColumns<T, true>};
    accumulate_ = kFunctions[static_cast<int>(statistic)];
  });
  reset();
}

void ColumnTotals::reset() {
  const f64 neutral = neutralValue(statistic_);
  if (neutral == 0) std::memset(totals_.data(), 0, totals_.size());
  else fillPixels(totals_.data(), columns_, {&neutral, 1}, depth_);
}

std::span<f64> ColumnTotals::take() {
  u8* const results = reinterpret_cast<u8*>(results_.data());
  RowFunction* const widen = widening(depth_, Depth::F64);
  if (widen) widen({{totals_.data()}, {results}, columns_, 1, {}});
  else std::memcpy(results, totals_.data(), totals_.size());
  reset();
  return results_;
}

ChannelTotals::ChannelTotals(Statistic statistic, Depth depth, size_t channels)
    : statistic_(statistic),
      channels_(channels),
      valueBytes_(sizeOf(depth)),
      columns_(std::lcm(channels, kPixelGroup)) {
  const bool pools = channels == 1 && depth == Depth::U8 && statistic <= Statistic::Moments;
  if (!pools) totals_.emplace(statistic, depth, columns_);
}

void ChannelTotals::add(Block block) {
  if (!totals_) {
    return statistic_ == Statistic::Sum ? poolBytes<false>(block, pooled_)
                                        : poolBytes<true>(block, pooled_);
  }
  const size_t step = columns_ * valueBytes_;
  const size_t rows = block.values / columns_;
  for (size_t y = 0; y < rows; y += ColumnTotals::kMostRows) {
    totals_->add(block.data + y * step, step, std::min(rows - y, ColumnTotals::kMostRows));
  }
}

std::span<f64> ChannelTotals::take() {
  if (!totals_) {
    taken_ = std::exchange(pooled_, {});
    return std::span(taken_).first(statistic_ == Statistic::Sum ? 1 : 2);
  }
  const std::span<f64> totals = totals_->take();
  size_t results = 0;
  for (f64* part = totals.data(); part < totals.data() + totals.size(); part += columns_) {
    // The number of pixels in a row is a power of two.
    for (size_t half = columns_ / 2; half >= channels_; half /= 2) {
      for (size_t i = 0; i < half; i++) part[i] = combine(statistic_, part[i], part[i + half]);
    }
    for (size_t c = 0; c < channels_; c++) totals[results++] = part[c];
  }
  return totals.first(results);
}

std::vector<f64> totalsOf(const Samples& samples, Statistic statistic, size_t channels) {
  const auto parts = measureInParts(samples, [&](BlockReader& reader, size_t begin, size_t end) {
    ChannelTotals totals(statistic, samples.depth, channels);
    reader.forEachBlock(begin, end, [&](size_t, Block block) { totals.add(block); });
    const std::span<f64> part = totals.take();
    return std::vector<f64>(part.begin(), part.end());
  });
  std::vector<f64> all(channels * (statistic == Statistic::Moments ? 2 : 1),
                       neutralValue(statistic));
  for (const auto& part : parts) {
    for (size_t i = 0; i < all.size(); i++) all[i] = combine(statistic, all[i], part[i]);
  }
  return all;
}

}  // namespace cv
