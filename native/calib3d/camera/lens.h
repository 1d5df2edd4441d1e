// The camera model: a pinhole behind a lens with radial, tangential and thin-prism distortion
// (Brown, 1966; Weng and others, 1992), on a sensor that may be tilted (Louhichi and others, 2007).
#pragma once

#include "runtime/call.h"
#include "runtime/simd.h"

namespace cv {

// A camera's numbers, in the order of the Jacobian's columns.
// clang-format off
enum Intrinsic {
  kFx, kFy, kCx, kCy,
  kK1, kK2, kP1, kP2, kK3, kK4, kK5, kK6, kS1, kS2, kS3, kS4, kTauX, kTauY,
  kIntrinsics
};
// clang-format on

// Works on a vector of points at a time. An "ideal" point is (x / z, y / z).
template <class D>
class Lens {
 public:
  using V = hn::Vec<D>;

  struct Point {
    V x, y;
  };

  // Where a point goes, and how that changes with the point's x and y.
  struct Image {
    Point at, byX, byY;
  };

  explicit Lens(Numbers intrinsics) {
    require(intrinsics.size() == kIntrinsics, "a camera is 18 numbers");
    std::ranges::copy(intrinsics, values_);
    const auto anyOf = [&](int first, int last) {
      return std::any_of(values_ + first, values_ + last + 1, [](T value) { return value != 0; });
    };
    rational_ = anyOf(kK4, kK6);
    prism_ = anyOf(kS1, kS4);
    tilted_ = anyOf(kTauX, kTauY);
    sinX_ = std::sin(intrinsics[kTauX]), cosX_ = std::cos(intrinsics[kTauX]);
    sinY_ = std::sin(intrinsics[kTauY]), cosY_ = std::cos(intrinsics[kTauY]);
  }

  // The pixel of an ideal point. The compiler drops the derivatives where they go unused.
  HWY_INLINE Image project(Point ideal) const {
    Image image = bend(ideal);
    if (tilted_) {
      const Image sensor = tilt(image.at);
      image = {sensor.at, carry(sensor, image.byX), carry(sensor, image.byY)};
    }
    const Point at = magnify(image.at);
    return {{at.x + get(kCx), at.y + get(kCy)}, magnify(image.byX), magnify(image.byY)};
  }

  // How the pixel of an ideal point changes with each of the first `count` intrinsics, at least.
  HWY_INLINE void differentiate(Point ideal, int count, Point* by) const {
    const V zero = set(0), one = set(1);
    const auto [x, y] = ideal;
    const Point bent = bend(ideal).at;
    const Image sensor = tilted_ ? tilt(bent) : Image{bent, {one, zero}, {zero, one}};
    const auto toPixels = [&](Point change) CV_INLINE {
      return magnify(tilted_ ? carry(sensor, change) : change);
    };
    by[kFx] = {sensor.at.x, zero};
    by[kFy] = {zero, sensor.at.y};
    by[kCx] = {one, zero};
    by[kCy] = {zero, one};

    const V r2 = x * x + y * y, r4 = r2 * r2, xy2 = (x + x) * y;
    const Radial radial = radialAt(r2);
    const Point outward = toPixels({x * radial.inverseBelow, y * radial.inverseBelow});
    by[kK1] = scaled(outward, r2);
    by[kK2] = scaled(outward, r4);
    by[kK3] = scaled(outward, r4 * r2);
    by[kP1] = toPixels({xy2, r2 + (y + y) * y});
    by[kP2] = toPixels({r2 + (x + x) * x, xy2});
    if (count <= kK4) return;

    by[kK4] = scaled(by[kK1], hn::Neg(radial.gain));
    by[kK5] = scaled(by[kK2], hn::Neg(radial.gain));
    by[kK6] = scaled(by[kK3], hn::Neg(radial.gain));
    by[kS1] = toPixels({r2, zero});
    by[kS2] = toPixels({r4, zero});
    by[kS3] = toPixels({zero, r2});
    by[kS4] = toPixels({zero, r4});
    if (count <= kTauX) return;

    const V inverseW = one / depthOnSensor(bent);
    const auto turned = [&](V dx, V dy, V dw) CV_INLINE {
      return magnify(scaled({dx - sensor.at.x * dw, dy - sensor.at.y * dw}, inverseW));
    };
    by[kTauX] = turned(set(-sinX_) * bent.x, set(-cosX_ * sinY_) * bent.x,
                       set(-cosY_ * cosX_) * bent.y - set(cosY_ * sinX_));
    by[kTauY] = turned(zero, set(-sinX_ * cosY_) * bent.x - set(sinY_) * bent.y,
                       set(cosY_) * bent.x + set(sinY_ * sinX_) * bent.y - set(sinY_ * cosX_));
  }

