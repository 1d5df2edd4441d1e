// Converts between the forms of remap's maps.
#include "imgproc/warp/positions.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

using Floats = hn::Vec<Tag<f32>>;

// Writes the points that `pointAt(i, lanes, point)` gives, to two maps or to one of pairs.
void storeFloats(Span span, const Output& first, const Output& second, auto&& pointAt) {
  f32* const xs = first.row<f32>(span.y) + size_t{1} * span.x * first.channels;
  f32* const ys = second.empty() ? nullptr : second.row<f32>(span.y) + span.x;
  forEachVector(Tag<f32>(), span.count, [&](size_t i, auto lanes) CV_INLINE {
    Floats point[2];
    pointAt(i, lanes, point);
    if (!ys) return lanes.storePixels(point, xs + 2 * i);
    lanes.store(point[0], xs + i);
    lanes.store(point[1], ys + i);
  });
}

void storeFixed(Span span, const Positions& positions, int bits, const Output& first,
                const Output& second) {
  const Tag<i32> d;
  const auto subpixel = hn::Set(d, kSubpixels - 1);
  forEachVector(d, span.count, [&](size_t i, auto lanes) CV_INLINE {
    const auto x = hn::Load(d, positions.x + i);
    const auto y = hn::Load(d, positions.y + i);
    const hn::Vec<Tag<i32>> whole[] = {hn::ShiftRightSame(x, bits), hn::ShiftRightSame(y, bits)};
    lanes.storePixels(whole, first.row<i16>(span.y) + 2 * (span.x + i));
    if (second.empty()) return;
    const auto fractions =
        hn::Or(hn::And(x, subpixel), hn::ShiftLeft<kSubpixelBits>(hn::And(y, subpixel)));
    lanes.store(fractions, second.row<u16>(span.y) + span.x + i);
  });
}

// A fixed-point `dst1` without a `dst2` is rounded to whole pixels.
void convertMaps(Input map1, Input map2, Output dst1, Output dst2) {
  const MapPositions source(map1, map2);
  const bool paired = sameSize(dst1, dst2);
  require(sameSize(map1, dst1), "the sizes differ");
  require(dst1.is<f32>(1)   ? paired && dst2.is<f32>(1)
          : dst1.is<i16>(2) ? dst2.empty() || (paired && dst2.is<u16>(1))
                            : dst1.is<f32>(2) && dst2.empty(),
          "the results are not maps");
  const Tag<f32> d;
  const auto convertSpan = [&](Span span) {
    if (map1.depth == Depth::F32 && dst1.depth == Depth::F32) {
      return storeFloats(span, dst1, dst2, [&](size_t i, auto lanes, Floats(&point)[2]) CV_INLINE {
        const size_t x = span.x + i;
        if (map1.channels == 2) return lanes.loadPixels(map1.row<f32>(span.y) + 2 * x, point);
        point[0] = lanes.load(d, map1.row<f32>(span.y) + x);
        point[1] = lanes.load(d, map2.row<f32>(span.y) + x);
      });
    }
    const int bits = dst1.depth == Depth::I16 && dst2.empty() ? 0 : kSubpixelBits;
    Positions positions;
    source.locate(span, bits, positions);
    if (dst1.depth == Depth::I16) return storeFixed(span, positions, bits, dst1, dst2);
    storeFloats(span, dst1, dst2, [&](size_t i, auto lanes, Floats(&point)[2]) CV_INLINE {
      point[0] = hn::Mul(lanes.load(d, positions.x + i), hn::Set(d, 1.0f / kSubpixels));
      point[1] = hn::Mul(lanes.load(d, positions.y + i), hn::Set(d, 1.0f / kSubpixels));
    });
  };
  parallelFor(dst1.rows, 16.0 * dst1.cols, [&](int begin, int end) {
    for (int y = begin; y < end; y++) {
      for (int x = 0, count; x < dst1.cols; x += count) {
        count = std::min(Span::kLongest, dst1.cols - x);
        convertSpan({x, y, count});
      }
    }
  });
}

CV_KERNEL(convertMaps);

}  // namespace
}  // namespace cv
