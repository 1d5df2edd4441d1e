// Pixels of the colour spaces of three full channels, as floats. `isRgb` describes the image that
// is in red, green and blue: `dst` if `toRgb`.
#pragma once

#include "imgproc/colour.cuh"

// Blue, green and red come in that order.
typedef struct {
  f32 first, second, third;
} Triple;

FUNCTION Triple triple(f32 first, f32 second, f32 third) {
  const Triple result = {first, second, third};
  return result;
}

FUNCTION Triple readTriple(Matrix src, int x, int y, int swaps) {
  GLOBAL const T* from = ROW(T, src, y) + x * src.channels;
  return triple(from[blueIndex(swaps)], from[1], from[2 - blueIndex(swaps)]);
}

FUNCTION void writeTriple(Matrix dst, int x, int y, int swaps, Triple v) {
  writeColour(dst, x, y, swaps, SATURATE(T, v.first), SATURATE(T, v.second), SATURATE(T, v.third));
}

FUNCTION f32 weighTriple(Triple v, f32 first, f32 second, f32 third) {
  return fma(v.third, third, fma(v.second, second, v.first * first));
}

// Between bytes and the units of a formula: three scales, and then three offsets. Images of floats
// are in those units already.
FUNCTION Triple rescale(Triple v, GLOBAL const f32* scaling) {
#if IS_FLOAT(T)
  return v;
#else
  return triple(fma(v.first, scaling[0], scaling[3]), fma(v.second, scaling[1], scaling[4]),
                fma(v.third, scaling[2], scaling[5]));
#endif
}

FUNCTION f32 within(f32 value, f32 low, f32 high) { return fmin(fmax(value, low), high); }
