// What neighbourhood filters share: an image of SRC that goes on past its edges, read as WORK.
#pragma once

#include "border.cuh"

// `outside` holds the channels of a constant border, or is null for zeros.
FUNCTION WORK extendedAt(Matrix src, int x, int y, int channel, int border,
                         GLOBAL const WORK* outside) {
  const int column = borderIndex(x, src.cols, border), row = borderIndex(y, src.rows, border);
  if (column < 0 || row < 0) return outside ? outside[channel] : 0;
  return (WORK)ROW(SRC, src, row)[column * src.channels + channel];
}

// A group's tile has room for this many more values in a row, and more rows, than it has threads.
enum { kHaloValues = 64, kHaloRows = 24 };
enum { kTileCols = BLOCK_X + kHaloValues, kTileRows = BLOCK_Y + kHaloRows };

// The values under one thread's window. They are in the group's tile, unless that is too small.
typedef struct {
  Matrix src;
  int left, top, channel, border;
  GLOBAL const WORK* outside;
  bool isTiled;
} Window;

// For a launch with a thread for each value. The whole group calls it, and then waits at a barrier.
FUNCTION Window loadWindow(IN_SHARED WORK* tile, Matrix src, int width, int height, int anchorX,
                           int anchorY, int border, GLOBAL const WORK* outside) {
  const int channels = src.channels, halo = (width - 1) * channels;
  const bool isTiled = halo <= kHaloValues && height - 1 <= kHaloRows;
  for (int i = THREAD_X; isTiled && i < BLOCK_X + halo; i += BLOCK_X) {
    const int value = GROUP_X * BLOCK_X + i;
    const int x = value / channels - anchorX, channel = value % channels;
    for (int j = THREAD_Y; j < BLOCK_Y + height - 1; j += BLOCK_Y) {
      const int y = GROUP_Y * BLOCK_Y + j - anchorY;
      tile[j * kTileCols + i] = extendedAt(src, x, y, channel, border, outside);
    }
  }
  const int left = GLOBAL_X / channels - anchorX, top = GLOBAL_Y - anchorY;
  const Window window = {src, left, top, GLOBAL_X % channels, border, outside, isTiled};
  return window;
}

// The value in column x and row y of the window.
FUNCTION WORK windowAt(IN_SHARED const WORK* tile, Window window, int x, int y) {
  if (window.isTiled) return tile[(THREAD_Y + y) * kTileCols + THREAD_X + x * window.src.channels];
  return extendedAt(window.src, window.left + x, window.top + y, window.channel, window.border,
                    window.outside);
}
