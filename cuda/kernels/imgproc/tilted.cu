// The integral for rectangles that are turned by 45°. A wedge's sum is, over its rows, the running
// sum at its right edge less that at its left edge, and each edge is a diagonal.

// Adds `terms` values, `stride` rows apart, up the diagonal that moves by `slope` columns a row.
// Past either end of a row, its running sums stay as they are.
KERNEL sumDiagonals(INPUT(src), OUTPUT(dst), int terms, int stride, int slope) {
  OPEN(src);
  OPEN(dst);
  const int channels = dst.channels;
  if (GLOBAL_X >= dst.cols * channels || GLOBAL_Y >= dst.rows) return;
  int x = GLOBAL_X / channels;
  SUM sum = 0;
  for (int i = 0, y = GLOBAL_Y; i < terms && y >= 0; i++, y -= stride) {
    sum += ROW(SUM, src, y)[x * channels + GLOBAL_X % channels];
    x = min(max(x + slope * stride, 0), dst.cols - 1);
  }
  ROW(SUM, dst, GLOBAL_Y)[GLOBAL_X] = sum;
}

KERNEL subtractEdges(INPUT(right), INPUT(left), OUTPUT(dst)) {
  OPEN(right);
  OPEN(left);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  const SUM before = x < dst.channels ? 0 : ROW(SUM, left, y)[x - dst.channels];
  ROW(DST, dst, y)[x] = (DST)(ROW(SUM, right, y)[x] - before);
}
