// Averages over a square window, of rows that arrive one at a time. Rows are whole vectors long.
#pragma once

#include <vector>

#include "runtime/scratch.h"
#include "runtime/simd.h"

namespace cv {

// The latest `size` rows. Row t is the t-th of the image with `size / 2` more rows above it.
class RowRing {
 public:
  RowRing(int size, size_t length) : size_(size), length_(length), rows_(u64{length} * size, 0) {}

  f32* row(int t) const { return &rows_[t % size_ * length_]; }

 protected:
  using Vector = hn::Vec<Tag<f32>>;
  static constexpr size_t kLanes = hn::MaxLanes(Tag<f32>());

  const int size_;
  const size_t length_;

 private:
  const Scratch<f32> rows_;
};

// It never subtracts, so a strong edge leaves no rounding error behind in a flat area, and the sums
// do not depend on the row at which a thread starts.
class BoxWindow : public RowRing {
 public:
  static constexpr bool kNeedsEveryRow = true;

  BoxWindow(int size, size_t length)
      : RowRing(size, length),
        run_(static_cast<int>(std::sqrt(size))),
        prefix_(length, 0),
        runs_(u64{length} + size) {}

  // Takes in row t, and writes the column sums of the rows that end with it. They are a suffix of
  // one block of `size` rows and a prefix of the next (van Herk, 1992).
  void sumColumns(int t, f32* sums) {
    const int slot = t % size_;
    if (slot == size_ - 1) {
      for (int k = slot - 1; k >= 0; k--) add(row(k), row(k + 1), row(k));
      std::copy_n(row(0), length_, sums);
      return;
    }
    const Tag<f32> d;
    const f32 *const latest = row(slot), *const suffix = row(slot + 1);
    f32* const prefix = prefix_.data();
    for (size_t i = 0, end = length_; i < end; i += kLanes) {
      Vector sum = hn::Load(d, latest + i);
      if (slot > 0) sum = hn::Add(sum, hn::Load(d, prefix + i));
      hn::Store(sum, d, prefix + i);
      hn::Store(hn::Add(sum, hn::Load(d, suffix + i)), d, sums + i);
    }
  }

  // Sums short runs first, which takes about 2√size additions in place of `size`.
  void beginRow(const f32* sums) {
    const Tag<f32> d;
    f32* const runs = runs_.data();
    const int run = run_;
    for (size_t i = 0, end = length_; i < end; i += 4 * kLanes) {
      Vector totals[4];
      unrolled<4>([&](size_t n) CV_INLINE { totals[n] = hn::Load(d, sums + i + n * kLanes); });
      for (int k = 1; k < run; k++) {
        unrolled<4>([&](size_t n) CV_INLINE {
          totals[n] = hn::Add(totals[n], hn::LoadU(d, sums + i + n * kLanes + k));
        });
      }
      unrolled<4>([&](size_t n) CV_INLINE { hn::Store(totals[n], d, runs + i + n * kLanes); });
    }
  }

  // The sums of the `size` values from `start`, in each of N planes.
  template <size_t N>
  HWY_INLINE void sumRow(const f32* sums, size_t start, size_t pitch, Vector (&totals)[N]) const {
    const Tag<f32> d;
    unrolled<N>([&](size_t n) CV_INLINE { totals[n] = hn::Zero(d); });
    const auto take = [&](const f32* from) CV_INLINE {
      unrolled<N>([&](size_t n) CV_INLINE {
        totals[n] = hn::Add(totals[n], hn::LoadU(d, from + n * pitch));
      });
    };
    int k = 0;
    for (; k + run_ <= size_; k += run_) take(&runs_[start + k]);
    for (; k < size_; k++) take(sums + start + k);
  }

 private:
  void add(const f32* a, const f32* b, f32* to) const {
    const Tag<f32> d;
    for (size_t i = 0, end = length_; i < end; i += kLanes) {
      hn::Store(hn::Add(hn::Load(d, a + i), hn::Load(d, b + i)), d, to + i);
    }
  }

  const int run_;
  const Scratch<f32> prefix_;
  const Scratch<f32> runs_;
};

// The same, with weights that add up to 1.
class GaussianWindow : public RowRing {
 public:
  static constexpr bool kNeedsEveryRow = false;

  GaussianWindow(int size, size_t length) : RowRing(size, length), weights_(size), rows_(size) {
    const int radius = size / 2;
    const auto gaussian = [&](int k) {
      const f64 distance = k == radius ? 0 : (k - radius) / (0.3 * radius);
      return std::exp(-distance * distance / 2);
    };
    f64 total = 0;
    for (int k = 0; k < size; k++) total += gaussian(k);
    for (int k = 0; k < size; k++) weights_[k] = static_cast<f32>(gaussian(k) / total);
  }

  void sumColumns(int t, f32* sums) {
    const Tag<f32> d;
    for (int k = 0; k < size_; k++) rows_[k] = row(t + 1 + k);
    for (size_t i = 0; i < length_; i += 4 * kLanes) {
      Vector totals[4];
      weigh(totals, [&](int k, size_t n) CV_INLINE { return rows_[k] + i + n * kLanes; });
      unrolled<4>([&](size_t n) CV_INLINE { hn::Store(totals[n], d, sums + i + n * kLanes); });
    }
  }

  void beginRow(const f32*) {}

  template <size_t N>
  HWY_INLINE void sumRow(const f32* sums, size_t start, size_t pitch, Vector (&totals)[N]) const {
    weigh(totals, [&](int k, size_t n) CV_INLINE { return sums + start + k + n * pitch; });
  }

 private:
  template <size_t N>
  HWY_INLINE void weigh(Vector (&totals)[N], auto&& place) const {
    const Tag<f32> d;
    unrolled<N>([&](size_t n) CV_INLINE { totals[n] = hn::Zero(d); });
    for (int k = 0; k < size_; k++) {
      const Vector weight = hn::Set(d, weights_[k]);
      unrolled<N>([&](size_t n) CV_INLINE {
        totals[n] = hn::MulAdd(hn::LoadU(d, place(k, n)), weight, totals[n]);
      });
    }
  }

  std::vector<f32> weights_;
  std::vector<const f32*> rows_;
};

}  // namespace cv
