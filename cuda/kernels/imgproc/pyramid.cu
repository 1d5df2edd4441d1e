// One step down or up a Gaussian pyramid (Burt and Adelson 1983). WORK holds 256 times a value of
// type T. Integers are exact, with halves rounded up.
#include "border.cuh"

FUNCTION T dividedBy2ToThe(WORK sum, int bits) {
#if IS_FLOAT(WORK)
  return sum * ((WORK)1 / (1 << bits));
#else
  return (T)((sum + (1 << (bits - 1))) >> bits);
#endif
}

FUNCTION WORK binomial(const WORK* taps) {
  return taps[2] * 6 + (taps[1] + taps[3]) * 4 + (taps[0] + taps[4]);
}

enum { kTileColumns = 2 * BLOCK_X + 3, kBatch = 4 };

// A group makes BLOCK_X × BLOCK_Y pixels, kBatch channels at a time. Each row of its threads blurs
// downwards into shared memory, and then along that.
KERNEL pyrDown(INPUT(src), OUTPUT(dst), int border) {
  SHARED WORK lines[BLOCK_Y][kTileColumns * kBatch];
  OPEN(src);
  OPEN(dst);
  const int left = GROUP_X * BLOCK_X, y = GLOBAL_Y;
  const int width = y < dst.rows ? min(BLOCK_X, dst.cols - left) : 0;
  int rows[5];
  for (int k = 0; k < 5; k++) rows[k] = borderIndex(2 * (i64)y - 2 + k, src.rows, border);
  IN_SHARED WORK* line = lines[THREAD_Y];
  WORK taps[5];
  for (int first = 0; first < src.channels; first += kBatch) {
    const int count = min((int)kBatch, src.channels - first);
    for (int i = THREAD_X; i < (2 * width + 3) * count; i += BLOCK_X) {
      const int column = borderIndex(2 * (i64)left - 2 + i / count, src.cols, border);
      const int at = column * src.channels + first + i % count;
      for (int k = 0; k < 5; k++) taps[k] = (rows[k] | column) < 0 ? 0 : ROW(T, src, rows[k])[at];
      line[i] = binomial(taps);
    }
    BARRIER();
    for (int i = THREAD_X; i < width * count; i += BLOCK_X) {
      const int x = i / count, c = i % count;
      for (int k = 0; k < 5; k++) taps[k] = line[(2 * x + k) * count + c];
      ROW(T, dst, y)[(left + x) * dst.channels + first + c] = dividedBy2ToThe(binomial(taps), 8);
    }
    BARRIER();
  }
}

// The binomial's taps that meet a pixel of the smaller image, for an even or odd one of the larger.
FUNCTION WORK spread(WORK before, WORK centre, WORK after, int isOdd) {
  return isOdd ? (centre + after) * 4 : centre * 6 + (before + after);
}

// The border is reflected in the larger image, which in the smaller one repeats the last pixel but
// not the first.
FUNCTION void findNeighbours(int position, int length, int* indices) {
  indices[1] = min(position / 2, length - 1);
  indices[0] = borderIndex(indices[1] - 1, length, kBorderReflect101);
  indices[2] = min(indices[1] + 1, length - 1);
}

// A thread for each value. A column past twice the source's width repeats the one before it.
KERNEL pyrUp(INPUT(src), OUTPUT(dst)) {
  OPEN(src);
  OPEN(dst);
  const int i = GLOBAL_X, y = GLOBAL_Y;
  if (i >= dst.cols * dst.channels || y >= dst.rows) return;
  const int x = min(i / dst.channels, 2 * (src.cols - 1) + 1), c = i % dst.channels;
  int columns[3], rows[3];
  findNeighbours(x, src.cols, columns);
  findNeighbours(y, src.rows, rows);
  WORK sums[3];
  for (int k = 0; k < 3; k++) {
    const int at = columns[k] * src.channels + c;
    sums[k] =
        spread(ROW(T, src, rows[0])[at], ROW(T, src, rows[1])[at], ROW(T, src, rows[2])[at], y % 2);
  }
  ROW(T, dst, y)[i] = dividedBy2ToThe(spread(sums[0], sums[1], sums[2], x % 2), 6);
}
