// Lengths, areas, bounds and tests that take one pass over a shape.
#include "imgproc/contours/bit_image.h"
#include "imgproc/shapes/points.h"
#include "runtime/kernel.h"

namespace cv::shapes {
namespace {

f64 arcLength(Input points, bool closed) {
  if (points.empty()) return 0;
  return sumOver<1>(points, points.total() - !closed, {}, [](const Stretch& edge) CV_INLINE {
    const V dx = edge.after(0) - edge.at(0);
    const V dy = edge.after(1) - edge.at(1);
    return std::array{hn::Sqrt(dx * dx + dy * dy)};
  })[0];
}

// The shoelace formula, about the first point so that a distant shape keeps its precision.
f64 signedArea(Input points) {
  if (points.empty()) return 0;
  const auto twiceTriangle = [](const Stretch& edge) CV_INLINE {
    return std::array{edge.at(0) * edge.after(1) - edge.after(0) * edge.at(1)};
  };
  return sumOver<1>(points, points.total(), pointAt(points, 0), twiceTriangle)[0] / 2;
}

// Reports the least x and y, then the greatest.
void pointBounds(Input points, Output results) {
  const D d;
  const Position first = pointAt(points, 0);
  V least[2] = {hn::Set(d, first[0]), hn::Set(d, first[1])};
  V most[2] = {least[0], least[1]};
  forEachStretch(points, points.total(), {}, [&](const Stretch& stretch) CV_INLINE {
    unrolled<2>([&](int axis) CV_INLINE {
      const V value = hn::IfThenElse(stretch.isValid, stretch.at(axis), hn::Set(d, first[axis]));
      least[axis] = hn::Min(least[axis], value);
      most[axis] = hn::Max(most[axis], value);
    });
  });
  report(results, {hn::ReduceMin(d, least[0]), hn::ReduceMin(d, least[1]),
                   hn::ReduceMax(d, most[0]), hn::ReduceMax(d, most[1])});
}

// The same for the pixels that are not zero. If there are none, the greatest are -1.
void pixelBounds(Input image, Output results) {
  require(image.is<u8>(1), "the image must be CV_8UC1");
  const auto isBlank = [&](int y, int begin, int end) {
    const Tag<u8> d;
    auto any = hn::Zero(d);
    const u8* const from = image.row<u8>(y) + begin;
    forEachVector(d, end - begin, [&](size_t x, auto lanes) CV_INLINE {
      any = hn::Or(any, lanes.load(d, from + x));
    });
    return hn::AllTrue(d, hn::Eq(any, hn::Zero(d)));
  };
  int top = 0, bottom = image.rows - 1;
  while (top <= bottom && isBlank(top, 0, image.cols)) top++;
  if (top > bottom) return report(results, {0, 0, -1, -1});
  while (bottom > top && isBlank(bottom, 0, image.cols)) bottom--;
  // Only what lies outside the bounds so far can widen them.
  int left = image.cols - 1, right = 0;
  for (int y = top; y <= bottom; y++) {
    const u8* const row = image.row<u8>(y);
    for (int x = 0; x < left && !isBlank(y, x, left); x += kWordBits) {
      const u64 bits = nonZeroBits(row + x, std::min(kWordBits, left - x));
      if (bits != 0) left = x + std::countr_zero(bits);
    }
    for (int end = image.cols; end > right + 1 && !isBlank(y, right + 1, end); end -= kWordBits) {
      const int x = std::max(end - kWordBits, right + 1);
      const u64 bits = nonZeroBits(row + x, end - x);
      if (bits != 0) right = x + 63 - std::countl_zero(bits);
    }
  }
  report(results, {f64(left), f64(top), f64(right), f64(bottom)});
}

// Positive inside, negative outside and 0 on an edge; its size is the distance, or else 1.
f64 pointPolygonTest(Input points, f64 x, f64 y, bool measures) {
  const D d;
  const V zero = hn::Zero(d);
  V nearest = hn::Inf(d);
  size_t crossings = 0;
  bool isOnEdge = false;
  forEachStretch(points, points.total(), {x, y, 0}, [&](const Stretch& edge) CV_INLINE {
    const V x0 = edge.at(0), y0 = edge.at(1), x1 = edge.after(0), y1 = edge.after(1);
    const V dx = x1 - x0, dy = y1 - y0;
    const V cross = x0 * y1 - x1 * y0;
    const Mask straddles = hn::And(edge.isValid, hn::Xor(y0 > zero, y1 > zero));
    crossings += hn::CountTrue(d, hn::And(straddles, hn::Xor(cross > zero, dy < zero)));
    const Mask touches = hn::And(cross == zero, hn::Le(x0 * x1 + y0 * y1, zero));
    isOnEdge |= !hn::AllFalse(d, hn::And(edge.isValid, touches));
    if (!measures) return;
    const Mask isBeside = hn::And(x0 * dx + y0 * dy<zero, x1 * dx + y1 * dy> zero);
    const V square =
        hn::IfThenElse(isBeside, cross * cross / (dx * dx + dy * dy), x0 * x0 + y0 * y0);
    nearest = hn::Min(nearest, hn::IfThenElse(edge.isValid, square, hn::Inf(d)));
  });
  if (isOnEdge) return 0;
  const f64 size = measures ? std::sqrt(hn::ReduceMin(d, nearest)) : 1;
  return crossings % 2 ? size : -size;
}

// Whether every corner turns the same way, and all of them add up to one full turn.
int isConvex(Input points) {
  const size_t count = points.total();
  if (count < 3) return false;
  Position from = pointAt(points, count - 2);
  Position corner = pointAt(points, count - 1);
  int ways = 0;
  int laps = 0;
  // Most contours fail within a few corners, so they are read one at a time.
  for (size_t i = 0; i < count; i++) {
    const Position to = pointAt(points, i);

    const f64 turn =
        (corner[0] - from[0]) * (to[1] - corner[1]) - (corner[1] - from[1]) * (to[0] - corner[0]);
    require(std::isfinite(turn), "a coordinate is not finite");
    ways |= turn > 0 ? 1 : turn < 0 ? 2 : 3;
    if (ways == 3) return false;
    laps += corner < from && corner < to;
    from = std::exchange(corner, to);
  }
  return laps == 1;
}

CV_KERNEL(arcLength);
CV_KERNEL(signedArea);
CV_KERNEL(pointBounds);
CV_KERNEL(pixelBounds);
CV_KERNEL(pointPolygonTest);
CV_KERNEL(isConvex);

}  // namespace
}  // namespace cv::shapes
