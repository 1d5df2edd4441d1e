// Linear separable filters, in the narrowest arithmetic that is exact for their weights.
#include <optional>

#include "imgproc/filter/band_sum.h"
#include "imgproc/filter/separable.h"
#include "imgproc/filter/wide_average.h"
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
void run(const Filter& filter, const BandSum<Work>& down, const Along& along) {
  struct Passes {
    const BandSum<Work>& down;
    const Along& along;
  };
  const Scratch<Work> outside(filter.src.channels, down.start());
  const f64 taps = filter.window.x.size() + filter.window.y.size();
  filterSeparably(filter.src, filter.dst, filter.window, outside.data(), taps,
                  [&](Tile, size_t) { return Passes{down, along}; });
}

template <class Work>
void filterInFloats(const Filter& filter) {
  const auto delta = static_cast<Work>(filter.delta);
  run(filter, BandSum<Work>(filter.src.depth, filter.weightsY, 1, 0),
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

// Filters 8-bit values exactly, rounding halves up. Returns false if the weights do not allow it.
bool filterInIntegers(const Filter& filter) {
  const auto x = asFixedPoint(filter.weightsX);
  const auto y = asFixedPoint(filter.weightsY);
  if (!x || !y) return false;
  const int bits = x->bits + y->bits;
  const Depth depth = filter.dst.depth;
  const auto down = [&](int scale, i16 start) {
    return BandSum<i16>(Depth::U8, filter.weightsY, scale, start);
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
