// Disparities as hues: blue at 0, then cyan, green and yellow, to red at `ndisp`.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

template <class T>
void colourValues(const T* from, u32* to, size_t count, f32 ndisp) {
  const Tag<f32> d;
  const Tag<i32> di;
  const auto range = hn::Set(d, ndisp);
  const auto all = [&](int value) CV_INLINE { return hn::Set(di, value); };
  // A channel rises from 0 to 255 over 60 degrees.
  const auto ramp = [&](auto degrees) CV_INLINE {
    const auto part = hn::Clamp(degrees, all(0), all(60));
    return hn::ShiftRight<2>(hn::Add(hn::ShiftLeft<4>(part), part));
  };
  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    const auto disparity = lanes.load(d, from + i);
    const auto isMatched = hn::Ge(disparity, hn::Zero(d));
    const auto rest = hn::Sub(range, hn::Min(hn::IfThenElseZero(isMatched, disparity), range));
    const auto hue = hn::ConvertTo(di, hn::Div(hn::Mul(rest, hn::Set(d, 240)), range));
    const auto blue = ramp(hn::Sub(hue, all(120)));
    const auto green = ramp(hn::Min(hue, hn::Sub(all(240), hue)));
    const auto red = ramp(hn::Sub(all(120), hue));
    const auto colour = hn::Or3(blue, hn::ShiftLeft<8>(green), hn::ShiftLeft<16>(red));
    const auto opaque = hn::ShiftLeft<24>(all(255));
    lanes.store(hn::Or(hn::IfThenElseZero(hn::RebindMask(di, isMatched), colour), opaque),
                reinterpret_cast<i32*>(to) + i);
  });
}

// Negative disparities and NaN are black.
void drawColorDisp(Input disparity, Output dst, int ndisp) {
  require(disparity.channels == 1 && dst.is<u8>(4), "dst must be BGRA");
  require(sameSize(disparity, dst) && ndisp > 0, "the sizes differ, or ndisp is out of range");
  withDepth<u8, i16, i32, f32>(disparity.depth, [&]<class T>() {
    const auto colourRun = [&](Run run) {
      colourValues(run.in<T>(disparity), run.in<u32>(dst), run.pixels, ndisp);
    };
    parallelRuns(10, colourRun, dst, disparity);
  });
}

CV_KERNEL(drawColorDisp);

}  // namespace
}  // namespace cv
