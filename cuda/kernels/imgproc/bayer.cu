// Demosaicing: each colour that a pixel lacks is the mean of its nearest neighbours of that colour.
#include "imgproc/colour.cuh"

// (firstX, firstY) is where, in the top-left 2×2 pixels, the colour of the result's first channel
// lies. For a grey `dst`, that is blue. The outermost rows and columns repeat their neighbours.
KERNEL demosaic(INPUT(src), OUTPUT(dst), int firstX, int firstY, int followsEdges) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  const int column = min(max(x, 1), src.cols - 2), row = min(max(y, 1), src.rows - 2);
  GLOBAL const T* above = ROW(T, src, row - 1) + column;
  GLOBAL const T* here = ROW(T, src, row) + column;
  GLOBAL const T* below = ROW(T, src, row + 1) + column;
  const int left = here[-1], centre = here[0], right = here[1], up = above[0], down = below[0];
  const int across = (left + right + 1) / 2, along = (up + down + 1) / 2;
  const int corners = (above[-1] + above[1] + below[-1] + below[1] + 2) / 4;
  const int sides = !followsEdges                        ? (left + right + up + down + 2) / 4
                    : abs(left - right) > abs(up - down) ? along
                                                         : across;
  const int holdsFirst = row % 2 == firstY;
  const int isGreen = (column % 2 == firstX) != holdsFirst;
  const T ofThisRow = (T)(isGreen ? across : centre);
  const T green = (T)(isGreen ? centre : sides);
  const T ofOtherRows = (T)(isGreen ? along : corners);
  if (dst.channels == 1) ROW(T, dst, y)[x] = lumaOf(ofThisRow, green, ofOtherRows, !holdsFirst);
  else writeColour(dst, x, y, !holdsFirst, ofThisRow, green, ofOtherRows);
}
