// Moves values as wide as the type T between channels.

// As in packages/core/src/channels/mix.ts.
enum { kZero = -1, kKept = -2 };

KERNEL split(INPUT(src), OUTPUT(a), OUTPUT(b), OUTPUT(c), OUTPUT(d)) {
  OPEN(src);
  OPEN(a);
  OPEN(b);
  OPEN(c);
  OPEN(d);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= src.cols || y >= src.rows) return;
  GLOBAL const T* const pixel = ROW(T, src, y) + x * src.channels;
  ROW(T, a, y)[x] = pixel[0];
  ROW(T, b, y)[x] = pixel[1];
  if (c.rows) ROW(T, c, y)[x] = pixel[2];
  if (d.rows) ROW(T, d, y)[x] = pixel[3];
}

// `origins` has an entry for each channel of dst, and counts through those of the sources, which
// have one type.
KERNEL mixChannels(INPUT(a), INPUT(b), INPUT(c), INPUT(d), OUTPUT(dst), TABLE(int, origins)) {
  OPEN(a);
  OPEN(b);
  OPEN(c);
  OPEN(d);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  const int origin = origins[x % dst.channels];
  if (origin == kKept) return;
  const int source = origin / a.channels;
  GLOBAL const T* const from = source == 1   ? ROW(T, b, y)
                               : source == 2 ? ROW(T, c, y)
                               : source == 3 ? ROW(T, d, y)
                                             : ROW(T, a, y);
  ROW(T, dst, y)
  [x] = origin == kZero ? 0 : from[x / dst.channels * a.channels + origin % a.channels];
}
