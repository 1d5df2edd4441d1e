// Weighted sums of SRC, taken in the float WORK and stored as DST.
//
// The taps come in the host's order, so that the sums round alike. Each has a weight and two
// places, which differ for mirrored taps that share the weight.
#include "imgproc/window.cuh"

FUNCTION DST rounded(WORK sum, int halvesUp) {
  return SATURATE(DST, halvesUp ? floor(sum + (WORK)0.5f) : sum);
}

// Filters down the columns into shared memory, and along the rows from there. The window may reach
// at most kHaloValues past a value.
KERNEL filterSeparably(INPUT(src), OUTPUT(dst), TABLE(WORK, weightsX), TABLE(int, placesX),
                       int tapsX, TABLE(WORK, weightsY), TABLE(int, placesY), int tapsY, int width,
                       int anchorX, int anchorY, WORK delta, int border, int halvesUp) {
  SHARED WORK lines[BLOCK_Y][kTileCols];
  OPEN(src);
  OPEN(dst);
  const int channels = src.channels, top = GLOBAL_Y - anchorY;
  for (int i = THREAD_X; i < BLOCK_X + (width - 1) * channels; i += BLOCK_X) {
    const int value = GROUP_X * BLOCK_X + i;
    const int x = value / channels - anchorX, channel = value % channels;
    WORK sum = 0;
    for (int tap = 0; tap < tapsY; tap++) {
      const int at = placesY[2 * tap], mirror = placesY[2 * tap + 1];
      WORK both = extendedAt(src, x, top + at, channel, border, 0);
      if (mirror != at) both += extendedAt(src, x, top + mirror, channel, border, 0);
      sum = fma(both, weightsY[tap], sum);
    }
    lines[THREAD_Y][i] = sum;
  }
  BARRIER();

  if (GLOBAL_X >= dst.cols * channels || GLOBAL_Y >= dst.rows) return;
  WORK sum = delta;
  for (int tap = 0; tap < tapsX; tap++) {
    const int at = placesX[2 * tap], mirror = placesX[2 * tap + 1];
    WORK both = lines[THREAD_Y][THREAD_X + at * channels];
    if (mirror != at) both += lines[THREAD_Y][THREAD_X + mirror * channels];
    sum = fma(both, weightsX[tap], sum);
  }
  ROW(DST, dst, GLOBAL_Y)[GLOBAL_X] = rounded(sum, halvesUp);
}

// For a window of any size. Each place is a column and a row of it.
KERNEL correlate(INPUT(src), OUTPUT(dst), TABLE(WORK, weights), TABLE(int, places), int taps,
                 int width, int height, int anchorX, int anchorY, WORK delta, int border,
                 int halvesUp) {
  SHARED WORK tile[kTileRows * kTileCols];
  OPEN(src);
  OPEN(dst);
  const Window window = loadWindow(tile, src, width, height, anchorX, anchorY, border, 0);
  BARRIER();

  if (GLOBAL_X >= dst.cols * dst.channels || GLOBAL_Y >= dst.rows) return;
  WORK sum = delta;
  for (int tap = 0; tap < taps; tap++) {
    GLOBAL const int* const at = places + 4 * tap;
    WORK both = windowAt(tile, window, at[0], at[1]);
    if (at[2] != at[0] || at[3] != at[1]) both += windowAt(tile, window, at[2], at[3]);
    sum = fma(both, weights[tap], sum);
  }
  ROW(DST, dst, GLOBAL_Y)[GLOBAL_X] = rounded(sum, halvesUp);
}
