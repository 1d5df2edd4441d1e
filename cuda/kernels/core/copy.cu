// Copying and filling, whole or under a mask, with a thread for each value of type T.

KERNEL copyValues(INPUT(src), INPUT(mask), OUTPUT(dst)) {
  OPEN(src);
  OPEN(mask);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  if (mask.rows && !ROW(u8, mask, y)[x / dst.channels]) return;
  ROW(T, dst, y)[x] = ROW(T, src, y)[x];
}

KERNEL fillValues(TABLE(u8, pixel), INPUT(mask), OUTPUT(dst)) {
  OPEN(mask);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  if (mask.rows && !ROW(u8, mask, y)[x / dst.channels]) return;
  ROW(T, dst, y)[x] = ((GLOBAL const T*)pixel)[x % dst.channels];
}
