// The loops that finding a camera's pose needs. A datum is a point in space and where it is seen.
#include "calib3d/camera/sighting.h"
#include "calib3d/robust/model.h"

namespace cv::robust {
namespace {

// The rows of the data: the point, its pixel, that pixel's ideal point, and the derivatives of the
// pixel there by the ideal x and by the ideal y.
enum Row { kPoint = 0, kPixel = 3, kIdeal = 5, kByX = 7, kByY = 9, kRowCount = 11 };

struct Pose {
  static constexpr size_t kRows = kRowCount, kSize = kPoseValues;

  // The error in pixels, with the lens taken as linear about the pixel that was seen. So the cost
  // of a hypothesis does not depend on the lens. A point behind the camera is infinitely wrong.
  static HWY_INLINE Fraction error(const V (&pose)[kSize], const V (&datum)[kRows]) {
    const auto coordinate = [&](size_t i) CV_INLINE {
      const V row[] = {pose[3 * i], pose[3 * i + 1], pose[3 * i + 2], pose[9 + i]};
      return affineRow<3>(row, datum + kPoint);
    };
    const V depth = coordinate(2);
    const V dx = hn::NegMulAdd(datum[kIdeal], depth, coordinate(0));
    const V dy = hn::NegMulAdd(datum[kIdeal + 1], depth, coordinate(1));
    return {squaredLength(hn::MulAdd(datum[kByX], dx, datum[kByY] * dy),
                          hn::MulAdd(datum[kByX + 1], dx, datum[kByY + 1] * dy)),
            depth * hn::Abs(depth)};
  }
};

// Fills the rows after the pixels. A pixel that no ray reaches gets derivatives of NaN, so that it
// is never an inlier.
void traceRays(InOut data, Numbers intrinsics) {
  checkData<Pose>(data.asInput());
  const ExactLens lens(intrinsics);
  const V nothing = hn::NaN(d);
  parallelFor<size_t>(data.cols, 800, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; i += hn::Lanes(d)) {
      const Lanes<false> lanes{std::min(hn::Lanes(d), end - i)};
      const V u = lanes.load(d, data.row<f64>(kPixel) + i);
      const V v = lanes.load(d, data.row<f64>(kPixel + 1) + i);
      const auto ideal = lens.unproject({u, v});
      const auto [at, byX, byY] = lens.project(ideal);
      const auto reached = squaredLength(at.x - u, at.y - v) < hn::Set(d, 1e-6);
      const V values[] = {ideal.x, ideal.y, hn::IfThenElse(reached, byX.x, nothing),
                          byX.y,   byY.x,   byY.y};
      for (int k = 0; k < 6; k++) lanes.store(values[k], data.row<f64>(kIdeal + k) + i);
    }
  });
}

// The moments of (Jacobian, residual) for the error in pixels, through the whole lens. Points
// behind the camera are outliers, unless `limit` is infinite and there can be none.
std::vector<f64> poseMoments(Input data, Numbers pose, Numbers intrinsics, f64 limit, f64 scale) {
  const ExactLens lens(intrinsics);
  const V leastDepth = hn::Set(d, std::isinf(limit) ? -limit : 0);
  const auto rowsOf = [&](const auto&, const V(&datum)[kRowCount]) CV_INLINE {
    const V point[] = {datum[0], datum[1], datum[2]};
    const Sighting sighting(lens, pose.data(), point);
    ExactLens::Point by[kPoseUnknowns + 1];
    sighting.differentiate(by);
    const auto& residual = by[kPoseUnknowns] = {sighting.image.at.x - datum[kPixel],
                                                sighting.image.at.y - datum[kPixel + 1]};
    Rows<2, kPoseUnknowns + 1> terms;
    for (int k = 0; k <= kPoseUnknowns; k++) {
      terms.rows[0][k] = by[k].x;
      terms.rows[1][k] = by[k].y;
    }
    terms.error = hn::IfThenElse(sighting.depth > leastDepth, squaredLength(residual.x, residual.y),
                                 hn::Inf(d));
    return terms;
  };
  return moments<Pose, kPoseUnknowns + 1>(data, pose, limit, scale, rowsOf);
}

// The moments of (a, x a, y a), where (x, y) is the ideal point, and a holds the weights of EPnP's
// four control points. The last three of those are the 3×4 matrix `weights` times the point.
std::vector<f64> controlMoments(Input data, Numbers weights) {
  const auto rowsOf = [](const V(&matrix)[12], const V(&datum)[kRowCount]) CV_INLINE {
    Rows<1, 12> terms;
    auto& [row] = terms.rows;
    for (int k = 0; k < 3; k++) row[k + 1] = affineRow<3>(matrix + 4 * k, datum + kPoint);
    row[0] = hn::Set(d, 1.0) - row[1] - row[2] - row[3];
    for (int k = 4; k < 12; k++) row[k] = row[k % 4] * datum[kIdeal + k / 4 - 1];
    terms.error = hn::Zero(d);
    return terms;
  };
  return moments<Pose, 12>(data, weights, 1, 1, rowsOf);
}

CV_KERNEL(traceRays);
CV_KERNEL(poseMoments);
CV_KERNEL(controlMoments);
CV_MODEL_KERNELS(pose, Pose, Pose);

}  // namespace
}  // namespace cv::robust
