// The `along` pass of an average of bytes whose sums need 32 bits.
#pragma once

#include <span>

#include "imgproc/filter/blocks.h"
#include "runtime/streaming.h"

namespace cv {

// The weights of both passes are in 256ths. The line holds 16-bit sums less 2^15, so that one
// signed multiplication serves two neighbouring taps.
class WideAverage {
 public:
  static constexpr i16 kLineBias = -32768;

  WideAverage(std::span<const f64> weights, int channels)
      : pairs_(channels == 1 ? weights.size() / 2 + 1 : divideUp(weights.size(), 2), Pair{}) {
    for (size_t i = 0; i < weights.size(); i++) {
      const auto weight = static_cast<i32>(weights[i] * 256);
      pairs_[i / 2].weights |= weight << i % 2 * 16;
      if (channels == 1) pairs_[(i + 1) / 2].lateWeights |= weight << (i + 1) % 2 * 16;
    }
    average_ = channels > 1         ? average<false, 0>
               : pairs_.size() == 4 ? average<true, 4>
                                    : average<true, 0>;
  }

  void operator()(const u8* const* taps, u8* to, size_t count) const {
    average_(pairs_, taps, to, count);
  }

 private:
  struct Pair {
    i32 weights;
    i32 lateWeights;  // for a window that starts one value later
  };

  // Sums of products of neighbouring lanes.
  struct Sums {
    hn::VFromD<Tag<i32>> main;
    hn::VFromD<Tag<i32>> rest;  // for targets that multiply each half of the lanes apart

    HWY_INLINE void add(auto values, i32 weights) {
      const auto both = hn::BitCast(Tag<i16>{}, hn::Set(Tag<i32>{}, weights));
      main = hn::ReorderWidenMulAccumulate(Tag<i32>{}, values, both, main, rest);
    }

    HWY_INLINE auto total() const { return hn::RearrangeToOddPlusEven(main, rest); }
  };

  // In one channel, neighbouring taps are neighbouring lanes already, and one load serves the even
  // and the odd outputs. With more, two loads are interleaved. `kPairs` is 0 for any number.
  template <bool kGrey, size_t kPairs>
  static void average(std::span<const Pair> pairs, const u8* const* taps, u8* to, size_t count) {
    const Tag<i16> d;
    const Tag<i32> wide;
    const size_t width = hn::Lanes(d);
    const Sums start{hn::Set(wide, -kLineBias * 256 + (1 << 15)), hn::Zero(wide)};
    const i16* const line = reinterpret_cast<const i16*>(taps[0]);
    const size_t channels = kGrey ? 1 : reinterpret_cast<const i16*>(taps[1]) - line;
    // A copy that no store can alias, and that can therefore stay in registers.
    Pair own[kPairs + 1];
    std::copy_n(pairs.data(), kPairs, own);

    forEachBlock<kPairs ? 2 : 4>(d, count, [&]<size_t N>(size_t i, auto lanes) CV_INLINE {
      Sums first[N], second[N];
      unrolled<N>([&](size_t v) CV_INLINE { first[v] = second[v] = start; });
      const auto addPair = [&](size_t index) CV_INLINE {
        const Pair pair = kPairs ? own[index] : pairs[index];
        unrolled<N>([&](size_t v) CV_INLINE {
          const i16* const from = line + i + 2 * index * channels + v * width;
          const auto left = hn::LoadU(d, from);
          if constexpr (kGrey) {
            first[v].add(left, pair.weights);
            second[v].add(left, pair.lateWeights);
          } else {
            const auto right = hn::LoadU(d, from + channels);
            first[v].add(hn::InterleaveLower(d, left, right), pair.weights);
            second[v].add(hn::InterleaveUpper(d, left, right), pair.weights);
          }
        });
      };
      if constexpr (kPairs > 0) unrolled<kPairs>(addPair);
      else
        for (size_t index = 0; index < pairs.size(); index++) addPair(index);

      prefetchAhead(to + i);
      unrolled<N>([&](size_t v) CV_INLINE {
        const auto low = hn::ShiftRight<16>(first[v].total());
        const auto high = second[v].total();
        // Like the interleaving that it undoes, this demotion works within blocks of 128 bits.
        const auto result = kGrey ? hn::OddEven(hn::BitCast(d, high), hn::BitCast(d, low))
                                  : hn::ReorderDemote2To(d, low, hn::ShiftRight<16>(high));
        lanes.store(result, to + i + v * width);
      });
    });
  }

  Scratch<Pair> pairs_;
  void (*average_)(std::span<const Pair>, const u8* const*, u8*, size_t);
};

}  // namespace cv
