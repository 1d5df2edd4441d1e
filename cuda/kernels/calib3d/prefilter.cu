// StereoBM's pre-filters. Both write values from 0 to 2 × cap.

FUNCTION u8 capped(int response, int cap) { return (u8)min(max(response + cap, 0), 2 * cap); }

FUNCTION int slopeAt(Matrix src, int x, int y) {
  return ROW(u8, src, y)[x + 1] - ROW(u8, src, y)[x - 1];
}

// As in OpenCV, the outermost columns are flat, and so is an odd last row.
KERNEL sobelPrefilter(INPUT(src), OUTPUT(dst), int cap) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  int response = 0;
  if (x > 0 && x + 1 < src.cols && y < (src.rows & ~1)) {
    const int above = y > 0 ? y - 1 : 1, below = y + 1 < src.rows ? y + 1 : y - 1;
    response = slopeAt(src, x, above) + 2 * slopeAt(src, x, y) + slopeAt(src, x, below);
  }
  ROW(u8, dst, y)[x] = capped(response, cap);
}

// A lightly smoothed pixel less the mean of its window, whose sum is in `sums`.
KERNEL meanPrefilter(INPUT(src), INPUT(sums), OUTPUT(dst), int size, int cap) {
  OPEN(src);
  OPEN(sums);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  // The weights have ten bits, and the five-point cross sums to 8.
  const int eighth = size * size / 8;
  const int weight = max((1024 + eighth) / (2 * eighth), 1);
  GLOBAL const u8* const row = ROW(u8, src, y);
  const int smoothed = 4 * row[x] + row[max(x - 1, 0)] + row[min(x + 1, src.cols - 1)] +
                       ROW(u8, src, max(y - 1, 0))[x] + ROW(u8, src, min(y + 1, src.rows - 1))[x];
  ROW(u8, dst, y)[x] = capped(((smoothed * eighth - ROW(i32, sums, y)[x]) * weight) >> 10, cap);
}
