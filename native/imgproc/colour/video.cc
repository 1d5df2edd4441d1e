// The YUV layouts of video, with the limited range of ITU-R BT.601. Two pixels side by side share
// their chroma, so each 16-bit lane holds such a pair, or its U and V.
#include "imgproc/colour/byte_pairs.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv::colour {
namespace {

enum Layout {
  kPlanar,       // 4:2:0, with a plane of each chroma below the luma
  kSemiPlanar,   // 4:2:0, with one plane of both below the luma
  kLumaFirst,    // 4:2:2, with luma in the first of two channels
  kChromaFirst,  // 4:2:2, with luma in the second
};

struct Format {
  Format(const auto& yuv, const auto& colour, int layoutCode, bool vIsFirst, bool redIsFirst)
      : layout(static_cast<Layout>(std::clamp<int>(layoutCode, kPlanar, kChromaFirst))),
        vFirst(vIsFirst),
        isRgb(redIsFirst),
        rows(colour.rows),
        cols(colour.cols) {
    const bool fits = isPacked()
                          ? yuv.channels == 2 && yuv.rows == rows
                          : yuv.channels == 1 && rows % 2 == 0 && yuv.rows == i64{rows} / 2 * 3;
    require(fits && yuv.cols == cols && cols % 2 == 0, "the sizes do not fit the layout");
    require(yuv.depth == Depth::U8 && colour.depth == Depth::U8, "bytes are needed");
  }

  bool isPacked() const { return layout >= kLumaFirst; }

  // The chroma of row `y` in the first or second plane, whose rows lie two to a row of the image.
  auto* planeRow(const auto& yuv, int plane, int y) const {
    const int index = plane * (rows / 2) + y / 2;
    return yuv.template row<u8>(rows + index / 2) + index % 2 * (cols / 2);
  }

