// The bilateral filter (Tomasi and Manduchi 1998). Rows are kept as a line of floats for each
// channel, and weights are computed rather than looked up, since few processors gather quickly.
#include <numbers>

#include "imgproc/filter/ring.h"
#include "runtime/kernel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

using Floats = hn::VFromD<Tag<f32>>;

// 2^x for x ≤ 0, within 4 parts in a million. It stops at 2^-100, well short of the slow
// subnormals.
HWY_INLINE Floats powerOfTwo(Floats x) {
  const Tag<f32> d;
  const Tag<i32> di;
  const auto magic = hn::Set(d, 12582912.0f);  // see roundSmall
  const auto bounded = hn::Max(x, hn::Set(d, -100.0f));
  const auto whole = hn::Add(bounded, magic);
  const auto fraction = hn::Sub(bounded, hn::Sub(whole, magic));
  auto power = hn::MulAdd(fraction, hn::Set(d, 0.00957010f), hn::Set(d, 0.05591786f));
  power = hn::MulAdd(power, fraction, hn::Set(d, 0.24024745f));
  power = hn::MulAdd(power, fraction, hn::Set(d, 0.69312181f));
  power = hn::MulAdd(power, fraction, hn::Set(d, 0.99999926f));
  const auto exponent = hn::ShiftLeft<23>(hn::BitCast(di, whole));
  return hn::BitCast(d, hn::Add(hn::BitCast(di, power), exponent));
}

// A weight is 2 to the power of `closeness + colourFalloff × distance²`.
struct Neighbour {
  int x;
  int y;
  f32 closeness;
};

struct Filter {
  Input src;
  Output dst;
  Window window;
  std::vector<Neighbour> neighbours;  // from the window's corner; the centre is not one of them
  f32 colourFalloff;
};

// Writes one row. `stride` values part the lines of a slot.
template <class T, size_t kChannels>
void averageRow(const Filter& filter, f32* const* slots, size_t stride, T* to, size_t count) {
  constexpr bool kMayBeNaN = std::is_floating_point_v<T>;
  const Tag<f32> d;
  const int radius = filter.window.x.before();
  const auto falloff = hn::Set(d, filter.colourFalloff);
  const auto load = [&](const f32* from, Floats(&pixel)[kChannels]) CV_INLINE {
    unrolled<kChannels>([&](size_t c) CV_INLINE { pixel[c] = hn::LoadU(d, from + c * stride); });
  };
  // A pixel with a NaN has no weight, and is as like its neighbours as can be.
  const auto dropNaN = [&](Floats(&pixel)[kChannels], Floats weight) CV_INLINE {
    if constexpr (!kMayBeNaN) return weight;
    auto missing = hn::IsNaN(pixel[0]);
    unrolled<kChannels>([&](size_t c)
                            CV_INLINE { missing = hn::Or(missing, hn::IsNaN(pixel[c])); });
    unrolled<kChannels>([&](size_t c)
                            CV_INLINE { pixel[c] = hn::IfThenZeroElse(missing, pixel[c]); });
    return hn::IfThenZeroElse(missing, weight);
  };

  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    Floats centre[kChannels], sums[kChannels];
    load(slots[radius] + radius + i, centre);
    load(slots[radius] + radius + i, sums);
    auto total = dropNaN(sums, hn::Set(d, 1.0f));
    for (const auto [x, y, closeness] : filter.neighbours) {
      Floats pixel[kChannels];
      load(slots[y] + x + i, pixel);
      auto distance = hn::Sub(pixel[0], centre[0]);
      if constexpr (kChannels > 1) distance = hn::Abs(distance);
      unrolled<kChannels - 1>([&](size_t c) CV_INLINE {
        distance = hn::Add(distance, hn::AbsDiff(pixel[c + 1], centre[c + 1]));
      });
      if constexpr (kMayBeNaN) distance = hn::IfThenZeroElse(hn::IsNaN(distance), distance);
      const auto power = hn::MulAdd(hn::Mul(distance, distance), falloff, hn::Set(d, closeness));
      const auto weight = dropNaN(pixel, powerOfTwo(power));
      total = hn::Add(total, weight);
      unrolled<kChannels>([&](size_t c)
                              CV_INLINE { sums[c] = hn::MulAdd(pixel[c], weight, sums[c]); });
    }
    unrolled<kChannels>([&](size_t c) CV_INLINE { sums[c] = hn::Div(sums[c], total); });
    lanes.storePixels(sums, to + i * kChannels);
  });
}

template <class T, size_t kChannels>
void filterTile(const Filter& filter, const SourceRows& source, Tile tile) {
  const Window& window = filter.window;
  const LinePadding padding(filter.src.cols, 1, window.x, window.border, tile.left, tile.right);
  const size_t stride = lineStride<f32>(padding.length);
  const auto prepare = [&](int y, f32* slot) {
    const Tag<f32> d;
    const T* const row = source.at<T>(y) + padding.rowOffset * kChannels;
    f32* const inside = slot + padding.lineOffset;
    forEachVector(d, padding.insideLength, [&](size_t i, auto lanes) CV_INLINE {
      Floats pixel[kChannels];
      lanes.loadPixels(row + i * kChannels, pixel);
      unrolled<kChannels>([&](size_t c)
                              CV_INLINE { hn::StoreU(pixel[c], d, inside + c * stride + i); });
    });
    for (size_t c = 0; c < kChannels; c++) padding.fill(slot + c * stride);
  };
  const auto emit = [&](int y, f32* const* slots) {
    T* const to = filter.dst.row<T>(y) + tile.left * kChannels;
    averageRow<T, kChannels>(filter, slots, stride, to, tile.width());
  };
  slideDown<f32>(tile.top, tile.bottom, window.y, u64{stride} * kChannels, prepare, emit);
}

void bilateralFilter(Input src, Output dst, int radius, f64 sigmaColour, f64 sigmaSpace,
                     int border) {
  require(sameSizeAndType(src, dst), "src and dst must match");
  require(radius >= 1 && radius <= 1 << 10, "the radius is out of range");
  const auto falloff = [](f64 sigma) {
    return std::max(-0.5 * std::numbers::log2e / (sigma * sigma), -1e30);
  };
  const Reach reach = Reach::centred(2 * radius + 1);
  Filter filter{
      src, dst, {reach, reach, toBorder(border)}, {}, static_cast<f32>(falloff(sigmaColour))};
  requireFilterable(src, filter.window);
  for (int y = -radius; y <= radius; y++) {
    for (int x = -radius; x <= radius; x++) {
      const int squared = x * x + y * y;
      if (squared == 0 || squared > radius * radius) continue;
      const auto closeness = static_cast<f32>(squared * falloff(sigmaSpace));
      filter.neighbours.push_back({x + radius, y + radius, closeness});
    }
  }

  void (*apply)(const Filter&, const SourceRows&, Tile) = nullptr;
  withDepth<u8, f32>(src.depth, [&]<class T>() {
    withConstant<1, 3, 4>(src.channels, [&]<int kChannels>() { apply = filterTile<T, kChannels>; });
  });
  const SourceRows source(src, filter.window.border);
  forEachTile(dst, filter.window, sizeof(f32), 5.0 * filter.neighbours.size(),
              [&](Tile tile) { apply(filter, source, tile); });
}

CV_KERNEL(bilateralFilter);

}  // namespace
}  // namespace cv
