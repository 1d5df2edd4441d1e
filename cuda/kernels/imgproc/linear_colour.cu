// The spaces that a matrix and an offset lead to: XYZ, YCrCb and YUV.
#include "imgproc/triples.cuh"

// A row is three weights and an offset. For bytes, WEIGHT is an integer with 13 bits of fraction.
FUNCTION T transformed(Triple v, GLOBAL const WEIGHT* row) {
#if IS_FLOAT(WEIGHT)
  return SATURATE(T, weighTriple(v, row[0], row[1], row[2]) + row[3]);
#else
  const int sum = (int)v.first * row[0] + (int)v.second * row[1] + (int)v.third * row[2];
  return SATURATE(T, (sum + row[3]) >> 13);
#endif
}

KERNEL transformColour(INPUT(src), OUTPUT(dst), int isRgb, int toRgb, TABLE(WEIGHT, rows)) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  const Triple v = readTriple(src, x, y, isRgb && !toRgb);
  writeColour(dst, x, y, isRgb && toRgb, transformed(v, rows), transformed(v, rows + 4),
              transformed(v, rows + 8));
}
