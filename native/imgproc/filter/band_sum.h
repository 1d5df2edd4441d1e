// The weighted sum down the columns, for a band of rows at once.
#pragma once

#include "imgproc/filter/weighted_sum.h"
#include "imgproc/filter/window.h"

namespace cv {

// For an odd number of symmetric weights, given from the outermost to the middle one. The rows that
// the band's outputs pair up slide through registers, from both ends of the window inwards.
// `kRadius` is 0 where it is known only at run time.
template <class In, class Work, int kRadius>
void symmetricBandSum(const u8* const* rows, std::span<const Work> weights, Work start, Work* to,
                      size_t stride, size_t count) {
  const Tag<Work> d;
  using V = hn::VFromD<decltype(d)>;
  // Copies that no store can alias, and that can therefore stay in registers.
  const u8* ownRows[2 * kRadius + kBandRows];
  V ownWeights[kRadius + 1];
  unrolled<2 * kRadius + kBandRows>([&](size_t j) CV_INLINE { ownRows[j] = rows[j]; });
  unrolled<kRadius + 1>([&](size_t j) CV_INLINE { ownWeights[j] = hn::Set(d, weights[j]); });
  const auto weightOf = [&](int tap) CV_INLINE {
    return kRadius ? ownWeights[tap] : hn::Set(d, weights[tap]);
  };

  forEachBlock<1>(d, count, [&]<size_t>(size_t i, auto lanes) CV_INLINE {
    const int radius = kRadius ? kRadius : static_cast<int>(weights.size()) - 1;
    const auto load = [&](int row) CV_INLINE {
      return lanes.load(d, reinterpret_cast<const In*>(kRadius ? ownRows[row] : rows[row]) + i);
    };
    V upper[kBandRows], lower[kBandRows], sums[kBandRows];
    unrolled<kBandRows>([&](int j) CV_INLINE {
      upper[j] = load(j);
      lower[j] = load(2 * radius + j);
      sums[j] = hn::Set(d, start);
    });
    const auto addPairs = [&](int tap) CV_INLINE {
      const auto weight = weightOf(tap);
      unrolled<kBandRows>([&](int j) CV_INLINE {
        sums[j] = hn::MulAdd(hn::Add(upper[j], lower[j]), weight, sums[j]);
      });
      unrolled<kBandRows - 1>([&](int j) CV_INLINE {
        upper[j] = upper[j + 1];
        lower[kBandRows - 1 - j] = lower[kBandRows - 2 - j];
      });
      upper[kBandRows - 1] = load(tap + kBandRows);
      lower[0] = load(2 * radius - tap - 1);
    };
    if constexpr (kRadius > 0) {
      unrolled<kRadius>(addPairs);
    } else {
      int tap = 0;
      // After a whole turn, each row is back in its register without a move.
      for (; tap + kBandRows <= radius; tap += kBandRows)
        unrolled<kBandRows>([&](int j) CV_INLINE { addPairs(tap + j); });
      for (; tap < radius; tap++) addPairs(tap);
    }
    const auto middle = weightOf(radius);
    unrolled<kBandRows>([&](int j) CV_INLINE {
      lanes.store(hn::MulAdd(upper[j], middle, sums[j]), to + j * stride + i);
    });
  });
}

// The `down` pass of the separable engine, for any weights.
template <class Work>
class BandSum {
 public:
  BandSum(Depth depth, std::span<const f64> weights, f64 scale, Work start)
      : single_{nullptr, {weights, scale, start}} {
    const size_t radius = weights.size() / 2;
    const bool symmetric = weights.size() % 2 == 1 && radius > 0 &&
                           std::equal(weights.begin(), weights.end(), weights.rbegin());
    if (symmetric) {
      half_.reserve(radius + 1);
      for (size_t i = 0; i <= radius; i++) half_.push_back(saturate<Work>(weights[i] * scale));
    }
    if constexpr (std::is_integral_v<Work>) {
      constexpr Sum kSums[] = {symmetricBandSum<u8, Work, 0>, symmetricBandSum<u8, Work, 1>,
                               symmetricBandSum<u8, Work, 2>, symmetricBandSum<u8, Work, 3>};
      single_.sum = weightedSum<u8, Work, Work>;
      band_ = kSums[radius < std::size(kSums) ? radius : 0];
    } else {
      single_.sum = sumFrom<Work>(depth);
      withDepth<u8, u16, i16, f32, Work>(depth,
                                         [&]<class T>() { band_ = symmetricBandSum<T, Work, 0>; });
    }
  }

  Work start() const { return single_.taps.start; }

  void operator()(const u8* const* rows, Work* to, size_t stride, size_t count) const {
    if (!half_.empty()) return band_(rows, half_, start(), to, stride, count);
    for (int j = 0; j < kBandRows; j++) single_(rows + j, to + j * stride, count);
  }

 private:
  using Sum = decltype(&symmetricBandSum<u8, Work, 0>);

  Pass<Work> single_;
  Sum band_ = nullptr;
  std::vector<Work> half_;  // of symmetric weights; empty for any others
};

}  // namespace cv
