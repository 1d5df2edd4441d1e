// Strokes and fills made of straight segments.
#include "imgproc/drawing/canvas.h"
#include "imgproc/drawing/sweep.h"
#include "imgproc/drawing/thin_lines.h"
#include "runtime/kernel.h"

namespace cv::drawing {
namespace {

using Segments = std::span<const Segment>;

Segment segmentAt(const f64* values, Point origin) {
  const auto point = [&](const f64* at) {
    return Point{checkedCoordinate(at[0] - origin.x), checkedCoordinate(at[1] - origin.y)};
  };
  return {point(values), point(values + 2)};
}

std::vector<Segment> readSegments(const Input& list, Point origin) {
  require(list.is<f64>(1) && list.cols == 4, "each segment must be a row of four doubles");
  std::vector<Segment> segments(list.rows);
  for (int i = 0; i < list.rows; i++) segments[i] = segmentAt(list.row<f64>(i), origin);
  return segments;
}

void strokeThin(const Canvas canvas, Segment segment, int lineType) {
  Segment visible = segment.rounded();
  if (!clip(visible, canvas.cols, canvas.rows)) return;
  walk(visible, lineType == kFourConnected, true,
       [&](int x, int y) CV_INLINE { canvas.put(x, y); });
}

void strokeThick(const Canvas canvas, Segment segment, int reach) {
  const Capsule capsule(segment);
  // The band takes in the pixels nearest to its sides, as if thin lines ran along them.
  const f64 bandRadius = reach + 0.499 * capsule.pixelPitch();
  const f64 endRadius = segment.whole() ? reach : bandRadius;
  const Span rows = capsule.rows(bandRadius).pixels(canvas.rows);
  for (int y = rows.first; y <= rows.last; y++) {
    canvas.fill(y, capsule.chord(y, bandRadius, endRadius).pixels(canvas.cols));
  }
}

// An anti-aliased segment: solid within `reach` of it, and fading out over one more pixel.
struct SoftStroke {
  SoftStroke(const Canvas& canvas, Segment segment, int solidReach)
      : capsule(segment), reach(solidReach), rows(capsule.rows(reach + 1).pixels(canvas.rows)) {}

  // Paints the solid part of a row, and calls `visit(x, coverage)` on the rest.
  HWY_INLINE void paintRow(const Canvas& canvas, int y, auto&& visit) {
    const auto paint = [&](auto chord, auto distance) CV_INLINE {
      touched = chord(reach + 1).pixels(canvas.cols);
      const Span solid = reach > 0 ? chord(reach).pixels(canvas.cols) : Span{};
      canvas.fill(y, solid);
      forEachSide(touched, solid, [&](Span fringe) CV_INLINE {
        for (int x = fringe.first; x <= fringe.last; x++) {
          visit(x, Canvas::coverage(reach + 1 - distance(x)));
        }
      });
    };
    if (capsule.clearsEnds(y, reach + 1)) {
      const Crossing crossing = capsule.crossing(y);
      paint([=](f64 radius) { return crossing.chord(radius); },
            [=](f64 x) { return crossing.distance(x); });
    } else {
      paint([&](f64 radius) { return capsule.chord(y, radius, radius); },
            [&](f64 x) { return capsule.distance(x, y); });
    }
  }

  Capsule capsule;
  f64 reach;
  Span rows;
  Span touched;  // in the latest row
};

void strokeSoft(const Canvas canvas, Segment segment, int reach) {
  SoftStroke stroke(canvas, segment, reach);
  for (int y = stroke.rows.first; y <= stroke.rows.last; y++) {
    stroke.paintRow(canvas, y, [&](int x, auto covered) CV_INLINE { canvas.blend(x, y, covered); });
  }
}

// Each pixel is blended once, by the segment that covers most of it, so joints leave no beads.
void strokeSoftTogether(const Canvas& canvas, Segments segments, int reach) {
  std::vector<SoftStroke> strokes;
  strokes.reserve(segments.size());
  for (const Segment& segment : segments) strokes.emplace_back(canvas, segment, reach);
  const Scratch<Canvas::Coverage> most(canvas.cols, 0);
  sweep(strokes, [&](int y, const std::vector<SoftStroke*>& active) {
    for (SoftStroke* stroke : active) {
      stroke->paintRow(
          canvas, y, [&](int x, auto covered) CV_INLINE { most[x] = std::max(most[x], covered); });
    }
    for (const SoftStroke* stroke : active) {
      for (int x = stroke->touched.first; x <= stroke->touched.last; x++) {
        if (most[x] > 0) canvas.blend(x, y, std::exchange(most[x], 0));
      }
    }
  });
}

void stroke(const Canvas& canvas, Segments segments, int thickness, int lineType) {
  const int reach = reachOf(thickness);
  if (lineType == kAntialiased && segments.size() > 1) {
    return strokeSoftTogether(canvas, segments, reach);
  }
  for (const Segment& segment : segments) {
    if (lineType == kAntialiased) strokeSoft(canvas, segment, reach);
    else if (reach > 0) strokeThick(canvas, segment, reach);
    else strokeThin(canvas, segment, lineType);
  }
}

// A side of a polygon. It crosses the row of its top end, and not that of its bottom end.
struct Edge {
  Edge(Point a, Point b, int imageRows)
      : top(a.y < b.y ? a : b),
        rows(Interval{top.y, std::ceil(std::max(a.y, b.y)) - 1}.pixels(imageRows)),
        slope(std::abs(b.y - a.y) > 1e-100 ? (b.x - a.x) / (b.y - a.y) : 0) {}

