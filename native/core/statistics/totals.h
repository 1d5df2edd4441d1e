// Sums and extremes of each column of a matrix, and of each channel.
#pragma once

#include "core/statistics/samples.h"

namespace cv {

// Moments is the sum and the sum of squares. The extremes ignore NaN.
enum class Statistic { Sum, Moments, Least, Greatest };

// The value that leaves a statistic unchanged.
f64 neutralValue(Statistic statistic);

f64 combine(Statistic statistic, f64 a, f64 b);

// The lesser or greater of each pair of lanes. `best` stays where `value` is NaN.
template <bool kGreatest, class V>
HWY_INLINE V extreme(V best, V value) {
  if constexpr (hwy::IsFloat<hn::TFromV<V>>()) {
    return hn::IfThenElse(kGreatest ? hn::Gt(value, best) : hn::Lt(value, best), value, best);
  } else {
    return kGreatest ? hn::Max(best, value) : hn::Min(best, value);
  }
}

// A statistic of each of a number of columns, a multiple of kPixelGroup.
class ColumnTotals {
 public:
  // The most rows in one call of `add`, so that sums of bytes fit in 16 bits.
  static constexpr size_t kMostRows = 256;

  ColumnTotals(Statistic statistic, Depth depth, size_t columns);

  void add(const u8* data, size_t step, size_t rows) {
    accumulate_(data, step, rows, columns_, totals_.data());
  }

  // The total of each column, and for Moments then the squares of each. It starts afresh.
  std::span<f64> take();

 private:
  void reset();

  Statistic statistic_;
  Depth depth_;  // of the totals
  size_t columns_;
  void (*accumulate_)(const u8* data, size_t step, size_t rows, size_t columns, u8* totals);
  Scratch<f64> results_;
  Scratch<u8> totals_;
};

// A statistic of each channel. Pixels are laid out in rows that are whole numbers of vectors, so
// that each column has only one channel.
class ChannelTotals {
 public:
  ChannelTotals(Statistic statistic, Depth depth, size_t channels);

  void add(Block block);

  // As `ColumnTotals::take`, for channels.
  std::span<f64> take();

 private:
  Statistic statistic_;
  size_t channels_;
  size_t valueBytes_;
  size_t columns_;
  // Bytes of one channel are summed across lanes, which needs no columns.
  std::optional<ColumnTotals> totals_;
  std::array<f64, 2> pooled_ = {};
  std::array<f64, 2> taken_ = {};
};

// The statistic of each of `channels` (all, or 1 to pool them), as `ChannelTotals::take` gives it.
std::vector<f64> totalsOf(const Samples& samples, Statistic statistic, size_t channels);

}  // namespace cv
