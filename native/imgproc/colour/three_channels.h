// What the colour spaces of three full channels share: the loops around their formulas.
#pragma once

#include "imgproc/channels/shuffle.h"
#include "imgproc/colour/byte_pixels.h"

namespace cv::colour {

using Floats = hn::Vec<Tag<f32>>;

HWY_INLINE Floats splat(f32 value) { return hn::Set(Tag<f32>(), value); }

// The channels of a vector of pixels. Blue, green and red come in that order.
struct Triple {
  Floats first;
  Floats second;
  Floats third;
};

using Matrix3 = std::array<f32, 9>;

HWY_INLINE Triple multiply(const Matrix3& matrix, Triple v) {
  const auto row = [&](size_t i) CV_INLINE {
    const Floats two =
        hn::MulAdd(v.second, splat(matrix[i + 1]), hn::Mul(v.first, splat(matrix[i])));
    return hn::MulAdd(v.third, splat(matrix[i + 2]), two);
  };
  return {row(0), row(3), row(6)};
}

// Scales and then offsets each channel.
struct Scaling {
  f32 scale[3];
  f32 offset[3] = {};

  HWY_INLINE Triple operator()(Triple v) const {
    const auto one = [&](Floats x, int c)
                         CV_INLINE { return hn::MulAdd(x, splat(scale[c]), splat(offset[c])); };
    return {one(v.first, 0), one(v.second, 1), one(v.third, 2)};
  }

  Scaling inverse() const {
    Scaling result{};
    for (int c = 0; c < 3; c++) {
      result.scale[c] = 1 / scale[c];
      result.offset[c] = -offset[c] / scale[c];
    }
    return result;
  }
};

constexpr Scaling kUnitToByte{{255, 255, 255}};

// One call's images. `isRgb` describes the one in red, green and blue: `dst` if `toRgb`.
struct Job {
  Job(Input source, Output target, bool isRgb, bool toRgb)
      : src(source), dst(target), srcIsRgb(isRgb && !toRgb), dstIsRgb(isRgb && toRgb) {
    const int colours = toRgb ? dst.channels : src.channels;
    const int others = toRgb ? src.channels : dst.channels;
    require(sameSize(src, dst) && src.depth == dst.depth, "the sizes or depths differ");
    require(others == 3 && (colours == 3 || colours == 4), "three channels are needed");
  }

  // Calls `convert(from, to, pixels)` all over. Wide pixels reach it without their alpha.
  template <class Convert>
  void run(f64 workPerPixel, const Convert& convert) const {
    runErased(workPerPixel, &convert, [](const void* self, const u8* from, u8* to, size_t count) {
      (*static_cast<const Convert*>(self))(from, to, count);
    });
  }

  // Applies `formula`, from Triple to Triple, to an image of T.
  template <class T>
  void mapWide(f64 workPerPixel, const auto& formula) const {
    require(src.depth == depthOf<T>(), "the depth is not supported");
    run(workPerPixel, [&](const u8* from, u8* to, size_t count) {
      const auto apply = formula;
      const bool swapsIn = srcIsRgb;
      const bool swapsOut = dstIsRgb;
      forEachVector(Tag<f32>(), count, [&](size_t i, auto lanes) CV_INLINE {
        Floats in[3];
        lanes.loadPixels(reinterpret_cast<const T*>(from) + 3 * i, in);
        if (swapsIn) std::swap(in[0], in[2]);
        const Triple result = apply(Triple{in[0], in[1], in[2]});
        Floats out[] = {result.first, result.second, result.third};
        if (swapsOut) std::swap(out[0], out[2]);
        lanes.storePixels(out, reinterpret_cast<T*>(to) + 3 * i);
      });
    });
  }

  // Applies `formula`, from Pixels to Pixels, to an 8-bit image.
  void mapPixels(f64 workPerPixel, const auto& formula) const {
    const BytePixels layout(src, srcIsRgb, dst, dstIsRgb, true);
    run(workPerPixel, [&](const u8* from, u8* to, size_t count) {
      const auto apply = formula;  // a copy cannot alias the image, so it stays in registers
      layout.map(from, to, count, apply);
    });
  }

  // Applies a formula on floats to an image of floats, or to one of bytes through the scalings.
  void mapBytesOrFloats(f64 workPerPixel, Scaling fromBytes, const auto& formula,
                        Scaling toBytes) const {
    if (src.depth != Depth::U8) return mapWide<f32>(workPerPixel, formula);
    mapPixels(workPerPixel, [=](Pixels pixels) CV_INLINE {
      const auto widen = [](Pixels bytes) CV_INLINE { return hn::ConvertTo(Tag<f32>(), bytes); };
      const auto narrow = [](Floats x) CV_INLINE { return clampToByte(roundSmall(x)); };
      const Triple in{widen(byteOf<0>(pixels)), widen(byteOf<1>(pixels)), widen(byteOf<2>(pixels))};
      const Triple out = toBytes(formula(fromBytes(in)));
      return joinBytes(narrow(out.first), narrow(out.second), narrow(out.third));
    });
  }

  Input src;
  Output dst;
  bool srcIsRgb;
  bool dstIsRgb;

 private:
  using Erased = void (*)(const void* self, const u8* from, u8* to, size_t count);
  void runErased(f64 workPerPixel, const void* self, Erased convert) const;
};

}  // namespace cv::colour
