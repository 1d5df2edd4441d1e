// The one sampler behind every warp: TAPS × TAPS neighbours of type T, summed in the float WORK.
#pragma once

#include "border.cuh"
#include "imgproc/positions.cuh"

// The bits of fraction in a position that is sampled.
enum { kPositionBits = TAPS == 1 ? 0 : kSubpixelBits };

// Whether a sample in this pixel along one axis is made with the image at all. A constant border is
// blended with the image for as long as one tap is in it.
FUNCTION int touchesImage(int pixel, int length, int border) {
  if (border == kBorderTransparent) return pixel >= 0 && pixel < length;
  return border != kBorderConstant || (pixel + TAPS / 2 >= 0 && pixel - (TAPS - 1) / 2 < length);
}

// The row or column of each tap, or -1 for the border's value.
FUNCTION void findTaps(int pixel, int length, int border, int* taps) {
  if (border == kBorderTransparent) border = TAPS > 2 ? kBorderReflect101 : kBorderReplicate;
  for (int k = 0; k < TAPS; k++) taps[k] = borderIndex(pixel - (TAPS - 1) / 2 + k, length, border);
}

// Skipping a linear neighbour of no weight keeps it out of the result even if it is not finite.
FUNCTION WORK addTap(WORK sum, WORK value, WORK weight) {
  return TAPS == 2 && weight == 0 ? sum : fma(value, weight, sum);
}

FUNCTION T roundSample(WORK sum, int channels) {
  // The host blends such bytes in fixed point, where halves round up. This sum is as exact.
  const int isFixed = TAPS == 2 && sizeof(T) == 1 && (T)-1 > 0 && channels <= 4;
  return SATURATE(T, isFixed ? floor(sum + (WORK)0.5f) : sum);
}

// Writes the pixel at `to`. `weights` has TAPS values for each subpixel.
FUNCTION void samplePixel(Matrix src, Position position, GLOBAL const WORK* weights, int border,
                          GLOBAL const T* borderValue, GLOBAL T* to) {
  const int x = position.x >> kPositionBits, y = position.y >> kPositionBits;
  if (!touchesImage(x, src.cols, border) || !touchesImage(y, src.rows, border)) {
    if (border == kBorderTransparent) return;
    for (int c = 0; c < src.channels; c++) to[c] = borderValue[c];
    return;
  }
  int columns[TAPS], rows[TAPS];
  findTaps(x, src.cols, border, columns);
  findTaps(y, src.rows, border, rows);
#if TAPS == 1
  GLOBAL const T* from = ROW(T, src, rows[0]) + columns[0] * src.channels;
  for (int c = 0; c < src.channels; c++) to[c] = from[c];
#else
  GLOBAL const WORK* across = weights + (position.x & (kSubpixels - 1)) * TAPS;
  GLOBAL const WORK* down = weights + (position.y & (kSubpixels - 1)) * TAPS;
  for (int c = 0; c < src.channels; c++) {
    WORK sum = 0;
    for (int j = 0; j < TAPS; j++) {
      WORK line = 0;
      for (int i = 0; i < TAPS; i++) {
        const T value = (rows[j] | columns[i]) < 0
                            ? borderValue[c]
                            : ROW(T, src, rows[j])[columns[i] * src.channels + c];
        line = addTap(line, (WORK)value, across[i]);
      }
      sum = addTap(sum, line, down[j]);
    }
    to[c] = roundSample(sum, src.channels);
  }
#endif
}
