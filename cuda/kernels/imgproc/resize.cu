// The methods of resizing that take one pass, with a thread for each value of the result. The
// tables give each column and row of the result the first source pixel that it reads.

// T is as wide as a value.
KERNEL resizeNearest(INPUT(src), OUTPUT(dst), TABLE(i32, columns), TABLE(i32, rows)) {
  OPEN(src);
  OPEN(dst);
  const int i = GLOBAL_X, y = GLOBAL_Y;
  if (i >= dst.cols * dst.channels || y >= dst.rows) return;
  const int x = i / dst.channels, c = i % dst.channels;
  ROW(T, dst, y)[i] = ROW(T, src, rows[y])[columns[x] * src.channels + c];
}

// Blends downwards to 8 bits of fraction. Unless `exact`, the weight has 15 bits and the blend is
// rounded to 7, as it must be to fit the host's lanes.
FUNCTION int blendDown(int upper, int lower, int weight, int exact) {
  const int rise = (lower - upper) * weight;
  return upper * 256 + (exact ? rise : ((rise + 128) >> 8) * 2);
}

// Two taps each way on bytes. `leftWeights` have 14 bits.
KERNEL resizeLinearBytes(INPUT(src), OUTPUT(dst), TABLE(i32, columns), TABLE(i32, rows),
                         TABLE(i16, leftWeights), TABLE(i16, lowerWeights), int columnTaps,
                         int rowTaps, int exact) {
  OPEN(src);
  OPEN(dst);
  const int i = GLOBAL_X, y = GLOBAL_Y;
  if (i >= dst.cols * dst.channels || y >= dst.rows) return;
  const int x = i / dst.channels, c = i % dst.channels;
  GLOBAL const u8* upper = ROW(u8, src, rows[y]);
  GLOBAL const u8* lower = ROW(u8, src, rows[y] + rowTaps - 1);
  const int left = columns[x] * src.channels + c;
  const int right = left + (columnTaps - 1) * src.channels;
  const int down = lowerWeights[y], across = leftWeights[x];
  const int sum = blendDown(upper[left], lower[left], down, exact) * across +
                  blendDown(upper[right], lower[right], down, exact) * ((1 << 14) - across);
  ROW(u8, dst, y)[i] = (u8)((sum + (1 << 21)) >> 22);
}
