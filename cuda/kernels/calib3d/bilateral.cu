// One pass of moving the edges of a disparity map, of type T, to those of its image: Yang, Wang and
// Ahuja, "A constant-space belief propagation algorithm for stereo matching", 2010. Few pixels are
// on an edge, so their windows are read through the cache and not as tiles.
#include "border.cuh"

#define CHOICES 5

FUNCTION int inside(int index, int size) { return borderIndex(index, size, kBorderReplicate); }

FUNCTION f32 disparityAt(Matrix map, int x, int y) {
  return ROW(T, map, inside(y, map.rows))[inside(x, map.cols)];
}

// `likeness` is the weight of each contrast, and `nearness` that of each place in the window.
KERNEL refineEdges(INPUT(src), INPUT(image), OUTPUT(dst), TABLE(f32, likeness),
                   TABLE(f32, nearness), int radius, f32 edgeStep, f32 maxStep) {
  OPEN(src);
  OPEN(image);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  const f32 choices[CHOICES] = {disparityAt(src, x, y), disparityAt(src, x, y - 1),
                                disparityAt(src, x - 1, y), disparityAt(src, x, y + 1),
                                disparityAt(src, x + 1, y)};
  f32 step = 0;
  for (int k = 1; k < CHOICES; k++) step = fmax(step, fabs(choices[k] - choices[0]));

  f32 costs[CHOICES] = {0, 0, 0, 0, 0};
  GLOBAL const u8* const centre = ROW(u8, image, y) + x * image.channels;
  for (int row = y - radius; row <= y + radius && step >= edgeStep; row++) {
    GLOBAL const u8* const colours = ROW(u8, image, inside(row, image.rows));
    for (int column = x - radius; column <= x + radius; column++) {
      GLOBAL const u8* const colour = colours + inside(column, image.cols) * image.channels;
      int contrast = 0;
      for (int c = 0; c < image.channels; c++) {
        contrast = max(contrast, (int)abs(colour[c] - centre[c]));
      }
      const f32 weight = likeness[contrast] * *nearness++;
      const f32 disparity = disparityAt(src, column, row);
      for (int k = 0; k < CHOICES; k++) {
        costs[k] += weight * fmin(fabs(disparity - choices[k]), maxStep);
      }
    }
  }

  f32 best = choices[0], least = costs[0];
  for (int k = 1; k < CHOICES; k++) {
    if (costs[k] < least) best = choices[k];
    least = fmin(least, costs[k]);
  }
  ROW(T, dst, y)[x] = (T)best;
}
