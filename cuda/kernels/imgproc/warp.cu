// Warps by a matrix and by maps, with a thread for each pixel of the result. A matrix takes the
// result to the source.
#include "imgproc/sampler.cuh"

// As in OpenCV, the column's and the row's share are each rounded to 1/1024 of a pixel.
FUNCTION int affineCoordinate(GLOBAL const f64* row, int x, int y) {
  const int bits = 10, dropped = bits - kPositionBits;
  const int byColumn = SATURATE(i32, row[0] * x * (1 << bits));
  const int byRow = SATURATE(i32, (row[1] * y + row[2]) * (1 << bits));
  return (byColumn + byRow + (1 << dropped) / 2) >> dropped;
}

FUNCTION f64 rowTimes(GLOBAL const f64* row, int x, int y) {
  return row[0] * x + (row[1] * y + row[2]);
}

// An even origin leaves the rounding of halves as it was.
FUNCTION int travelled(f64 start, f64 slope, f32 travel) {
  const f64 origin = 2 * floor(start / 2);
  return SATURATE(i32, travel * (f32)slope + (f32)(start - origin)) + (int)origin;
}

// The host finds the start of each span of a row in doubles, and goes on from there in floats where
// the warp is gentle. The same steps put each sample on the same subpixel.
FUNCTION Position perspectivePosition(GLOBAL const f64* matrix, int x, int y) {
  const int span = 256, along = x % span;
  const f64 unit = 1 << kPositionBits;
  const f64 inverse = 1 / rowTimes(matrix + 6, x - along, y);
  const f64 bend = matrix[6] * inverse;
  f64 start[2], slope[2];
  int isGentle = fabs(bend) * span < 0.5;
  for (int axis = 0; axis < 2; axis++) {
    start[axis] = rowTimes(matrix + 3 * axis, x - along, y) * inverse * unit;
    slope[axis] = matrix[3 * axis] * inverse * unit - start[axis] * bend;
    isGentle &= fabs(start[axis]) < kFarthest / 2 && fabs(slope[axis]) < 16 * kSubpixels;
  }
  Position position;
  if (isGentle) {
    const f32 travel = along / (along * (f32)bend + 1);
    position.x = travelled(start[0], slope[0], travel);
    position.y = travelled(start[1], slope[1], travel);
  } else {
    const f64 scale = unit / rowTimes(matrix + 6, x, y);
    position.x = FIXED_COORDINATE(rowTimes(matrix, x, y) * scale);
    position.y = FIXED_COORDINATE(rowTimes(matrix + 3, x, y) * scale);
  }
  return position;
}

// `matrix` is 2×3 if `isAffine`, and otherwise 3×3.
KERNEL warpByMatrix(INPUT(src), OUTPUT(dst), TABLE(f64, matrix), int isAffine, TABLE(WORK, weights),
                    int border, TABLE(T, borderValue)) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  Position position;
  if (isAffine) {
    position.x = affineCoordinate(matrix, x, y);
    position.y = affineCoordinate(matrix + 3, x, y);
  } else {
    position = perspectivePosition(matrix, x, y);
  }
  samplePixel(src, position, weights, border, borderValue, ROW(T, dst, y) + x * dst.channels);
}

KERNEL warpByMaps(INPUT(src), OUTPUT(dst), INPUT(map1), INPUT(map2), int isFixed,
                  TABLE(WORK, weights), int border, TABLE(T, borderValue)) {
  OPEN(src);
  OPEN(dst);
  OPEN(map1);
  OPEN(map2);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  const Position position = readPosition(map1, map2, isFixed, x, y, kPositionBits);
  samplePixel(src, position, weights, border, borderValue, ROW(T, dst, y) + x * dst.channels);
}
