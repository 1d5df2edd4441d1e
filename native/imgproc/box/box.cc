// The sum or the mean over a rectangle.
#include <bit>
#include <optional>

#include "imgproc/filter/reduce.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

struct Sum {
  static HWY_INLINE auto apply(auto a, auto b) { return hn::Add(a, b); }
};

// Finishes sums by multiplying them as floats.
template <class Float>
struct Multiplied {
  explicit Multiplied(const Scaling& scaling) : factor(static_cast<Float>(scaling.factor)) {}

  HWY_INLINE auto operator()(auto sum) const {
    const Tag<Float> d;
    return hn::Mul(convert(d, sum), hn::Set(d, factor));
  }

  Float factor;
};

// Finishes 16-bit sums by an exact division that rounds halves up.
struct Divided {
  explicit Divided(const Scaling& given) : scaling(given) {}

  HWY_INLINE auto operator()(auto sum) const {
    const Tag<u16> d;
    const auto rounded = hn::Add(sum, hn::Set(d, scaling.half));
    const auto high = hn::MulHigh(rounded, hn::Set(d, scaling.multiplier));
    return hn::BitCast(Tag<i16>{}, hn::ShiftRightSame(high, scaling.shift));
  }

  Scaling scaling;
};

// The reciprocal that divides every sum of `area` bytes exactly, if 16 bits hold one (Granlund and
// Montgomery, "Division by invariant integers using multiplication", 1994).
std::optional<Scaling> exactDivision(u64 area) {
  if (area < 2 || area > 256) return std::nullopt;
  const int shift = static_cast<int>(std::bit_width(area - 1)) - 1;
  const u64 one = u64{1} << (16 + shift);
  const u64 multiplier = divideUp(one, area);
  if ((255 * area + area / 2) * (multiplier * area - one) >= one) return std::nullopt;
  return Scaling{1, static_cast<u16>(area / 2), static_cast<u16>(multiplier), shift};
}

template <class Work, class Float, class... Sources>
Reduction sumThrough(Depth from, Depth to, f64 factor) {
  Reduction reduction{nullptr, nullptr, reduceLines<Sum, Work, Work>, nullptr, {factor}};
  withDepth<Sources...>(from, [&]<class T>() {
    reduction.bandFromSource = reduceBand<Sum, T, Work>;
    reduction.fromSource = reduceLines<Sum, T, Work>;
  });
  withDepth<u8, u16, i16, i32, f32, Float>(to, [&]<class T>() {
    reduction.toResult = reduceLines<Sum, Work, Work, T, Multiplied<Float>>;
  });
  return reduction;
}

void boxFilter(Input src, Output dst, int width, int height, int anchorX, int anchorY,
               bool normalize, int border) {
  const Window window{Reach(width, anchorX), Reach(height, anchorY), toBorder(border)};
  const u64 area = static_cast<u64>(width) * height;
  const f64 factor = normalize ? 1.0 / area : 1;
  const bool bytes = src.depth == Depth::U8;

  const auto division = exactDivision(area);
  if (bytes && dst.depth == Depth::U8 && normalize && division) {
    const Reduction mean{reduceBand<Sum, u8, u16>, reduceLines<Sum, u8, u16>,
                         reduceLines<Sum, u16, u16>, reduceLines<Sum, u16, u16, u8, Divided>,
                         *division};
    return reduceRectangles<u16>(src, dst, window, mean);
  }

  const bool narrow = dst.depth != Depth::F64;
  const bool fitsInt = sizeOf(src.depth) <= 2 && area <= (bytes ? 1 << 23 : 1 << 15);
  if (narrow && fitsInt && (dst.depth != Depth::I32 || !normalize)) {
    Reduction sum = sumThrough<i32, f32, u8, u16, i16>(src.depth, dst.depth, factor);
    if (dst.depth == Depth::I32) sum.toResult = sum.within;
    reduceRectangles<u32>(src, dst, window, sum);
  } else if (narrow && src.depth == Depth::F32) {
    const Reduction sum = sumThrough<f32, f32, f32>(src.depth, dst.depth, factor);
    reduceRectangles<u32>(src, dst, window, sum);
  } else {
    const Reduction sum =
        sumThrough<f64, f64, u8, u16, i16, i32, f32, f64>(src.depth, dst.depth, factor);
    reduceRectangles<u64>(src, dst, window, sum);
  }
}

CV_KERNEL(boxFilter);

}  // namespace
}  // namespace cv
