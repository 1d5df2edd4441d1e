// Grey, and the orders of red, green, blue and alpha, with a thread for each pixel.
#include "imgproc/colour.cuh"

KERNEL colourToGrey(INPUT(src), OUTPUT(dst), int isRgb) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  GLOBAL const T* from = ROW(T, src, y) + x * src.channels;
  ROW(T, dst, y)[x] = lumaOf(from[0], from[1], from[2], isRgb);
}

// `order` names the source of each channel of `dst`, or is -1 for an opaque alpha. A pixel is read
// whole before it is written, since `dst` may be `src`.
KERNEL reorderColour(INPUT(src), OUTPUT(dst), TABLE(i32, order)) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  GLOBAL const T* from = ROW(T, src, y) + x * src.channels;
  T pixel[4];
  for (int c = 0; c < 4; c++) {
    if (c < dst.channels) pixel[c] = order[c] < 0 ? FULL_SCALE : from[order[c]];
  }
  for (int c = 0; c < 4; c++) {
    if (c < dst.channels) ROW(T, dst, y)[x * dst.channels + c] = pixel[c];
  }
}
