// The maps that take a distorted image to an ideal one.
#include "calib3d/camera/lens.h"
#include "imgproc/warp/positions.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

constexpr Tag<f64> d;
using V = hn::Vec<Tag<f64>>;
using MapLens = Lens<Tag<f64>>;
constexpr auto set = MapLens::set;

// Calls `store(u, v, x, lanes)` along row `y`. `toRay` takes an output pixel to its ray.
HWY_INLINE void traceRow(const MapLens& lens, Numbers toRay, f64 y, int cols, const auto& store) {
  V slope[3], start[3];
  for (int r = 0; r < 3; r++) {
    slope[r] = set(toRay[3 * r]);
    start[r] = set(toRay[3 * r + 1] * y + toRay[3 * r + 2]);
  }
  V column = hn::Iota(d, 0);
  forEachVector(d, cols, [&](size_t x, auto lanes) CV_INLINE {
    const auto along = [&](int r) CV_INLINE { return hn::MulAdd(column, slope[r], start[r]); };
    const V scale = set(1) / along(2);
    const auto [u, v] = lens.project({along(0) * scale, along(1) * scale}).at;
    store(u, v, x, lanes);
    column = column + set(hn::Lanes(d));
  });
}

// A coordinate in 32nds of a pixel, within the reach of 16 bits. A NaN is far outside.
HWY_INLINE auto toFixed(V coordinate) {
  const V reach = set(32767);
  const V above = hn::IfThenElse(coordinate > hn::Neg(reach), coordinate, hn::Neg(reach));
  // Adding 1.5 × 2^52 leaves the rounded value in the low bits of the mantissa.
  const V shifted = hn::MulAdd(hn::Min(above, reach), set(kSubpixels), set(0x1.8p52));
  return hn::BitCast(Tag<u64>(), shifted);
}

void traceFixedRow(const MapLens& lens, Numbers toRay, f64 y, int cols, u32* wholes,
                   u16* fractions) {
  const Tag<u64> du;
  const auto pair = [&]<int kBits>(auto low, auto high) CV_INLINE {
    const auto mask = hn::Set(du, (1 << kBits) - 1);
    return hn::Or(hn::And(low, mask), hn::ShiftLeft<kBits>(hn::And(high, mask)));
  };
  traceRow(lens, toRay, y, cols, [&](V u, V v, size_t x, auto lanes) CV_INLINE {
    const auto column = toFixed(u), row = toFixed(v);
    const auto whole = pair.operator()<16>(hn::ShiftRight<kSubpixelBits>(column),
                                           hn::ShiftRight<kSubpixelBits>(row));
    const auto fraction = pair.operator()<kSubpixelBits>(column, row);
    lanes.store(hn::TruncateTo(hn::Rebind<u32, Tag<u64>>(), whole), wholes + x);
    lanes.store(hn::TruncateTo(hn::Rebind<u16, Tag<u64>>(), fraction), fractions + x);
  });
}

// The maps take any of the three forms that `remap` reads, and start at row `top`.
void undistortionMaps(Output first, Output second, Numbers intrinsics, Numbers toRay, int top) {
  require(toRay.size() == 9, "a homography is 9 numbers");
  require(first.is<f32>(2) ||
              (sameSize(first, second) &&
               (first.is<f32>(1) ? second.is<f32>(1) : first.is<i16>(2) && second.is<u16>(1))),
          "these are not maps");
  const MapLens shared(intrinsics);
  parallelFor(first.rows, 50.0 * first.cols, [&](int begin, int end) {
    const MapLens lens = shared;  // which the stores below cannot change
    for (int y = begin; y < end; y++) {
      const f64 line = 1.0 * top + y;
      if (first.depth == Depth::I16) {
        traceFixedRow(lens, toRay, line, first.cols, first.row<u32>(y), second.row<u16>(y));
        continue;
      }
      f32* const xs = first.row<f32>(y);
      f32* const ys = first.channels == 1 ? second.row<f32>(y) : nullptr;
      traceRow(lens, toRay, line, first.cols, [=](V u, V v, size_t x, auto lanes) CV_INLINE {
        const V both[] = {u, v};
        if (!ys) return lanes.storePixels(both, xs + 2 * x);
        lanes.store(u, xs + x);
        lanes.store(v, ys + x);
      });
    }
  });
}

CV_KERNEL(undistortionMaps);

}  // namespace
}  // namespace cv
