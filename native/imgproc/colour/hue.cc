// HSV and HLS (Smith, "Color gamut transform pairs", 1978). Hue is in degrees.
#include "imgproc/colour/byte_pairs.h"
#include "imgproc/colour/three_channels.h"
#include "runtime/kernel.h"

namespace cv::colour {
namespace {

constexpr f32 kEpsilon = std::numeric_limits<f32>::epsilon();
constexpr f64 kWork = 24;

template <class V>
struct Extremes {
  HWY_INLINE Extremes(V blue, V green, V red)
      : high(hn::Max(hn::Max(blue, green), red)),
        low(hn::Min(hn::Min(blue, green), red)),
        chroma(hn::Sub(high, low)) {
    const V twice = hn::Add(chroma, chroma);
    const V nearGreen = hn::Add(hn::Sub(blue, red), twice);
    const V nearBlue = hn::Add(hn::Sub(red, green), hn::Add(twice, twice));
    const V notRed = hn::IfThenElse(hn::Eq(high, green), nearGreen, nearBlue);
    turn = hn::IfThenElse(hn::Eq(high, red), hn::Sub(green, blue), notRed);
  }

  V high;
  V low;
  V chroma;
  V turn;  // the hue in sixths of a circle, from -1 to 5, times the chroma
};

HWY_INLINE Floats degrees(Floats turn, Floats chroma) {
  const Floats hue = hn::Mul(turn, hn::Div(splat(60), chroma));
  return hn::IfThenElse(hn::Lt(hue, splat(0)), hn::Add(hue, splat(360)), hue);
}

constexpr auto hsvOf = [](Triple bgr) CV_INLINE {
  const Extremes<Floats> range(bgr.first, bgr.second, bgr.third);
  const Floats saturation = hn::Div(range.chroma, hn::Add(hn::Abs(range.high), splat(kEpsilon)));
  return Triple{degrees(range.turn, hn::Add(range.chroma, splat(kEpsilon))), saturation,
                range.high};
};

constexpr auto hlsOf = [](Triple bgr) CV_INLINE {
  const Extremes<Floats> range(bgr.first, bgr.second, bgr.third);
  const Floats sum = hn::Add(range.high, range.low);
  const Floats saturation = hn::Div(range.chroma, hn::Min(sum, hn::Sub(splat(2), sum)));
  const auto hasHue = hn::Gt(range.chroma, splat(kEpsilon));
  return Triple{hn::IfThenElseZero(hasHue, degrees(range.turn, range.chroma)),
                hn::Mul(sum, splat(0.5f)), hn::IfThenElseZero(hasHue, saturation)};
};

// Each primary is at `high` within 60° of its own hue, and falls by `chroma` over the next 60°.
HWY_INLINE Triple primaries(Floats hue, Floats high, Floats chroma) {
  const Floats sixths = hn::Mul(hue, splat(1 / 60.0f));
  const Floats turns = hn::Floor(hn::Mul(hue, splat(1 / 360.0f)));
  const Floats angle = hn::NegMulAdd(turns, splat(6), sixths);
  const auto level = [&](Floats distance) CV_INLINE {
    return hn::NegMulAdd(chroma, hn::Clamp(hn::Sub(distance, splat(1)), splat(0), splat(1)), high);
  };
  return {level(hn::AbsDiff(angle, splat(4))), level(hn::AbsDiff(angle, splat(2))),
          level(hn::Sub(splat(3), hn::AbsDiff(angle, splat(3))))};
}

constexpr auto fromHsv = [](Triple hsv) CV_INLINE {
  return primaries(hsv.first, hsv.third, hn::Mul(hsv.third, hsv.second));
};

constexpr auto fromHls = [](Triple hls) CV_INLINE {
  const Floats half = hn::Mul(hls.third, hn::Min(hls.second, hn::Sub(splat(1), hls.second)));
  return primaries(hls.first, hn::Add(hls.second, half), hn::Add(half, half));
};

// `above` × `scale` / `below`, as OpenCV has it: the product with a reciprocal that is rounded to
// 12 fractional bits. A float division gives those bits exactly, so no table is needed.
HWY_INLINE Words ratio(Words above, Words below, f32 scale) {
  const Tag<i16> d;
  const Tag<i32> d32;
  const auto pairs = hn::BitCast(d32, hn::Max(below, hn::Set(d, 1)));
  const auto reciprocal = [&](auto divisor) CV_INLINE {
    const Floats quotient = hn::Div(splat(scale * 4096), hn::ConvertTo(Tag<f32>(), divisor));
    return hn::BitCast(d, hn::ShiftLeft<4>(roundSmall(quotient)));
  };
  const Words even = reciprocal(hn::And(pairs, hn::Set(d32, 0xffff)));
  const Words odd = reciprocal(hn::ShiftRight<16>(pairs));
  const auto fraction =
      hn::ShiftRight<1>(hn::BitCast(Tag<u16>(), hn::InterleaveEven(d, even, odd)));
  const Words whole = hn::InterleaveOdd(d, even, odd);
  return hn::MulAdd(above, whole, hn::MulFixedPoint15(above, hn::BitCast(d, fraction)));
}

template <int kChannels>
void bytesToHsv(const u8* from, u8* to, size_t count, bool isRgb, int hueRange) {
  const Tag<u8> d8;
  const Tag<i16> d;
  const f32 perSixth = hueRange / 6.0f;
  const Words fullTurn = hn::Set(d, static_cast<i16>(hueRange));
  forEachVector(d8, count, [&](size_t i, auto lanes) CV_INLINE {
    Bytes in[kChannels];
    lanes.loadPixels(from + kChannels * i, in);
    if (isRgb) std::swap(in[0], in[2]);
    const Extremes<Words> even(evenOf(in[0]), evenOf(in[1]), evenOf(in[2]));
    const Extremes<Words> odd(oddOf(in[0]), oddOf(in[1]), oddOf(in[2]));
    const auto hue = [&](const Extremes<Words>& range) CV_INLINE {
      const Words angle = ratio(range.turn, range.chroma, perSixth);
      return hn::Add(angle, hn::And(hn::BroadcastSignBit(angle), fullTurn));
    };
    const auto saturation = [](const Extremes<Words>& range)
                                CV_INLINE { return ratio(range.chroma, range.high, 255); };
    const Bytes out[] = {join(hue(even), hue(odd)), join(saturation(even), saturation(odd)),
                         join(even.high, odd.high)};
    lanes.storePixels(out, to + 3 * i);
  });
}

void mapToHsvBytes(const Job& job, int hueRange) {
  const auto convertRun = job.src.channels == 3 ? bytesToHsv<3> : bytesToHsv<4>;
  job.run(kWork, [&](const u8* from, u8* to, size_t count) {
    convertRun(from, to, count, job.srcIsRgb, hueRange);
  });
}

// `hueRange` is the 8-bit value of a full turn.
void convertHue(Input src, Output dst, bool isRgb, bool toRgb, bool isHls, int hueRange) {
  require(hueRange >= 1 && hueRange <= 256, "the range of hue must fit a byte");
  const Job job(src, dst, isRgb, toRgb);
  const Scaling toBytes{{hueRange / 360.0f, 255, 255}};
  if (toRgb && isHls) job.mapBytesOrFloats(kWork, toBytes.inverse(), fromHls, kUnitToByte);
  else if (toRgb) job.mapBytesOrFloats(kWork, toBytes.inverse(), fromHsv, kUnitToByte);
  else if (isHls) job.mapBytesOrFloats(kWork, kUnitToByte.inverse(), hlsOf, toBytes);
  else if (src.depth == Depth::U8) mapToHsvBytes(job, hueRange);
  else job.mapWide<f32>(kWork, hsvOf);
}

CV_KERNEL(convertHue);

}  // namespace
}  // namespace cv::colour