  Point top;
  Span rows;
  f64 slope;
  f64 x = 0;  // in the latest row
};

// Paints the pixels whose centres the segments enclose, by the even-odd rule.
void fillInside(const Canvas& canvas, Segments segments, int lineType) {
  std::vector<Edge> edges;
  edges.reserve(segments.size());
  const auto add = [&](Point a, Point b) {
    if (a.y != b.y) edges.emplace_back(a, b, canvas.rows);
  };
  for (const Segment& segment : segments) {
    // Clipping moves a thin line a little. The inside must follow, or a gap would open.
    Segment visible = segment;
    const bool isClipped = lineType != kAntialiased && segment.whole();
    if (isClipped && !clip(visible, canvas.cols, canvas.rows)) visible = segment;
    add(segment.from, visible.from);
    add(visible.from, visible.to);
    add(visible.to, segment.to);
  }
  sweep(edges, [&](int y, std::vector<Edge*>& active) {
    for (Edge* edge : active) edge->x = edge->top.x + (y - edge->top.y) * edge->slope;
    const auto leftOf = [](const Edge* a, const Edge* b) { return a->x < b->x; };
    if (!std::is_sorted(active.begin(), active.end(), leftOf)) {
      std::sort(active.begin(), active.end(), leftOf);
    }
    for (size_t i = 0; i + 1 < active.size(); i += 2) {
      canvas.fill(y, Interval{active[i]->x, active[i + 1]->x}.pixels(canvas.cols));
    }
  });
}

void fillPolygons(const Canvas& canvas, std::span<Segment> segments, int lineType) {
  if (lineType == kFourConnected) {
    for (Segment& segment : segments) segment = segment.rounded();
  }
  fillInside(canvas, segments, lineType);
  if (lineType == kAntialiased) return strokeSoftTogether(canvas, segments, 0);
  for (const Segment& segment : segments) {
    if (segment.whole()) strokeThin(canvas, segment, lineType);
    else walkExactly(segment, canvas.cols, canvas.rows, [&](int x, int y) { canvas.put(x, y); });
  }
}

// In these kernels, `left` and `top` are the coordinates of the image's first pixel.

void drawSegment(InOut image, f64 left, f64 top, Numbers ends, Numbers colour, int thickness,
                 int lineType) {
  require(ends.size() == 4, "a segment has four coordinates");
  const Segment segment = segmentAt(ends.data(), {left, top});
  stroke(Canvas(image, patternOf(image, colour)), {&segment, 1}, thickness, lineType);
}

// A negative thickness fills the polygons that the segments form, outline included.
void drawSegments(InOut image, f64 left, f64 top, Input list, Numbers colour, int thickness,
                  int lineType) {
  const Scratch<u8> pattern = patternOf(image, colour);
  const Canvas canvas(image, pattern);
  std::vector<Segment> segments = readSegments(list, {left, top});
  if (thickness < 0) fillPolygons(canvas, segments, lineType);
  else stroke(canvas, segments, thickness, lineType);
}

Segment wholeSegment(Numbers ends) {
  require(ends.size() == 4, "a segment has four coordinates");
  return segmentAt(ends.data(), {0, 0}).rounded();
}

// The ends of the part of a segment that is inside an image, if any is.
std::vector<f64> clipSegment(int cols, int rows, Numbers ends) {
  Segment segment = wholeSegment(ends);
  if (!clip(segment, cols, rows)) return {};
  return {segment.from.x, segment.from.y, segment.to.x, segment.to.y};
}

// The x and y of each pixel of a thin line.
std::vector<i32> segmentPixels(int cols, int rows, Numbers ends, int lineType, bool leftToRight) {
  Segment segment = wholeSegment(ends);
  std::vector<i32> pixels;
  if (!clip(segment, cols, rows)) return pixels;
  walk(segment, lineType == kFourConnected, leftToRight, [&](int x, int y) {
    pixels.push_back(x);
    pixels.push_back(y);
  });
  return pixels;
}

CV_KERNEL(drawSegment);
CV_KERNEL(drawSegments);
CV_KERNEL(clipSegment);
CV_KERNEL(segmentPixels);

}  // namespace
}  // namespace cv::drawing
