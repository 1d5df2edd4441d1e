// Douglas and Peucker, "Algorithms for the reduction of the number of points required to represent
// a digitized line or its caricature", 1973.
#include "imgproc/shapes/points.h"
#include "runtime/kernel.h"

namespace cv::shapes {
namespace {

// Among the points from `begin` up to `end`, the farthest from the segment between two others, with
// the square of its distance.
Farthest farthestFromSegment(const Polygon& curve, size_t from, size_t to, size_t begin,
                             size_t end) {
  const D d;
  const f64 dx = curve.x[to] - curve.x[from];
  const f64 dy = curve.y[to] - curve.y[from];
  const f64 square = dx * dx + dy * dy;
  const V alongX = hn::Set(d, square > 0 ? dx : 1);
  const V alongY = hn::Set(d, dy);
  // Nothing is divided until the end, so points that are equally far compare as equal.
  const Farthest found = curve.farthest(begin, end, [&](V atX, V atY) CV_INLINE {
    const V x = atX - hn::Set(d, curve.x[from]);
    const V y = atY - hn::Set(d, curve.y[from]);
    const V along = x * alongX + y * alongY;
    const V beyond = along - hn::Clamp(along, hn::Zero(d), hn::Set(d, square));
    const V aside = y * alongX - x * alongY;
    return aside * aside + beyond * beyond;
  });
  return {found.index, found.distance / (square > 0 ? square : 1)};
}

// Adds the points that stay, from `from` up to and not including `last`.
void subdivide(const Polygon& curve, size_t from, size_t last, f64 tolerance,
               std::vector<i32>& kept) {
  // A spiral or a zigzag would lose one point with each pass over the rest. Once the passes have
  // cost this much, stretches are cut in their middle half.
  i64 budget = 64 * i64(last - from) + (1 << 22);
  std::vector<size_t> ends{last};
  while (!ends.empty()) {
    const size_t to = ends.back();
    const Farthest found = farthestFromSegment(curve, from, to, from + 1, to);
    if (!(found.distance > tolerance)) {
      kept.push_back(std::exchange(from, to));
      ends.pop_back();
      continue;
    }
    budget -= to - from;
    const size_t quarter = (to - from) / 4;
    const bool isLopsided = found.index < from + quarter || found.index > to - quarter;
    ends.push_back(budget < 0 && isLopsided && to - from > 256
                       ? farthestFromSegment(curve, from, to, from + quarter, to - quarter).index
                       : found.index);
  }
}

// Drops a corner that is nearly on the slanted line between its neighbours, as OpenCV does.
void dropFlatCorners(const Polygon& curve, f64 tolerance, bool closed, std::vector<i32>& corners) {
  const size_t count = corners.size();
  size_t kept = !closed;
  size_t remaining = count;
  i32 before = closed ? corners.back() : corners.front();
  for (size_t i = kept; i < count; i++) {
    const i32 corner = corners[i];
    const i32 after = corners[(i + 1) % count];
    const f64 dx = curve.x[after] - curve.x[before], dy = curve.y[after] - curve.y[before];
    const f64 x = curve.x[corner] - curve.x[before], y = curve.y[corner] - curve.y[before];
    const f64 aside = x * dy - y * dx;
    const bool isFlat = aside * aside <= tolerance / 2 * (dx * dx + dy * dy) && dx != 0 &&
                        dy != 0 && x * (dx - x) + y * (dy - y) >= 0;
    if (isFlat && remaining > 2 && (closed || i + 1 < count)) {
      remaining--;
      if (++i == count) break;
    }
    before = corners[kept++] = corners[i];
  }
  corners.resize(kept);
}

// Gives the indices of the points that stay.
std::vector<i32> approxPolyDP(Input points, f64 epsilon, bool closed) {
  require(epsilon >= 0, "epsilon must not be negative");
  const Polygon curve(points);
  const size_t count = curve.count;
  const f64 tolerance = epsilon * epsilon;
  std::vector<i32> kept;
  size_t start = 0;
  if (closed) {
    // The ring is cut at two points that are about the farthest apart, and begins at one of them.
    Farthest across = curve.farthestFrom(curve.x[0], curve.y[0]);
    for (int round = 0; round < 2; round++) {
      start = (start + across.index) % count;
      for (f64* axis : {curve.x, curve.y}) {
        std::rotate(axis, axis + across.index, axis + count);
        axis[count] = axis[0];
      }
      across = curve.farthestFrom(curve.x[0], curve.y[0]);
    }
    if (across.distance <= tolerance) return {i32(start)};
    subdivide(curve, 0, across.index, tolerance, kept);
    subdivide(curve, across.index, count, tolerance, kept);
  } else {
    if (count > 1) subdivide(curve, 0, count - 1, tolerance, kept);
    kept.push_back(count - 1);
  }
  dropFlatCorners(curve, tolerance, closed, kept);
  for (i32& index : kept) index = (index + start) % count;
  return kept;
}

CV_KERNEL(approxPolyDP);

}  // namespace
}  // namespace cv::shapes
