// The convex hull, and the smallest rectangle around it.
#include <numbers>

#include "imgproc/shapes/points.h"
#include "runtime/kernel.h"
#include "runtime/mask_bits.h"

namespace cv::shapes {
namespace {

struct Vertex {
  f64 x;
  f64 y;
  i32 index;
};

// Positive if the way from `a` through `b` to `c` turns left, with y pointing up.
f64 turn(const Vertex& a, const Vertex& b, const Vertex& c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

// For whole coordinates in few columns, as a contour's are: the lowest and highest point of each
// column, which needs no sorting. Otherwise nothing.
std::vector<Vertex> columnEnds(const Input& points) {
  if (!points.is<i32>(2) || !points.packed()) return {};
  const i32* const values = points.row<i32>(0);
  const size_t count = points.total();
  i32 left = INT32_MAX, right = INT32_MIN;
  for (size_t i = 0; i < count; i++) {
    left = std::min(left, values[2 * i]);
    right = std::max(right, values[2 * i]);
  }
  const u64 width = i64{right} - left + 1;
  if (width > 8 * u64{count}) return {};

  // y in the upper half and the index in the lower, so that the first of equal points wins.
  struct Column {
    i64 lowest = INT64_MAX;
    i64 highest = INT64_MAX;
  };
  const Scratch<Column> columns(width, {});
  for (size_t i = 0; i < count; i++) {
    Column& column = columns[u32(values[2 * i]) - u32(left)];
    column.lowest = std::min(column.lowest, i64{values[2 * i + 1]} << 32 | i64(i));
    column.highest = std::min(column.highest, i64{~values[2 * i + 1]} << 32 | i64(i));
  }
  std::vector<Vertex> ends;
  ends.reserve(std::min<u64>(2 * width, count));
  const auto add = [&](u32 i) {
    ends.push_back({f64(values[2 * i]), f64(values[2 * i + 1]), i32(i)});
  };
  for (const Column& column : columns) {
    if (column.lowest == INT64_MAX) continue;
    add(column.lowest);
    if (u32(column.highest) != u32(column.lowest)) add(column.highest);
  }
  return ends;
}

// The points that are not inside the octagon of the extreme ones, sorted and without repeats:
// Akl and Toussaint, "A fast convex hull algorithm", 1978.
std::vector<Vertex> outerPoints(const Input& points) {
  const D d;
  const Polygon all(points);
  const auto vertex = [&](size_t i) { return Vertex{all.x[i], all.y[i], i32(i)}; };
  std::vector<Vertex> corners;
  constexpr int kWays[8][2] = {{1, 0},  {1, 1},   {0, 1},  {-1, 1},
                               {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
  for (const auto& way : kWays) {
    const auto along = [&](V x, V y)
                           CV_INLINE { return x * hn::Set(d, way[0]) + y * hn::Set(d, way[1]); };
    corners.push_back(vertex(all.farthest(0, all.count, along).index));
  }
  corners.push_back(corners[0]);
  const auto coincide = [](const Vertex& a, const Vertex& b) { return a.x == b.x && a.y == b.y; };
  corners.erase(std::unique(corners.begin(), corners.end(), coincide), corners.end());

  std::vector<Vertex> outer;
  for (size_t i = 0; i < all.count; i += kLanes) {
    Mask isInside = hn::FirstN(d, corners.size() > 3 ? kLanes : 0);
    for (size_t j = 1; j < corners.size(); j++) {
      const Vertex &a = corners[j - 1], &b = corners[j];
      const V dx = hn::LoadU(d, all.x + i) - hn::Set(d, a.x);
      const V dy = hn::LoadU(d, all.y + i) - hn::Set(d, a.y);
      isInside = hn::And(isInside, hn::Set(d, b.x - a.x) * dy > hn::Set(d, b.y - a.y) * dx);
    }
    const Mask isOuter = hn::AndNot(isInside, hn::FirstN(d, std::min(all.count - i, kLanes)));
    forEachTrue(d, isOuter, [&](int lane) { outer.push_back(vertex(i + lane)); });
  }
  std::ranges::sort(outer, [](const Vertex& a, const Vertex& b) {
    return a.x != b.x ? a.x < b.x : a.y != b.y ? a.y < b.y : a.index < b.index;
  });
  outer.erase(std::unique(outer.begin(), outer.end(), coincide), outer.end());
  return outer;
}

struct Hull {
  std::vector<Vertex> vertices;  // turning left, from the least x
  size_t rightmost = 0;
};

// Andrew, "Another efficient algorithm for convex hulls in two dimensions", 1979.
Hull hullOf(const Input& points) {
  require(!points.empty() && points.total() <= INT32_MAX, "needs points");
  std::vector<Vertex> sorted = columnEnds(points);
  if (sorted.empty()) sorted = outerPoints(points);
  if (sorted.size() == 1) return {sorted};

  Hull hull{{sorted.front()}};
  std::vector<Vertex>& chain = hull.vertices;
  chain.reserve(sorted.size() + 1);
  const auto extend = [&](auto begin, auto end) {
    const size_t fixed = chain.size();
    for (auto next = begin + 1; next != end; next++) {
      if (next + 1 != end && turn(*begin, *next, end[-1]) <= 0) continue;
      while (chain.size() > fixed && turn(chain.end()[-2], chain.back(), *next) <= 0)
        chain.pop_back();
      chain.push_back(*next);
    }
  };
  extend(sorted.begin(), sorted.end());
  hull.rightmost = chain.size() - 1;
  extend(sorted.rbegin(), sorted.rend());
  chain.pop_back();
  return hull;
}

// Gives the indices of the corners, from where OpenCV starts: so that they only rise or only fall
// if they can, and otherwise from one end of the range of x.
std::vector<i32> convexHull(Input points, bool clockwise) {
  const Hull hull = hullOf(points);
  std::vector<i32> indices(hull.vertices.size());
  std::ranges::transform(hull.vertices, indices.begin(), &Vertex::index);
  if (clockwise) std::reverse(indices.begin() + 1, indices.end());
  else std::ranges::rotate(indices, indices.begin() + hull.rightmost);

  const size_t count = indices.size();
  size_t rises = indices.back() < indices.front();
  for (size_t i = 1; i < count; i++) rises += indices[i - 1] < indices[i];
  if (count > 2 && rises == count - 1)
    std::ranges::rotate(indices, std::ranges::min_element(indices));
  if (count > 2 && rises == 1) std::ranges::rotate(indices, std::ranges::max_element(indices));
  return indices;
}

// Reports the centre, the size and an angle from -90 up to 0 degrees: Toussaint, "Solving geometric
// problems with the rotating calipers", 1983.
void minAreaRect(Input points, Output results) {
  const std::vector<Vertex> hull = hullOf(points).vertices;
  const size_t count = hull.size();
  if (count == 1) return report(results, {hull[0].x, hull[0].y, 0, 0, -90});
  const auto next = [&](size_t i) { return i + 1 < count ? i + 1 : 0; };

  struct {
    f64 area = INFINITY;
    f64 x, y, width, height, dx, dy;
  } best{};
  size_t ahead = 0, above = 0, behind = 0;
  for (size_t i = 0; i < count; i++) {
    const Vertex& from = hull[i];
    const f64 dx = hull[next(i)].x - from.x;
    const f64 dy = hull[next(i)].y - from.y;
    const auto advance = [&](size_t& at, f64 towardsX, f64 towardsY) {
      for (size_t steps = 0; steps < count; steps++, at = next(at)) {
        const Vertex &a = hull[at], &b = hull[next(at)];
        if ((b.x - a.x) * towardsX + (b.y - a.y) * towardsY <= 0) break;
      }
      return (hull[at].x - from.x) * towardsX + (hull[at].y - from.y) * towardsY;
    };
    // Each of these is multiplied by the length of the edge.
    const f64 front = advance(ahead, dx, dy);
    if (i == 0) above = ahead;
    const f64 height = advance(above, -dy, dx);
    if (i == 0) behind = above;
    const f64 back = advance(behind, -dx, -dy);
    const f64 square = dx * dx + dy * dy;
    const f64 area = (front + back) * height / square;
    if (!(area < best.area)) continue;
    const f64 length = std::sqrt(square);
    best = {area,
            from.x + ((front - back) * dx - height * dy) / (2 * square),
            from.y + ((front - back) * dy + height * dx) / (2 * square),
            (front + back) / length,
            height / length,
            dx,
            dy};
  }
  for (int turns = 0; turns < 3 && !(best.dx >= 0 && best.dy < 0); turns++) {
    best.dx = -std::exchange(best.dy, best.dx);
    std::swap(best.width, best.height);
  }
  const f64 angle = std::atan2(best.dy, best.dx) * 180 / std::numbers::pi;
  report(results, {best.x, best.y, std::abs(best.width), std::abs(best.height), angle});
}

CV_KERNEL(convexHull);
CV_KERNEL(minAreaRect);

}  // namespace
}  // namespace cv::shapes
