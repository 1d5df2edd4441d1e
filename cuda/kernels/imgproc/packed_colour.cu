// Pixels of 16 bits, and premultiplied alpha. Blue takes the low five bits of such a pixel. With
// five bits of green, the top one says that alpha is not zero.

KERNEL packColour(INPUT(src), OUTPUT(dst), int isRgb, int greenBits) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  GLOBAL const u8* from = ROW(u8, src, y) + x * src.channels;
  const int next = src.channels == 1 ? 0 : 1;
  const int first = from[0] >> 3, green = from[next] >> (8 - greenBits),
            third = from[2 * next] >> 3;
  const int hasAlpha = greenBits == 5 && src.channels == 4 && from[3] != 0;
  const int blue = isRgb ? third : first, red = isRgb ? first : third;
  const int bits = blue | green << 5 | red << (5 + greenBits) | hasAlpha << 15;
  // A byte at a time, since a view may start at an odd address.
  ROW(u8, dst, y)[2 * x] = (u8)bits;
  ROW(u8, dst, y)[2 * x + 1] = (u8)(bits >> 8);
}

KERNEL unpackColour(INPUT(src), OUTPUT(dst), int isRgb, int greenBits) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  const int bits = ROW(u8, src, y)[2 * x] | ROW(u8, src, y)[2 * x + 1] << 8;
  GLOBAL u8* to = ROW(u8, dst, y) + x * dst.channels;
  to[isRgb ? 2 : 0] = (u8)(bits << 3);
  to[1] = (u8)(bits >> 5 << (8 - greenBits));
  to[isRgb ? 0 : 2] = (u8)(bits >> (5 + greenBits) << 3);
  if (dst.channels == 4) to[3] = greenBits == 6 || bits >> 15 ? 255 : 0;
}

// Multiplies the colours by alpha, or divides them by it.
KERNEL premultiplyColour(INPUT(src), OUTPUT(dst), int undoes) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  GLOBAL const u8* from = ROW(u8, src, y) + 4 * x;
  GLOBAL u8* to = ROW(u8, dst, y) + 4 * x;
  const int alpha = from[3];
  for (int c = 0; c < 3; c++) {
    if (!undoes) to[c] = (u8)((from[c] * alpha + 128) / 255);
    else to[c] = alpha == 0 ? 0 : SATURATE(u8, (from[c] * 255 + alpha / 2) / alpha);
  }
  to[3] = (u8)alpha;
}
