// The quadratic through a sample of scale space and its neighbours (Brown and Lowe, 2002).
#pragma once

#include <array>
#include <optional>

#include "runtime/base.h"

namespace cv {

// Derivatives along x, y and scale.
struct Quadratic {
  f32 value;
  f32 x, y, s;
  f32 xx, yy, ss, xy, xs, ys;

  // `at(dx, dy, ds)` gives the sample at an offset from the centre.
  static Quadratic through(const auto& at) {
    const f32 centre = at(0, 0, 0);
    return {centre,
            0.5f * (at(1, 0, 0) - at(-1, 0, 0)),
            0.5f * (at(0, 1, 0) - at(0, -1, 0)),
            0.5f * (at(0, 0, 1) - at(0, 0, -1)),
            at(1, 0, 0) + at(-1, 0, 0) - 2 * centre,
            at(0, 1, 0) + at(0, -1, 0) - 2 * centre,
            at(0, 0, 1) + at(0, 0, -1) - 2 * centre,
            0.25f * (at(1, 1, 0) - at(-1, 1, 0) - at(1, -1, 0) + at(-1, -1, 0)),
            0.25f * (at(1, 0, 1) - at(-1, 0, 1) - at(1, 0, -1) + at(-1, 0, -1)),
            0.25f * (at(0, 1, 1) - at(0, -1, 1) - at(0, 1, -1) + at(0, -1, -1))};
  }

  // The offset at which the gradient vanishes, if there is one such place.
  std::optional<std::array<f32, 3>> peak() const {
    const auto cross = [](f64 a, f64 b, f64 c, f64 d) { return a * b - c * d; };
    // The adjugate of the Hessian, which is symmetric.
    const f64 a = cross(yy, ss, ys, ys), b = cross(xs, ys, xy, ss), c = cross(xy, ys, xs, yy);
    const f64 d = cross(xx, ss, xs, xs), e = cross(xy, xs, xx, ys), f = cross(xx, yy, xy, xy);
    const f64 determinant = xx * a + xy * b + xs * c;
    if (determinant == 0) return std::nullopt;
    const auto along = [&](f64 p, f64 q, f64 r) {
      return static_cast<f32>(-(p * x + q * y + r * s) / determinant);
    };
    return std::array{along(a, b, c), along(b, d, e), along(c, e, f)};
  }
};

// Whether no part of `offset` is larger than `limit`, or NaN.
inline bool isWithin(const std::array<f32, 3>& offset, f32 limit) {
  return std::ranges::all_of(offset, [&](f32 part) { return std::abs(part) <= limit; });
}

}  // namespace cv
