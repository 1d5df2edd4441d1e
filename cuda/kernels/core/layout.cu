// Moves pixels, whose values are as wide as the type T.
#include "border.cuh"

KERNEL flip(INPUT(src), OUTPUT(dst), int reverseRows, int reverseCols) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  const int from =
      reverseCols ? (dst.cols - 1 - x / dst.channels) * dst.channels + x % dst.channels : x;
  ROW(T, dst, y)[x] = ROW(T, src, reverseRows ? dst.rows - 1 - y : y)[from];
}

// `pixel` is the colour of a constant border.
KERNEL copyMakeBorder(INPUT(src), OUTPUT(dst), int top, int left, int border, TABLE(u8, pixel)) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  const int channel = x % dst.channels;
  const int column = borderIndex(x / dst.channels - left, src.cols, border);
  const int row = borderIndex(y - top, src.rows, border);
  ROW(T, dst, y)
  [x] = column < 0 || row < 0 ? ((GLOBAL const T*)pixel)[channel]
                              : ROW(T, src, row)[column * dst.channels + channel];
}

// A group passes a square of `side` pixels through shared memory, so that it both reads and writes
// along rows. The tile's rows have a spare value, which spreads a column over the memory's banks.
KERNEL transpose(INPUT(src), OUTPUT(dst), int side, int reverseSrcRows, int reverseDstRows) {
  OPEN(src);
  OPEN(dst);
  SHARED T tile[TILE_BYTES / sizeof(T)];
  const int channels = src.channels, pitch = side * channels + 1;
  const int left = GROUP_X * side, top = GROUP_Y * side;
  const int width = min(side, src.cols - left), height = min(side, src.rows - top);

  for (int y = THREAD_Y; y < height; y += BLOCK_Y) {
    GLOBAL const T* const from = ROW(T, src, reverseSrcRows ? src.rows - 1 - top - y : top + y);
    for (int i = THREAD_X; i < width * channels; i += BLOCK_X) {
      tile[y * pitch + i] = from[left * channels + i];
    }
  }
  BARRIER();
  for (int x = THREAD_Y; x < width; x += BLOCK_Y) {
    GLOBAL T* const to = ROW(T, dst, reverseDstRows ? dst.rows - 1 - left - x : left + x);
    for (int i = THREAD_X; i < height * channels; i += BLOCK_X) {
      to[top * channels + i] = tile[i / channels * pitch + x * channels + i % channels];
    }
  }
}
