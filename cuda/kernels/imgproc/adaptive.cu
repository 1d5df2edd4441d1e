// Compares each byte with the mean of its neighbourhood, of type MEAN, which is rounded first.

KERNEL thresholdAgainstMean(INPUT(src), INPUT(mean), OUTPUT(dst), int offset, u8 above,
                            u8 otherwise) {
  OPEN(src);
  OPEN(mean);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  const int difference = ROW(u8, src, y)[x] - SATURATE(i32, ROW(MEAN, mean, y)[x]);
  ROW(u8, dst, y)[x] = difference > -offset ? above : otherwise;
}
