// Running sums of SRC in the type SUM, which is unsigned for integers since they wrap around.
#include "imgproc/scan.cuh"

// A group takes one channel of one row. `dst` has one more row and column, which hold zeros.
KERNEL scanRows(INPUT(src), OUTPUT(dst), int squared) {
  SHARED SUM sums[THREADS];
  OPEN(src);
  OPEN(dst);
  const int channel = GROUP_X, y = GROUP_Y;
  SUM carry = 0;
  for (int first = 0; first < dst.cols; first += THREADS) {
    const int x = first + THREAD;
    const bool isInside = x < dst.cols && y < dst.rows;
    SUM value = 0;
    if (isInside && x > 0 && y > 0) value = ROW(SRC, src, y - 1)[(x - 1) * src.channels + channel];
    const SUM sum = scanGroup(sums, squared ? value * value : value);
    if (isInside) ROW(SUM, dst, y)[x * dst.channels + channel] = carry + sum;
    carry += sums[THREADS - 1];
  }
}

// Row y of `totals` gets the sums of the columns over band y of `src`, which must be a whole one.
KERNEL sumBands(INPUT(src), OUTPUT(totals), int bandRows) {
  OPEN(src);
  OPEN(totals);
  const int x = GLOBAL_X, band = GLOBAL_Y;
  if (x >= totals.cols * totals.channels || band >= totals.rows) return;
  SUM sum = 0;
  for (int i = 0; i < bandRows; i++) sum += (SUM)ROW(SRC, src, band * bandRows + i)[x];
  ROW(SUM, totals, band)[x] = sum;
}

// A thread goes down one column of one band, from the running total of the bands above. `dst` may
// be `src`.
KERNEL scanBands(INPUT(src), INPUT(totals), OUTPUT(dst), int bandRows) {
  OPEN(src);
  OPEN(totals);
  OPEN(dst);
  const int x = GLOBAL_X, band = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || band > (dst.rows - 1) / bandRows) return;
  const int top = band * bandRows, bottom = top + min(bandRows, dst.rows - top);
  SUM sum = band > 0 ? ROW(SUM, totals, band - 1)[x] : 0;
  for (int y = top; y < bottom; y++) {
    sum += (SUM)ROW(SRC, src, y)[x];
    ROW(SUM, dst, y)[x] = sum;
  }
}
