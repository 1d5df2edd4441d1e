// Points in space from disparities of type T: [X Y Z W] = Q [x y disparity 1], divided by W.
#include "calib3d/team.cuh"

// The depth that OpenCV gives to a pixel without a match.
#define FAR_AWAY 10000.0f

// Each group writes the least of its share of the rows to its column of `least`, passing over NaN.
KERNEL leastOfRows(INPUT(src), OUTPUT(least)) {
  OPEN(src);
  OPEN(least);
  SHARED f32 room[THREADS];
  f32 own = INFINITE;
  for (int y = GROUP_X; y < src.rows; y += GROUPS_X) {
    for (int x = THREAD; x < src.cols; x += THREADS) own = fmin(own, (f32)ROW(T, src, y)[x]);
  }
  own = leastOfTeam(room, own, THREADS);
  if (THREAD == 0) ROW(f32, least, 0)[GROUP_X] = own;
}

FUNCTION f64 product(GLOBAL const f64* row, int x, int y, f64 disparity) {
  return x * row[0] + (y * row[1] + row[3]) + disparity * row[2];
}

// `missing` is absent, or holds the disparity that stands for no match.
KERNEL reproject(INPUT(disparity), INPUT(missing), OUTPUT(dst), TABLE(f64, q)) {
  OPEN(disparity);
  OPEN(missing);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  const f32 value = ROW(T, disparity, y)[x];
  const f64 scale = 1 / product(q + 12, x, y, value);
  GLOBAL f32* const point = ROW(f32, dst, y) + x * dst.channels;
  for (int i = 0; i < 3; i++) point[i] = (f32)(product(q + 4 * i, x, y, value) * scale);
  if (missing.rows && value == ROW(f32, missing, 0)[0]) point[2] = FAR_AWAY;
  if (dst.channels == 4) point[3] = 1;
}