  Layout layout;
  bool vFirst;
  bool isRgb;
  int rows;
  int cols;
};

HWY_INLINE Words splat(i16 value) { return hn::Set(Tag<i16>(), value); }

// Sums keep this many fractional bits.
constexpr int kBits = 5;

// A weight for values that were moved up by 7 bits.
consteval i16 weight(f64 value) {
  return static_cast<i16>(value * (256 << kBits) + (value < 0 ? -0.5 : 0.5));
}
HWY_INLINE Words weigh(Words raised, i16 by) { return hn::MulFixedPoint15(raised, splat(by)); }
HWY_INLINE Words lift(Words v) { return hn::ShiftLeft<7>(v); }
HWY_INLINE Words rounding(int offset) { return splat((offset << kBits) + (1 << (kBits - 1))); }

template <bool kWhole>
HWY_INLINE Lanes<kWhole> pairsOf(Lanes<kWhole> pixels) {
  return {pixels.count / 2};
}

template <int kChannels>
void decodeRow(const Format format, const Input src, u8* to, int y) {
  const Tag<u8> d;
  const u8* const from = src.row<u8>(y);
  const bool isPlanar = format.layout == kPlanar;
  const u8* const firstPlane = isPlanar ? format.planeRow(src, 0, y) : nullptr;
  const u8* const secondPlane = isPlanar ? format.planeRow(src, 1, y) : nullptr;
  const u8* const both = format.layout == kSemiPlanar ? src.row<u8>(format.rows + y / 2) : nullptr;
  forEachVector(d, format.cols, [&](size_t x, auto lanes) CV_INLINE {
    Bytes luma;
    Words u;
    Words v;
    if (isPlanar) {
      luma = lanes.load(d, from + x);
      u = pairsOf(lanes).load(Tag<i16>(), firstPlane + x / 2);
      v = pairsOf(lanes).load(Tag<i16>(), secondPlane + x / 2);
    } else {
      Bytes parts[2];
      if (both) {
        parts[0] = lanes.load(d, from + x);
        parts[1] = lanes.load(d, both + x);
      } else {
        lanes.loadPixels(from + 2 * x, parts);
      }
      if (format.layout == kChromaFirst) std::swap(parts[0], parts[1]);
      luma = parts[0];
      u = evenOf(parts[1]);
      v = oddOf(parts[1]);
    }
    if (format.vFirst) std::swap(u, v);
    u = lift(hn::Sub(u, splat(128)));
    v = lift(hn::Sub(v, splat(128)));
    luma = hn::SaturatedSub(luma, hn::Set(d, 16));
    const Words even = hn::Add(weigh(lift(evenOf(luma)), weight(1.164)), rounding(0));
    const Words odd = hn::Add(weigh(lift(oddOf(luma)), weight(1.164)), rounding(0));
    const auto primary = [&](Words chroma) CV_INLINE {
      const auto one = [&](Words light) CV_INLINE {
        return hn::Clamp(hn::ShiftRight<kBits>(hn::Add(light, chroma)), splat(0), splat(255));
      };
      return join(one(even), one(odd));
    };
    Bytes out[kChannels];
    out[0] = primary(weigh(u, weight(2.018)));
    out[1] = primary(hn::Add(weigh(u, weight(-0.391)), weigh(v, weight(-0.813))));
    out[2] = primary(weigh(v, weight(1.596)));
    if constexpr (kChannels == 4) out[3] = hn::Set(d, 255);
    if (format.isRgb) std::swap(out[0], out[2]);
    lanes.storePixels(out, to + x * kChannels);
  });
}

// As in OpenCV, 4:2:2 takes the mean chroma of two pixels, and 4:2:0 that of the first of four.
template <int kChannels>
void encodeRow(const Format format, const u8* from, const Output dst, int y) {
  u8* const to = dst.row<u8>(y);
  const bool hasPlanes = !format.isPacked() && y % 2 == 0;
  u8* const firstPlane = hasPlanes ? format.planeRow(dst, 0, y) : nullptr;
  u8* const secondPlane = hasPlanes ? format.planeRow(dst, 1, y) : nullptr;
  forEachVector(Tag<u8>(), format.cols, [&](size_t x, auto lanes) CV_INLINE {
    Bytes in[kChannels];
    lanes.loadPixels(from + x * kChannels, in);
    if (format.isRgb) std::swap(in[0], in[2]);
    Words even[3];
    Words odd[3];
    unrolled<3>([&](size_t c) CV_INLINE {
      even[c] = lift(evenOf(in[c]));
      odd[c] = lift(oddOf(in[c]));
    });
    const auto mix = [](const Words(&bgr)[3], i16 blue, i16 green, i16 red, int offset) CV_INLINE {
      const Words two = hn::Add(weigh(bgr[0], blue), weigh(bgr[1], green));
      return hn::ShiftRight<kBits>(hn::Add(two, hn::Add(weigh(bgr[2], red), rounding(offset))));
    };
    const auto lumaOf = [&](const Words(&bgr)[3]) CV_INLINE {
      return mix(bgr, weight(0.098), weight(0.504), weight(0.257), 16);
    };
    const Bytes luma = join(lumaOf(even), lumaOf(odd));
    if (format.isPacked()) {
      unrolled<3>([&](size_t c) CV_INLINE {
        even[c] = hn::Add(hn::ShiftRight<1>(even[c]), hn::ShiftRight<1>(odd[c]));
      });
    } else {
      lanes.store(luma, to + x);
      if (!hasPlanes) return;
    }
    Words u = mix(even, weight(0.439), weight(-0.291), weight(-0.148), 128);
    Words v = mix(even, weight(-0.071), weight(-0.368), weight(0.439), 128);
    if (format.vFirst) std::swap(u, v);
    if (hasPlanes) {
      pairsOf(lanes).store(u, firstPlane + x / 2);
      pairsOf(lanes).store(v, secondPlane + x / 2);
    } else {
      Bytes parts[] = {luma, join(u, v)};
      if (format.layout == kChromaFirst) std::swap(parts[0], parts[1]);
      lanes.storePixels(parts, to + 2 * x);
    }
  });
}

void decodeYuv(Input src, Output dst, bool isRgb, int layout, bool vFirst) {
  const Format format(src, dst, layout, vFirst, isRgb);
  require(dst.channels == 3 || dst.channels == 4, "dst must have three or four channels");
  const auto decode = dst.channels == 3 ? decodeRow<3> : decodeRow<4>;
  parallelFor(format.rows, 8.0 * format.cols, [&](int begin, int end) {
    for (int y = begin; y < end; y++) decode(format, src, dst.row<u8>(y), y);
  });
}

void encodeYuv(Input src, Output dst, bool isRgb, int layout, bool vFirst) {
  const Format format(dst, src, layout, vFirst, isRgb);
  require(format.layout != kSemiPlanar, "this layout is not written");
  require(src.channels == 3 || src.channels == 4, "src must have three or four channels");
  const auto encode = src.channels == 3 ? encodeRow<3> : encodeRow<4>;
  parallelFor(format.rows, 8.0 * format.cols, [&](int begin, int end) {
    for (int y = begin; y < end; y++) encode(format, src.row<u8>(y), dst, y);
  });
}

CV_KERNEL(decodeYuv);
CV_KERNEL(encodeYuv);

}  // namespace
}  // namespace cv::colour
