// The passes over points that fitting a circle or a line repeats.
#include "imgproc/shapes/points.h"
#include "runtime/kernel.h"
#include "runtime/vector_math.h"

namespace cv::shapes {
namespace {

struct Circle {
  f64 x;
  f64 y;
  f64 square;                     // of its radius
  std::array<size_t, 3> support;  // the points on it, perhaps repeated
};

// The smallest circle around the support of `old` and a point outside it.
Circle widen(const Polygon& all, const Circle& old, size_t outside) {
  Circle best{old.x, old.y, INFINITY, old.support};
  const f64 originX = all.x[outside], originY = all.y[outside];
  const auto consider = [&](f64 dx, f64 dy, size_t a, size_t b) {
    Circle circle{originX + dx, originY + dy, dx * dx + dy * dy, {outside, a, b}};
    for (size_t i : old.support) {
      const f64 toX = all.x[i] - originX - dx, toY = all.y[i] - originY - dy;
      circle.square = std::max(circle.square, toX * toX + toY * toY);
    }
    if (circle.square < best.square) best = circle;
  };
  for (int i = 0; i < 3; i++) {
    const size_t a = old.support[i], b = old.support[(i + 1) % 3];
    const f64 ax = all.x[a] - originX, ay = all.y[a] - originY;
    const f64 bx = all.x[b] - originX, by = all.y[b] - originY;
    consider(ax / 2, ay / 2, a, a);
    const f64 divisor = 2 * (ax * by - ay * bx);
    const f64 aa = ax * ax + ay * ay, bb = bx * bx + by * by;
    if (divisor != 0) consider((by * aa - ay * bb) / divisor, (ax * bb - bx * aa) / divisor, a, b);
  }
  return best;
}

// Reports the centre and radius. Taking in the farthest point each time, as in Elzinga and Hearn,
// "Geometrical solutions for some minimax location problems", 1972, ends in a few rounds.
void minEnclosingCircle(Input points, Output results) {
  constexpr int kMaxRounds = 100;  // only rounding errors could go on for so long
  const Polygon all(points);
  Circle circle{all.x[0], all.y[0], 0, {}};
  for (int round = 0;; round++) {
    const Farthest farthest = all.farthestFrom(circle.x, circle.y);
    if (farthest.distance <= circle.square * (1 + 1e-12) || round == kMaxRounds) {
      return report(results, {circle.x, circle.y, std::sqrt(farthest.distance)});
    }
    circle = widen(all, circle, farthest.index);
  }
}

// OpenCV's DIST_* values.
enum Loss { kL1 = 1, kL2, kL12 = 4, kFair, kWelsch, kHuber };

// The derivative of the loss, divided by the distance.
HWY_INLINE V weightOf(int loss, V distance, V scale) {
  const D d;
  const V one = hn::Set(d, 1);
  switch (loss) {
    case kL1:
      return one / hn::Max(distance, hn::Set(d, 1e-6));
    case kL12:
      return one / hn::Sqrt(one + distance * distance * hn::Set(d, 0.5));
    case kFair:
      return scale / (scale + distance);
    case kWelsch:
      return vectorExp(hn::Neg(distance * distance / (scale * scale)));
    case kHuber:
      return scale / hn::Max(distance, scale);
    default:
      return one;
  }
}

// One step of iteratively reweighted least squares. `line` is a unit direction and a point, in
// space. Reports the sum of the distances from it, then weighted sums about its point: of 1, x, y,
// z, xx, xy, xz, yy, yz and zz.
void lineScatter(Input points, Numbers line, int loss, f64 scale, Output results) {
  require(line.size() == 6, "a line has six numbers");
  const D d;
  const V dx = hn::Set(d, line[0]), dy = hn::Set(d, line[1]), dz = hn::Set(d, line[2]);
  const bool isFlat = points.channels == 2;
  const auto terms = [&](const Stretch& stretch) CV_INLINE {
    const V x = stretch.at(0), y = stretch.at(1), z = isFlat ? hn::Zero(d) : stretch.at(2);
    const V a = y * dz - z * dy, b = z * dx - x * dz, c = x * dy - y * dx;
    const V distance = isFlat ? hn::Abs(c) : hn::Sqrt(a * a + b * b + c * c);
    const V w = weightOf(loss, distance, hn::Set(d, scale));
    const V wx = w * x, wy = w * y, wz = w * z;
    return std::array{distance, w, wx, wy, wz, wx * x, wx * y, wx * z, wy * y, wy * z, wz * z};
  };
  report(results, sumOver<11>(points, points.total(), {line[3], line[4], line[5]}, terms));
}

CV_KERNEL(minEnclosingCircle);
CV_KERNEL(lineScatter);

}  // namespace
}  // namespace cv::shapes
