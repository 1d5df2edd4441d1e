// dst = saturate(src × alpha + beta), from type SRC to type DST by way of WORK.

KERNEL convertScaled(INPUT(src), OUTPUT(dst), WORK alpha, WORK beta) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  const WORK value = ROW(SRC, src, y)[x];
  ROW(DST, dst, y)[x] = SATURATE(DST, alpha == 1 && beta == 0 ? value : fma(value, alpha, beta));
}