  // The ideal point of a pixel, by Newton's method from the optical axis. Far from the axis the
  // polynomials fold back on themselves, so a step that crosses a fold, or gains nothing, is
  // halved: a pixel that no ray reaches gets a point on the fold.
  Point unproject(Point pixel) const {
    constexpr int kMostSteps = 48;
    const V zero = set(0), one = set(1);
    Point target = {(pixel.x - get(kCx)) / get(kFx), (pixel.y - get(kCy)) / get(kFy)};
    if (tilted_) target = untilt(target);

    Point best = {zero, zero}, step = target;
    V least = target.x * target.x + target.y * target.y;
    const V settled = least * set(1e-28);
    for (int i = 0; i < kMostSteps && !hn::AllFalse(D(), least > settled); i++) {
      const Point trial = {best.x + step.x, best.y + step.y};
      const auto [at, byX, byY] = bend(trial);
      const V dx = target.x - at.x, dy = target.y - at.y, error = dx * dx + dy * dy;
      const V determinant = byX.x * byY.y - byY.x * byX.y;
      const auto unfolded = hn::And(determinant > zero, byX.x + byY.y > zero);
      const auto better = hn::And(hn::And(error<least, least> settled), unfolded);
      const Point newton =
          scaled({byY.y * dx - byY.x * dy, byX.x * dy - byX.y * dx}, one / determinant);
      best = choose(better, trial, best);
      step = choose(better, newton, scaled(step, set(0.5)));
      least = hn::IfThenElse(better, error, least);
    }
    return best;
  }

  static HWY_INLINE V set(f64 value) { return hn::Set(D(), static_cast<T>(value)); }
  static HWY_INLINE Point scaled(Point p, V factor) { return {p.x * factor, p.y * factor}; }

  // How an image moves when its point moves by `change`.
  static HWY_INLINE Point carry(const Image& image, Point change) {
    return {image.byX.x * change.x + image.byY.x * change.y,
            image.byX.y * change.x + image.byY.y * change.y};
  }

 private:
  using T = hn::TFromD<D>;

  // The ratio of two cubics in r², its derivative by r², and one over the lower cubic.
  struct Radial {
    V gain, slope, inverseBelow;
  };

  HWY_INLINE V get(Intrinsic which) const { return hn::Set(D(), values_[which]); }
  HWY_INLINE Point magnify(Point p) const { return {p.x * get(kFx), p.y * get(kFy)}; }

  static HWY_INLINE Point choose(hn::Mask<D> first, Point a, Point b) {
    return {hn::IfThenElse(first, a.x, b.x), hn::IfThenElse(first, a.y, b.y)};
  }

  HWY_INLINE Radial radialAt(V r2) const {
    const auto cubic = [&](Intrinsic a, Intrinsic b, Intrinsic c) CV_INLINE {
      return Radial{hn::MulAdd(hn::MulAdd(hn::MulAdd(get(c), r2, get(b)), r2, get(a)), r2, set(1)),
                    hn::MulAdd(hn::MulAdd(set(3) * get(c), r2, set(2) * get(b)), r2, get(a)),
                    set(1)};
    };
    const Radial above = cubic(kK1, kK2, kK3);
    if (!rational_) return above;
    const Radial below = cubic(kK4, kK5, kK6);
    const V inverse = set(1) / below.gain, gain = above.gain * inverse;
    return {gain, (above.slope - gain * below.slope) * inverse, inverse};
  }

  HWY_INLINE Image bend(Point ideal) const {
    const auto [x, y] = ideal;
    const V r2 = hn::MulAdd(x, x, y * y), x2 = x + x, y2 = y + y;
    const Radial radial = radialAt(r2);
    // The tangential terms are 2 (p2 x + p1 y) (x, y) + r² (p2, p1).
    const V p1 = get(kP1), p2 = get(kP2);
    const V gain = hn::MulAdd(p2, x2, hn::MulAdd(p1, y2, radial.gain));
    const V gainByX = hn::MulAdd(radial.slope, x2, p2 + p2);
    const V gainByY = hn::MulAdd(radial.slope, y2, p1 + p1);
    Point shift = {p2, p1}, shiftSlope = shift;
    if (prism_) {
      const Point quartic = scaled({get(kS2), get(kS4)}, r2);
      shift = {p2 + get(kS1) + quartic.x, p1 + get(kS3) + quartic.y};
      shiftSlope = {shift.x + quartic.x, shift.y + quartic.y};
    }
    return {{hn::MulAdd(x, gain, r2 * shift.x), hn::MulAdd(y, gain, r2 * shift.y)},
            {gain + x * gainByX + x2 * shiftSlope.x, y * gainByX + x2 * shiftSlope.y},
            {x * gainByY + y2 * shiftSlope.x, gain + y * gainByY + y2 * shiftSlope.y}};
  }

  // The tilt is the homography (cos τx, 0, 0; −sin τx sin τy, cos τy, 0; this row).
  HWY_INLINE V depthOnSensor(Point p) const {
    return set(sinY_) * p.x - set(cosY_ * sinX_) * p.y + set(cosY_ * cosX_);
  }

  HWY_INLINE Image tilt(Point p) const {
    const V inverseW = set(1) / depthOnSensor(p);
    const V a = set(cosX_), b = set(-sinX_ * sinY_), c = set(cosY_);
    const V wByX = set(sinY_), wByY = set(-cosY_ * sinX_);
    const Point at = scaled({a * p.x, b * p.x + c * p.y}, inverseW);
    return {at, scaled({a - at.x * wByX, b - at.y * wByX}, inverseW),
            scaled({hn::Neg(at.x * wByY), c - at.y * wByY}, inverseW)};
  }

  Point untilt(Point p) const {
    const V x = p.x / set(cosX_), y = (p.y + set(sinX_ * sinY_) * x) / set(cosY_);
    const V w = set(1) - set(sinY_) * x + set(cosY_ * sinX_) * y;
    return scaled({x, y}, set(cosY_ * cosX_) / w);
  }

  T values_[kIntrinsics];
  f64 sinX_, cosX_, sinY_, cosY_;
  bool rational_, prism_, tilted_;
};

}  // namespace cv
