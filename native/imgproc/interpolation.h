// The interpolation methods, and the weights that resizing and warping share.
#pragma once

#include <numbers>

#include "runtime/base.h"

namespace cv {

// OpenCV's INTER_* values.
enum class Interpolation { Nearest, Linear, Cubic, Area, Lanczos4, LinearExact, NearestExact };

inline Interpolation toInterpolation(int method) {
  require(method >= 0 && method <= static_cast<int>(Interpolation::NearestExact), "no such method");
  return static_cast<Interpolation>(method);
}

// The most pixels along one axis that an interpolated value depends on.
constexpr int kMaxTaps = 8;

// Keys, "Cubic convolution interpolation for digital image processing" (1981), with a = -0.75.
inline f64 cubicWeight(f64 distance) {
  constexpr f64 a = -0.75;
  const f64 x = std::abs(distance);
  return x <= 1 ? ((a + 2) * x - (a + 3)) * x * x + 1 : ((a * x - 5 * a) * x + 8 * a) * x - 4 * a;
}

// sinc(x) sinc(x / 4), up to a constant factor.
inline f64 lanczosWeight(f64 distance) {
  const f64 angle = std::numbers::pi * distance;
  return std::sin(angle) * std::sin(angle / 4) / (angle * angle);
}

// The weights of 2 (linear), 4 (cubic) or 8 (Lanczos) neighbours, for a point that lies `fraction`
// of a pixel past neighbour number taps / 2 - 1. They sum to 1.
inline void interpolationWeights(int taps, f64 fraction, f64* weights) {
  const int centre = taps / 2 - 1;
  if (taps == 2 || fraction < 1e-9 || fraction > 1 - 1e-9) {
    std::fill_n(weights, taps, 0);
    weights[centre] = 1 - fraction;
    weights[centre + 1] = fraction;
    return;
  }
  f64 sum = 0;
  for (int k = 0; k < taps; k++) {
    const f64 distance = k - centre - fraction;
    sum += weights[k] = taps == 4 ? cubicWeight(distance) : lanczosWeight(distance);
  }
  for (int k = 0; k < taps; k++) weights[k] /= sum;
}

}  // namespace cv
