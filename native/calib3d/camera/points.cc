// Points through a camera, and back.
#include "calib3d/camera/sighting.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

constexpr Tag<f64> d;
using V = ExactLens::V;
using Point = ExactLens::Point;
constexpr auto set = ExactLens::set;

bool isColumn(const auto& points, int channels) {
  return points.channels == channels && points.cols == 1 && points.packed();
}

// Calls `body(point, first, count)` for each vector of a packed column of points.
template <size_t kChannels>
void forEachPoint(const Input& points, f64 workPerPoint, const auto& body) {
  require(points.depth == Depth::F64 && isColumn(points, kChannels), "points are doubles, packed");
  parallelFor<size_t>(points.rows, workPerPoint, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; i += hn::Lanes(d)) {
      const size_t count = std::min(hn::Lanes(d), end - i);
      const f64* const from = points.row<f64>(0) + kChannels * i;
      V point[kChannels];
      if (count == hn::Lanes(d)) Lanes<true>{count}.loadPixels(from, point);
      else Lanes<false>{count}.loadPixels(from, point);
      body(point, i, count);
    }
  });
}

void checkResults(const Input& points, const Output& results) {
  require(isColumn(results, 2) && results.rows == points.rows &&
              (results.depth == Depth::F32 || results.depth == Depth::F64),
          "one pair of floats or doubles for each point");
}

HWY_INLINE void storePoints(Point point, const Output& results, size_t first, size_t count) {
  const V both[] = {point.x, point.y};
  const auto store = [&](auto* to) CV_INLINE {
    if (count == hn::Lanes(d)) Lanes<true>{count}.storePixels(both, to + 2 * first);
    else Lanes<false>{count}.storePixels(both, to + 2 * first);
  };
  if (results.depth == Depth::F32) store(results.row<f32>(0));
  else store(results.row<f64>(0));
}

void projectPoints(Input points, Output pixels, Numbers pose, Numbers intrinsics) {
  checkResults(points, pixels);
  require(pose.size() == kPoseValues, "a pose is 12 numbers");
  const ExactLens lens(intrinsics);
  forEachPoint<3>(points, 100, [&](const V(&point)[3], size_t first, size_t count) CV_INLINE {
    storePoints(Sighting(lens, pose.data(), point).image.at, pixels, first, count);
  });
}

// Two rows for each point. The columns are by the rotation, the translation, and as many
// intrinsics as fit. `turn` is 3×3: the derivative of the turn ω by the rotation's parameters.
void projectionJacobian(Input points, Output jacobian, Numbers pose, Numbers turn,
                        Numbers intrinsics) {
  constexpr int kColumns = kPoseUnknowns + kIntrinsics;
  require(jacobian.is<f64>(1) && jacobian.rows == i64{2} * points.rows && jacobian.cols <= kColumns,
          "two rows of doubles for each point");
  require(pose.size() == kPoseValues && turn.size() == 9, "a pose is 12 numbers, and a turn 9");
  const ExactLens lens(intrinsics);
  forEachPoint<3>(points, 1000, [&](const V(&point)[3], size_t first, size_t count) CV_INLINE {
    const Sighting sighting(lens, pose.data(), point);
    Point by[kColumns];
    sighting.differentiate(by);
    lens.differentiate(sighting.ideal, jacobian.cols - kPoseUnknowns, by + kPoseUnknowns);
    const Point byTurn[] = {by[0], by[1], by[2]};
    for (int i = 0; i < 3; i++) {
      const V a = set(turn[i]), b = set(turn[3 + i]), c = set(turn[6 + i]);
      by[i] = {a * byTurn[0].x + b * byTurn[1].x + c * byTurn[2].x,
               a * byTurn[0].y + b * byTurn[1].y + c * byTurn[2].y};
    }
    f64 columns[kColumns][2 * hn::MaxLanes(d)];
    for (int c = 0; c < jacobian.cols; c++) hn::StoreInterleaved2(by[c].x, by[c].y, d, columns[c]);
    for (size_t r = 0; r < 2 * count; r++) {
      f64* const row = jacobian.row<f64>(2 * first + r);
      for (int c = 0; c < jacobian.cols; c++) row[c] = columns[c][r];
    }
  });
}

// The ideal point of each pixel, taken through the 3×3 `homography`.
void unprojectPoints(Input pixels, Output results, Numbers intrinsics, Numbers homography) {
  checkResults(pixels, results);
  require(homography.size() == 9, "a homography is 9 numbers");
  const ExactLens lens(intrinsics);
  forEachPoint<2>(pixels, 800, [&](const V(&pixel)[2], size_t first, size_t count) CV_INLINE {
    const Point ideal = lens.unproject({pixel[0], pixel[1]});
    const auto row = [&](int r) CV_INLINE {
      const f64* const h = &homography[3 * r];
      return set(h[0]) * ideal.x + set(h[1]) * ideal.y + set(h[2]);
    };
    storePoints(ExactLens::scaled({row(0), row(1)}, set(1) / row(2)), results, first, count);
  });
}

CV_KERNEL(projectPoints);
CV_KERNEL(projectionJacobian);
CV_KERNEL(unprojectPoints);

}  // namespace
}  // namespace cv
