// Linear separable filters, in the narrowest arithmetic that is exact for their weights.
#include <optional>

#include "imgproc/filter/separable.h"
#include "imgproc/filter/weighted_sum.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

struct Filter {
  Input src;
  Output dst;
  Window window;
  Numbers weightsX;
  Numbers weightsY;
  f64 delta;
};

template <class Work, class Along>
void run(const Filter& filter, const Pass<Work>& down, const Along& along) {
  struct Passes {
    const Pass<Work>& down;
    const Along& along;
  };
  const Scratch<Work> outside(filter.src.channels, down.taps.start);
  const f64 taps = filter.window.x.size() + filter.window.y.size();
  filterSeparably(filter.src, filter.dst, filter.window, outside.data(), taps,
                  [&](Tile, size_t) { return Passes{down, along}; });
}

template <class Work>
void filterInFloats(const Filter& filter) {
  const auto delta = static_cast<Work>(filter.delta);
  run(filter, Pass<Work>{sumFrom<Work>(filter.src.depth), {filter.weightsY, 1, 0}},
      Pass<Work>{sumInto<Work>(filter.dst.depth), {filter.weightsX, 1, delta}});
}

// Weights that are whole numbers once multiplied by 2^bits.
struct FixedPoint {
  int bits;
  f64 gain;       // the sum of their magnitudes, before that
  bool averages;  // whether none is negative and they add up to 1
};

std::optional<FixedPoint> asFixedPoint(Numbers weights) {
  constexpr int kMostBits = 8;
  FixedPoint fixed{0, 0, true};
  for (const f64 weight : weights) {
    const auto scaled = [&] { return weight * (1 << fixed.bits); };
    while (scaled() != std::floor(scaled()))
      if (++fixed.bits > kMostBits) return std::nullopt;
    fixed.gain += std::abs(weight);
    fixed.averages &= weight >= 0;
  }
  fixed.averages &= fixed.gain == 1;
  return fixed;
}

// The second pass of an average whose sums need 32 bits. The line holds 16-bit sums less 2^15, so
// that one signed multiplication serves two neighbouring taps.
class WideAverage {
 public:
  static constexpr i16 kLineBias = -32768;

  WideAverage(Numbers weights, int channels)
      : pairs_(divideUp(weights.size(), 2), 0), grey_(channels == 1) {
    for (size_t i = 0; i < weights.size(); i++)
      pairs_[i / 2] |= static_cast<i32>(weights[i] * 256) << (i % 2 * 16);
  }

  void operator()(const u8* const* lines, u8* to, size_t count) const {
    if (grey_) average<true>(lines, to, count);
    else average<false>(lines, to, count);
  }

 private:
  // In one channel, neighbouring taps are neighbouring lanes already: loading at an even and at an
  // odd place gives the pairs of the even and the odd outputs. Otherwise they are interleaved.
  template <bool kGrey>
  void average(const u8* const* lines, u8* to, size_t count) const {
    const Tag<i16> d;
    const Tag<i32> wide;
    const size_t width = hn::Lanes(d);
    const std::span<const i32> pairs(pairs_.data(), pairs_.size());
    const auto start = hn::Set(wide, -kLineBias * 256 + (1 << 15));
    forEachBlock<4>(d, count, [&]<size_t N>(size_t i, auto lanes) CV_INLINE {
      hn::VFromD<decltype(wide)> first[N], second[N];
      unrolled<N>([&](size_t v) CV_INLINE { first[v] = second[v] = start; });
      for (size_t tap = 0; tap < pairs.size(); tap++) {
        const i16* const left = reinterpret_cast<const i16*>(lines[2 * tap]) + i;
        const i16* const right = reinterpret_cast<const i16*>(lines[2 * tap + 1]) + i;
        const auto weights = hn::BitCast(d, hn::Set(wide, pairs[tap]));
        unrolled<N>([&](size_t v) CV_INLINE {
          const auto a = hn::LoadU(d, left + v * width);
          const auto b = hn::LoadU(d, right + v * width);
          const auto lower = kGrey ? a : hn::InterleaveLower(d, a, b);
          const auto upper = kGrey ? b : hn::InterleaveUpper(d, a, b);
          first[v] = hn::Add(first[v], hn::WidenMulPairwiseAdd(wide, lower, weights));
          second[v] = hn::Add(second[v], hn::WidenMulPairwiseAdd(wide, upper, weights));
        });
      }
      unrolled<N>([&](size_t v) CV_INLINE {
        const auto low = hn::ShiftRight<16>(first[v]);
        // Like the interleaving that it undoes, this demotion works within blocks of 128 bits.
        const auto result = kGrey ? hn::OddEven(hn::BitCast(d, second[v]), hn::BitCast(d, low))
                                  : hn::ReorderDemote2To(d, low, hn::ShiftRight<16>(second[v]));
        lanes.store(result, to + i + v * width);
      });
    });
  }

  Scratch<i32> pairs_;
  bool grey_;
};

// Filters 8-bit values exactly, rounding halves up. Returns false if the weights do not allow it.
bool filterInIntegers(const Filter& filter) {
  const auto x = asFixedPoint(filter.weightsX);
  const auto y = asFixedPoint(filter.weightsY);
  if (!x || !y) return false;
  const int bits = x->bits + y->bits;
  const Depth depth = filter.dst.depth;
  const auto down = [&](int scale, i16 start) {
    return Pass<i16>{weightedSum<u8, i16, i16>, {filter.weightsY, 1.0 * scale, start}};
  };

  const f64 largest = 255 * x->gain * y->gain + std::abs(filter.delta);
  const bool whole = bits == 0 && filter.delta == std::floor(filter.delta) && largest < 32768;
  if (const auto sum = wholeSumInto(depth); sum && whole) {
    run(filter, down(1, 0), Pass<i16>{sum, {filter.weightsX, 1, saturate<i16>(filter.delta)}});
    return true;
  }

  if (!x->averages || !y->averages || filter.delta != 0 || depth != Depth::U8) return false;
  if (bits <= 8) {
    const auto half = static_cast<i16>((1 << bits) / 2);
    Pass<i16> along{weightedSum<i16, i16, u8, true>, {filter.weightsX, 1.0 * (1 << x->bits), half}};
    along.taps.shift = bits;
    run(filter, down(1 << y->bits, 0), along);
  } else {
    run(filter, down(256, WideAverage::kLineBias),
        WideAverage(filter.weightsX, filter.src.channels));
  }
  return true;
}

void separableFilter(Input src, Output dst, Input kernelX, Input kernelY, int anchorX, int anchorY,
                     f64 delta, int border) {
  const Numbers weightsX = weightsOf(kernelX);
  const Numbers weightsY = weightsOf(kernelY);
  const Window window{Reach(weightsX.size(), anchorX), Reach(weightsY.size(), anchorY),
                      toBorder(border)};
  const Filter filter{src, dst, window, weightsX, weightsY, delta};
  if (src.depth == Depth::U8 && filterInIntegers(filter)) return;
  if (src.depth == Depth::F64 || dst.depth == Depth::F64) filterInFloats<f64>(filter);
  else filterInFloats<f32>(filter);
}

CV_KERNEL(separableFilter);

}  // namespace
}  // namespace cv
