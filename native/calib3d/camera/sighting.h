// A vector of points in space, seen by a camera at a pose.
#pragma once

#include "calib3d/camera/lens.h"

namespace cv {

using ExactLens = Lens<Tag<f64>>;

// A pose is a rotation matrix, row by row, and then a translation: p ↦ R p + t.
constexpr int kPoseValues = 12;
// It moves by a small turn ω and a shift s: R ← exp(ω) R and t ← t + s.
constexpr int kPoseUnknowns = 6;

struct Sighting {
  using V = ExactLens::V;
  using Point = ExactLens::Point;

  V turned[3];  // R p
  V depth;
  V inverseDepth;  // 1 for a point at depth 0, as in OpenCV
  Point ideal;
  ExactLens::Image image;

  HWY_INLINE Sighting(const ExactLens& lens, const f64* pose, const V (&point)[3]) {
    const auto set = ExactLens::set;
    unrolled<3>([&](size_t i) CV_INLINE {
      const f64* const row = pose + 3 * i;
      turned[i] = hn::MulAdd(set(row[0]), point[0],
                             hn::MulAdd(set(row[1]), point[1], set(row[2]) * point[2]));
    });
    depth = turned[2] + set(pose[11]);
    inverseDepth = hn::IfThenElse(depth == set(0), set(1), set(1) / depth);
    ideal = ExactLens::scaled({turned[0] + set(pose[9]), turned[1] + set(pose[10])}, inverseDepth);
    image = lens.project(ideal);
  }

  // How the pixel changes with each of the pose's unknowns: ω, then s.
  HWY_INLINE void differentiate(Point* by) const {
    const Point* const byShift = by + 3;
    by[3] = ExactLens::scaled(image.byX, inverseDepth);
    by[4] = ExactLens::scaled(image.byY, inverseDepth);
    by[5] = ExactLens::scaled(ExactLens::carry(image, ideal), hn::Neg(inverseDepth));
    unrolled<3>([&](size_t i) CV_INLINE {
      const size_t j = (i + 1) % 3, k = (i + 2) % 3;
      by[i] = {turned[j] * byShift[k].x - turned[k] * byShift[j].x,
               turned[j] * byShift[k].y - turned[k] * byShift[j].y};
    });
  }
};

}  // namespace cv
