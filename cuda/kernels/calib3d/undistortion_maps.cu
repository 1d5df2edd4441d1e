// The maps that take a distorted image to an ideal one. The lens has radial, tangential and
// thin-prism distortion (Brown, 1966; Weng and others, 1992), on a sensor that may be tilted
// (Louhichi and others, 2007).
#include "imgproc/positions.cuh"

enum { kFx, kFy, kCx, kCy, kK1, kK2, kP1, kP2, kK3, kK4, kK5, kK6, kS1, kS2, kS3, kS4 };

typedef struct {
  f64 x, y;
} Point;

FUNCTION Point throughHomography(GLOBAL const f64* matrix, Point p) {
  f64 ray[3];
  for (int r = 0; r < 3; r++) {
    GLOBAL const f64* row = matrix + 3 * r;
    ray[r] = fma(p.x, row[0], row[1] * p.y + row[2]);
  }
  const f64 scale = 1 / ray[2];
  const Point result = {ray[0] * scale, ray[1] * scale};
  return result;
}

FUNCTION f64 radialCubic(f64 r2, f64 first, f64 second, f64 third) {
  return fma(fma(fma(third, r2, second), r2, first), r2, 1.0);
}

// The tangential terms are 2 (p2 x + p1 y) (x, y) + r² (p2, p1).
FUNCTION Point throughLens(GLOBAL const f64* lens, Point p) {
  const f64 r2 = fma(p.x, p.x, p.y * p.y);
  const f64 radial = radialCubic(r2, lens[kK1], lens[kK2], lens[kK3]) *
                     (1 / radialCubic(r2, lens[kK4], lens[kK5], lens[kK6]));
  const f64 gain = fma(lens[kP2], 2 * p.x, fma(lens[kP1], 2 * p.y, radial));
  const Point result = {fma(p.x, gain, r2 * (lens[kP2] + lens[kS1] + lens[kS2] * r2)),
                        fma(p.y, gain, r2 * (lens[kP1] + lens[kS3] + lens[kS4] * r2))};
  return result;
}

// Within the reach of 16 bits. A NaN is far outside.
FUNCTION int inSubpixels(f64 coordinate) {
  return SATURATE(i32, fmin(fmax(coordinate, -32767.0), 32767.0) * kSubpixels);
}

// The maps start at row `top`. `toRay` takes one of their pixels to its ray.
KERNEL undistortionMaps(OUTPUT(first), OUTPUT(second), int isFixed, TABLE(f64, lens),
                        TABLE(f64, tilt), TABLE(f64, toRay), int top) {
  OPEN(first);
  OPEN(second);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= first.cols || y >= first.rows) return;
  const Point pixel = {(f64)x, (f64)top + y};
  const Point onSensor =
      throughHomography(tilt, throughLens(lens, throughHomography(toRay, pixel)));
  const f64 u = onSensor.x * lens[kFx] + lens[kCx], v = onSensor.y * lens[kFy] + lens[kCy];
  if (isFixed) {
    const Position position = {inSubpixels(u), inSubpixels(v)};
    writePosition(first, second, x, y, position);
  } else {
    const MapPoint point = {(f32)u, (f32)v};
    writeMapPoint(first, second, x, y, point);
  }
}
