// A rectangle at a fractional offset. All its pixels share four weights, so they need no rounding
// to the sampler's subpixels.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

// Mixes `length` values of two rows with those `next` values further on.
template <class From, class To>
void mixRows(const u8* upper, const u8* lower, size_t next, f32 across, f32 down, u8* to,
             size_t length) {
  const Tag<f32> d;
  const auto mix = [&](auto first, auto second, f32 weight) CV_INLINE {
    return hn::MulAdd(second, hn::Set(d, weight), hn::Mul(first, hn::Set(d, 1 - weight)));
  };
  forEachVector(d, length, [&](size_t i, auto lanes) CV_INLINE {
    const auto along = [&](const u8* row) CV_INLINE {
      const From* const from = reinterpret_cast<const From*>(row) + i;
      return mix(lanes.load(d, from), lanes.load(d, from + next), across);
    };
    lanes.store(mix(along(upper), along(lower), down), reinterpret_cast<To*>(to) + i);
  });
}

// (left, top) is where the first pixel of `dst` lies in `src`, whose edges are replicated.
void subpixelPatch(Input src, Output dst, f64 left, f64 top) {
  require(src.channels == dst.channels && !src.empty() && !dst.empty(), "src and dst must match");
  require(std::isfinite(left) && std::isfinite(top), "the position must be finite");
  decltype(&mixRows<u8, u8>) mix = nullptr;
  withDepth<u8, u16, i16, f32>(src.depth, [&]<class From>() {
    withDepth<From, f32>(dst.depth, [&]<class To>() { mix = mixRows<From, To>; });
  });
  const auto clamp = [](f64 value, int last) {
    return static_cast<int>(std::clamp<f64>(value, 0, last));
  };
  const f64 x = std::floor(left);
  const f64 y = std::floor(top);
  // The output columns that have two neighbours in the source.
  const int first = clamp(-x, dst.cols);
  const int last = std::max(first, clamp(src.cols - 1 - x, dst.cols));
  parallelFor(dst.rows, 8.0 * dst.rowLength(), [&](int begin, int end) {
    for (int row = begin; row < end; row++) {
      const auto mixAt = [&](int column, int count, size_t next) {
        const size_t skipped = clamp(x + column, src.cols - 1) * src.pixelBytes();
        const auto from = [&](f64 at) { return src.row<u8>(clamp(at, src.rows - 1)) + skipped; };
        mix(from(y + row), from(std::ceil(top) + row), x == left ? 0 : next, left - x, top - y,
            dst.row<u8>(row) + column * dst.pixelBytes(), size_t{1} * count * dst.channels);
      };
      for (int column = 0; column < first; column++) mixAt(column, 1, 0);
      mixAt(first, last - first, src.channels);
      for (int column = last; column < dst.cols; column++) mixAt(column, 1, 0);
    }
  });
}

CV_KERNEL(subpixelPatch);

}  // namespace
}  // namespace cv
