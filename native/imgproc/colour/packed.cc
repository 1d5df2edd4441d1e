// Pixels of 16 bits, and premultiplied alpha.
#include "imgproc/colour/byte_pixels.h"
#include "runtime/kernel.h"

namespace cv::colour {
namespace {

void mapImage(Input src, Output dst, const BytePixels& layout, const auto& formula) {
  const auto mapRun = [&](Run run) {
    layout.map(run.in<u8>(src), run.in<u8>(dst), run.pixels, formula);
  };
  parallelRuns(10, mapRun, dst, src);
}

// The bits of `mask` in `pixels`, moved up by `by`, or down if that is negative.
HWY_INLINE Pixels field(Pixels pixels, u32 mask, int by) {
  const Tag<u32> d;
  const auto bits = hn::And(hn::BitCast(d, pixels), hn::Set(d, mask));
  return hn::BitCast(Tag<i32>(),
                     by < 0 ? hn::ShiftRightSame(bits, -by) : hn::ShiftLeftSame(bits, by));
}

// Blue takes the low five bits. With five bits of green, the top one says that alpha is not zero.
void packColour(Input src, Output dst, bool isRgb, bool hasSixGreenBits) {
  const BytePixels layout(src, isRgb, dst, false, false);
  mapImage(src, dst, layout, [=](Pixels pixels) CV_INLINE {
    const Tag<i32> d;
    const Pixels blue = field(pixels, 0xf8, -3);
    if (hasSixGreenBits)
      return hn::Or3(blue, field(pixels, 0xfc00, -5), field(pixels, 0xf80000, -8));
    const Pixels alpha = hn::ShiftLeft<15>(hn::Min(byteOf<3>(pixels), hn::Set(d, 1)));
    return hn::Or(hn::Or3(blue, field(pixels, 0xf800, -6), field(pixels, 0xf80000, -9)), alpha);
  });
}

void unpackColour(Input src, Output dst, bool isRgb, bool hasSixGreenBits) {
  const BytePixels layout(src, false, dst, isRgb, hasSixGreenBits);
  mapImage(src, dst, layout, [=](Pixels pixels) CV_INLINE {
    const Pixels blue = field(pixels, 0x1f, 3);
    if (hasSixGreenBits) return hn::Or3(blue, field(pixels, 0x7e0, 5), field(pixels, 0xf800, 8));
    const Pixels alpha = hn::ShiftRight<7>(field(pixels, 0x8000, 16));
    return hn::Or(hn::Or3(blue, field(pixels, 0x3e0, 6), field(pixels, 0x7c00, 9)), alpha);
  });
}

// Multiplies the colours by alpha, or divides them by it.
void premultiplyColour(Input src, Output dst, bool undoes) {
  const BytePixels layout(src, false, dst, false, false);
  mapImage(src, dst, layout, [=](Pixels pixels) CV_INLINE {
    const Tag<i32> d;
    const Tag<f32> df;
    const Pixels alpha = byteOf<3>(pixels);
    const Pixels full = hn::Set(d, 255);
    const auto factor =
        hn::ConvertTo(df, undoes ? hn::IfThenZeroElse(hn::Eq(alpha, hn::Zero(d)), full) : alpha);
    const auto divisor = hn::ConvertTo(df, undoes ? hn::Max(alpha, hn::Set(d, 1)) : full);
    const auto half = hn::ConvertTo(df, undoes ? hn::ShiftRight<1>(alpha) : hn::Set(d, 128));
    const auto scale = [&](Pixels colour) CV_INLINE {
      const auto quotient = hn::Div(hn::MulAdd(hn::ConvertTo(df, colour), factor, half), divisor);
      return hn::Min(hn::ConvertInRangeTo(d, quotient), full);
    };
    const Pixels colours =
        joinBytes(scale(byteOf<0>(pixels)), scale(byteOf<1>(pixels)), scale(byteOf<2>(pixels)));
    return hn::Or(colours, field(pixels, 0xff000000, 0));
  });
}

CV_KERNEL(packColour);
CV_KERNEL(unpackColour);
CV_KERNEL(premultiplyColour);

}  // namespace
}  // namespace cv::colour
