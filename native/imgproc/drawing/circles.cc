// Circles, row by row, so that the cost follows the image and not the radius.
#include "imgproc/drawing/canvas.h"
#include "runtime/kernel.h"

namespace cv::drawing {
namespace {

// On average, the pixels nearest to a circle lie within this distance of it.
constexpr f64 kHalfPixel = 0.45;

struct Circles {
  Canvas canvas;
  Point centre;

  Span rows(f64 radius) const {
    return Interval{centre.y, centre.y}.grown(radius).pixels(canvas.rows);
  }
  Span disc(f64 radius, int y) const { return chord(centre, radius, y).pixels(canvas.cols); }

  // Paints what is within `outer` of the centre, and not within `inner`.
  void ring(f64 inner, f64 outer) const {
    const auto [first, last] = rows(outer);
    for (int y = first; y <= last; y++) {
      forEachSide(disc(outer, y), disc(inner, y), [&](Span span) { canvas.fill(y, span); });
    }
  }

  // The same, fading out over one more pixel on each side.
  void softRing(f64 inner, f64 outer) const {
    const auto [first, last] = rows(outer + 1);
    for (int y = first; y <= last; y++) {
      const auto fade = [&](Span fringe) {
        for (int x = fringe.first; x <= fringe.last; x++) {
          const Point offset{x - centre.x, y - centre.y};
          const f64 distance = std::sqrt(offset.x * offset.x + offset.y * offset.y);
          canvas.blend(x, y, Canvas::coverage(1 - std::max(distance - outer, inner - distance)));
        }
      };
      if (inner == outer) {
        forEachSide(disc(outer + 1, y), disc(inner - 1, y), fade);
        continue;
      }
      const Span solid = disc(outer, y);
      const Span hollow = disc(inner, y);
      forEachSide(disc(outer + 1, y), solid, fade);
      forEachSide(solid, hollow, [&](Span span) { canvas.fill(y, span); });
      forEachSide(hollow, disc(inner - 1, y), fade);
    }
  }

  // Paints the pixels of a disc that have a neighbour outside it.
  void rim(f64 radius, bool fourConnected) const {
    const auto [first, last] = rows(radius);
    Interval above = chord(centre, radius, first - 1.0);
    Interval here = chord(centre, radius, first);
    for (int y = first; y <= last; y++) {
      const Interval below = chord(centre, radius, y + 1.0);
      const Interval inside = here.grown(-1) & (above & below).grown(fourConnected ? -1 : 0);
      forEachSide(here.pixels(canvas.cols), inside.pixels(canvas.cols),
                  [&](Span span) { canvas.fill(y, span); });
      above = std::exchange(here, below);
    }
  }
};

// A negative thickness fills it.
void drawCircle(InOut image, f64 x, f64 y, f64 radius, Numbers colour, int thickness,
                int lineType) {
  const Scratch<u8> pattern = patternOf(image, colour);
  const Circles circles{Canvas(image, pattern), {checkedCoordinate(x), checkedCoordinate(y)}};
  checkedCoordinate(radius);
  const int reach = reachOf(thickness);
  const f64 inner = thickness < 0 ? -1 : radius - reach;
  if (lineType == kAntialiased) return circles.softRing(inner, radius + reach);
  if (reach > 0) return circles.ring(inner - kHalfPixel, radius + reach + kHalfPixel);
  // OpenCV's plain circle holds the pixels within the radius. Its others hold those nearest to it.
  const bool isPlain =
      lineType == kEightConnected && circles.centre.whole() && radius == std::floor(radius);
  const f64 outer = isPlain ? radius : std::max(radius + kHalfPixel, std::sqrt(0.5));
  if (thickness < 0) circles.ring(inner, outer);
  else circles.rim(outer, lineType == kFourConnected);
}

CV_KERNEL(drawCircle);

}  // namespace
}  // namespace cv::drawing
