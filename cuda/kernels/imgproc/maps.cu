// Builds and converts the maps of a warp, with a thread for each pixel.
#include "imgproc/positions.cuh"

// A fixed-point `dst1` without a `dst2` is rounded to whole pixels.
KERNEL convertMaps(INPUT(map1), INPUT(map2), OUTPUT(dst1), OUTPUT(dst2), int isFixed, int toFixed) {
  OPEN(map1);
  OPEN(map2);
  OPEN(dst1);
  OPEN(dst2);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst1.cols || y >= dst1.rows) return;
  if (toFixed) {
    const int bits = dst2.rows ? kSubpixelBits : 0;
    writePosition(dst1, dst2, x, y, readPosition(map1, map2, isFixed, x, y, bits));
  } else if (isFixed) {
    const Position position = readPosition(map1, map2, isFixed, x, y, kSubpixelBits);
    const MapPoint point = {(f32)position.x / kSubpixels, (f32)position.y / kSubpixels};
    writeMapPoint(dst1, dst2, x, y, point);
  } else {
    writeMapPoint(dst1, dst2, x, y, readMapPoint(map1, map2, x, y));
  }
}

// Pixel (x, y) has the ray columns[·][x] × rows[y][3] + rows[y][0…2], and maps to where that meets
// the plane z = 1. With `forwardOnly`, a ray that points away from the plane maps to (-1, -1).
KERNEL projectRays(INPUT(columns), INPUT(rows), OUTPUT(xmap), OUTPUT(ymap), int forwardOnly) {
  OPEN(columns);
  OPEN(rows);
  OPEN(xmap);
  OPEN(ymap);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= xmap.cols || y >= xmap.rows) return;
  GLOBAL const f64* row = ROW(f64, rows, y);
  f64 ray[3];
  for (int axis = 0; axis < 3; axis++)
    ray[axis] = fma(ROW(f64, columns, axis)[x], row[3], row[axis]);
  const int isSeen = forwardOnly ? ray[2] > 0 : ray[2] != 0;
  const f64 inverse = 1 / ray[2];
  ROW(f32, xmap, y)[x] = isSeen ? (f32)(ray[0] * inverse) : -1;
  ROW(f32, ymap, y)[x] = isSeen ? (f32)(ray[1] * inverse) : -1;
}
