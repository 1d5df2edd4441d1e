// Where in the source each pixel of a warp comes from.
#pragma once

#include "runtime/matrix.h"
#include "runtime/simd.h"

namespace cv {

// Interpolating warps place their samples to 1/32 of a pixel, as OpenCV's fixed-point maps do.
constexpr int kSubpixelBits = 5;
constexpr int kSubpixels = 1 << kSubpixelBits;

// Positions saturate here, which is outside any image that may be warped.
constexpr i32 kFarthest = 1 << 30;

// A run of pixels in one row of the output.
struct Span {
  static constexpr int kLongest = 256;

  int x;
  int y;
  int count;
};

// The source positions of a span, in fixed point. Whole vectors may be written past its count.
struct Positions {
  alignas(64) i32 x[Span::kLongest];
  alignas(64) i32 y[Span::kLongest];
};

class PositionSource {
 public:
  // Gives positions with `bits` bits of fraction: 0 or kSubpixelBits.
  virtual void locate(Span span, int bits, Positions& positions) const = 0;

 protected:
  ~PositionSource() = default;
};

// Positions read from maps: two of floats, one of pairs of floats, or one of pairs of 16-bit whole
// pixels with an optional second of fractions, 32 × y + x.
class MapPositions final : public PositionSource {
 public:
  MapPositions(const Input& first, const Input& second) : first_(first), second_(second) {
    const bool paired = sameSize(first, second) && second.channels == 1;
    require(first.is<f32>(1)   ? paired && second.depth == Depth::F32
            : first.is<i16>(2) ? second.empty() || (paired && sizeOf(second.depth) == 2)
                               : first.is<f32>(2),
            "these are not maps");
  }

  void locate(Span span, int bits, Positions& positions) const override {
    if (first_.depth == Depth::F32) fromFloats(span, bits, positions);
    else fromFixed(span, bits, positions);
  }

 private:
  void fromFloats(Span span, int bits, Positions& positions) const {
    const Tag<f32> d;
    const auto unit = hn::Set(d, 1 << bits);
    const auto limit = hn::Set(d, kFarthest);
    const auto store = [&](auto coordinate, i32* to) CV_INLINE {
      const auto scaled = hn::Mul(coordinate, unit);
      const auto above =
          hn::IfThenElse(hn::Gt(scaled, hn::Neg(limit)), scaled, hn::Neg(limit));  // NaN too
      hn::Store(hn::NearestInt(hn::Min(above, limit)), Tag<i32>(), to);
    };
    const bool interleaved = first_.channels == 2;
    const f32* const xs = first_.row<f32>(span.y) + size_t{1} * span.x * first_.channels;
    const f32* const ys = interleaved ? nullptr : second_.row<f32>(span.y) + span.x;
    forEachVector(d, span.count, [&](size_t i, auto lanes) CV_INLINE {
      hn::Vec<decltype(d)> point[2];
      if (interleaved) {
        lanes.loadPixels(xs + 2 * i, point);
      } else {
        point[0] = lanes.load(d, xs + i);
        point[1] = lanes.load(d, ys + i);
      }
      store(point[0], positions.x + i);
      store(point[1], positions.y + i);
    });
  }

  void fromFixed(Span span, int bits, Positions& positions) const {
    const Tag<i32> d;
    const int dropped = kSubpixelBits - bits;
    const auto half = hn::Set(d, (1 << dropped) / 2);
    const auto store = [&](auto whole, auto fraction, i32* to) CV_INLINE {
      const auto fine = hn::Or(hn::ShiftLeft<kSubpixelBits>(whole),
                               hn::And(fraction, hn::Set(d, kSubpixels - 1)));
      hn::Store(hn::ShiftRightSame(hn::Add(fine, half), dropped), d, to);
    };
    const i16* const wholes = first_.row<i16>(span.y) + size_t{2} * span.x;
    const u16* const fractions = second_.empty() ? nullptr : second_.row<u16>(span.y) + span.x;
    forEachVector(d, span.count, [&](size_t i, auto lanes) CV_INLINE {
      hn::Vec<decltype(d)> point[2];
      lanes.loadPixels(wholes + 2 * i, point);
      const auto both = fractions ? lanes.load(d, fractions + i) : hn::Zero(d);
      store(point[0], both, positions.x + i);
      store(point[1], hn::ShiftRight<kSubpixelBits>(both), positions.y + i);
    });
  }

  Input first_;
  Input second_;
};

}  // namespace cv
