// The sum, the least or the greatest of the values under a window, as FOLD says. They are read as
// SRC, folded as WORK, and stored as DST. Nothing is ever subtracted, so floats do not drift, and a
// NaN spoils only the sums that hold it.
#include "imgproc/window.cuh"

enum { kSum, kLeast, kGreatest };

FUNCTION WORK fold(WORK a, WORK b) {
  if (FOLD == kSum) return a + b;
  return (FOLD == kLeast ? b < a : b > a) ? b : a;
}

// A sum becomes a mean by a whole `divisor` that rounds halves up or, if that is 0, by `factor`.
FUNCTION DST finished(WORK value, int divisor, REAL factor) {
  if (divisor) return (DST)(((int)value + divisor / 2) / divisor);
  return factor == 1 ? SATURATE(DST, value) : SATURATE(DST, (REAL)value * factor);
}

// Folds down the columns into shared memory, and along the rows from there. The rectangle may reach
// at most kHaloValues past a value.
KERNEL foldRectangle(INPUT(src), OUTPUT(dst), int width, int height, int anchorX, int anchorY,
                     int border, TABLE(WORK, outside), int divisor, REAL factor) {
  SHARED WORK lines[BLOCK_Y][kTileCols];
  OPEN(src);
  OPEN(dst);
  const int channels = src.channels, top = GLOBAL_Y - anchorY;
  for (int i = THREAD_X; i < BLOCK_X + (width - 1) * channels; i += BLOCK_X) {
    const int value = GROUP_X * BLOCK_X + i;
    const int x = value / channels - anchorX, channel = value % channels;
    WORK column = extendedAt(src, x, top, channel, border, outside);
    for (int j = 1; j < height; j++)
      column = fold(column, extendedAt(src, x, top + j, channel, border, outside));
    lines[THREAD_Y][i] = column;
  }
  BARRIER();

  if (GLOBAL_X >= dst.cols * channels || GLOBAL_Y >= dst.rows) return;
  WORK result = lines[THREAD_Y][THREAD_X];
  for (int i = 1; i < width; i++) result = fold(result, lines[THREAD_Y][THREAD_X + i * channels]);
  ROW(DST, dst, GLOBAL_Y)[GLOBAL_X] = finished(result, divisor, factor);
}

// Output i folds `size` values from i × stride − anchor on, down a column or along a row. `blocks`,
// if present, holds the results for a size and stride of `blockSize`, and shortens the way.
KERNEL foldLine(INPUT(src), INPUT(blocks), OUTPUT(dst), int isDown, int size, int stride,
                int anchor, int blockSize, int border, TABLE(WORK, outside), int divisor,
                REAL factor) {
  OPEN(src);
  OPEN(blocks);
  OPEN(dst);
  const int channels = src.channels;
  if (GLOBAL_X >= dst.cols * channels || GLOBAL_Y >= dst.rows) return;
  const int x = GLOBAL_X / channels, channel = GLOBAL_X % channels, y = GLOBAL_Y;
  const int first = (isDown ? y : x) * stride, end = first + size;
  int block = (first + blockSize - 1) / blockSize;
  WORK result = 0;
  for (int at = first; at < end;) {
    const bool isFirst = at == first;
    WORK value;
    if (blocks.rows && at == block * blockSize && at + blockSize <= end) {
      value = isDown ? ROW(WORK, blocks, block)[GLOBAL_X]
                     : ROW(WORK, blocks, y)[block * channels + channel];
      at = ++block * blockSize;
    } else {
      const int place = at++ - anchor;
      value = extendedAt(src, isDown ? x : place, isDown ? place : y, channel, border, outside);
    }
    result = isFirst ? value : fold(result, value);
  }
  ROW(DST, dst, y)[GLOBAL_X] = finished(result, divisor, factor);
}

// For a shape that is given as runs of points: the row of each, its first column, and its end.
KERNEL foldShape(INPUT(src), OUTPUT(dst), TABLE(int, runs), int runCount, int width, int height,
                 int anchorX, int anchorY, int border, TABLE(WORK, outside)) {
  SHARED WORK tile[kTileRows * kTileCols];
  OPEN(src);
  OPEN(dst);
  const Window window = loadWindow(tile, src, width, height, anchorX, anchorY, border, outside);
  BARRIER();

  if (GLOBAL_X >= dst.cols * dst.channels || GLOBAL_Y >= dst.rows) return;
  WORK result = windowAt(tile, window, runs[1], runs[0]);
  for (int i = 0; i < runCount; i++) {
    GLOBAL const int* const run = runs + 3 * i;
    for (int x = run[1] + (i == 0); x < run[2]; x++)
      result = fold(result, windowAt(tile, window, x, run[0]));
  }
  ROW(DST, dst, GLOBAL_Y)[GLOBAL_X] = finished(result, 0, 1);
}
