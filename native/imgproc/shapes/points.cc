#include "imgproc/shapes/points.h"

namespace cv::shapes {
namespace {

template <class T, size_t N>
void readAs(const T* from, size_t count, const Position origin, const std::array<f64*, 3> axes) {
  const D d;
  auto isSound = hn::FirstN(d, kLanes);
  const auto write = [&](size_t i, const V(&coordinates)[N]) CV_INLINE {
    unrolled<N>([&](size_t axis) CV_INLINE {
      if constexpr (std::is_floating_point_v<T>) {
        const V limit = hn::Set(d, std::numeric_limits<f32>::max());
        isSound = hn::And(isSound, hn::Le(hn::Abs(coordinates[axis]), limit));
      }
      hn::StoreU(hn::Sub(coordinates[axis], hn::Set(d, origin[axis])), d, axes[axis] + i);
    });
  };
  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    V coordinates[N];
    if constexpr (N == 2) {
      const size_t values = 2 * lanes.count;
      const V low = decltype(lanes){std::min(values, kLanes)}.load(d, from + 2 * i);
      const V high = values > kLanes
                         ? decltype(lanes){values - kLanes}.load(d, from + 2 * i + kLanes)
                         : hn::Zero(d);
      coordinates[0] = hn::ConcatEven(d, high, low);
      coordinates[1] = hn::ConcatOdd(d, high, low);
    } else {
      lanes.loadPixels(from + N * i, coordinates);
    }
    write(i, coordinates);
  });
  require(hn::AllTrue(d, isSound), "a coordinate is not finite");
}

void requirePoints(const Input& points, size_t count) {
  require(
      points.packed() && (points.channels == 2 || points.channels == 3) && count <= points.total(),
      "needs a packed list of points");
}

}  // namespace

void readPoints(const Input& points, size_t first, size_t count, const Position& origin,
                const std::array<f64*, 3>& axes) {
  requirePoints(points, first + count);
  withDepth<i32, f32, f64>(points.depth, [&]<class T>() {
    const T* const from = points.row<T>(0) + first * points.channels;
    if (points.channels == 2) readAs<T, 2>(from, count, origin, axes);
    else readAs<T, 3>(from, count, origin, axes);
  });
}

Position pointAt(const Input& points, size_t index) {
  requirePoints(points, index + 1);
  Position position{};
  withDepth<i32, f32, f64>(points.depth, [&]<class T>() {
    const T* const from = points.row<T>(0) + index * points.channels;
    position = {f64(from[0]), f64(from[1]), points.channels == 3 ? f64(from[2]) : 0};
  });
  return position;
}

void report(const Output& results, Numbers values) {
  require(results.is<f64>(1) && results.rows == 1 && results.total() >= values.size(),
          "the results do not fit");
  std::fill(std::ranges::copy(values, results.row<f64>(0)).out, results.row<f64>(0) + results.cols,
            0);
}

Polygon::Polygon(const Input& points)
    : count(points.total()),
      values(2 * (u64{count} + 2 * kLanes)),
      x(values.data()),
      y(x + values.size() / 2) {
  require(points.channels == 2 && count > 0 && count <= INT32_MAX, "needs points in the plane");
  readPoints(points, 0, count, {}, {x, y, nullptr});
  for (f64* axis : {x, y}) hn::StoreU(hn::Set(D{}, axis[0]), D{}, axis + count);
}

Farthest Polygon::farthestFrom(f64 fromX, f64 fromY) const {
  return farthest(0, count, [&](V atX, V atY) CV_INLINE {
    const V dx = atX - hn::Set(D{}, fromX);
    const V dy = atY - hn::Set(D{}, fromY);
    return dx * dx + dy * dy;
  });
}

}  // namespace cv::shapes
