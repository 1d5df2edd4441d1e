// What the conversions of colour share, for images of type T.
#pragma once

// White, and the alpha of an opaque pixel.
#if IS_FLOAT(T)
#define FULL_SCALE 1
#else
#define FULL_SCALE ((T)~0)
#endif

// Where blue is in a pixel. Red is at 2 less this.
FUNCTION int blueIndex(int isRgb) { return isRgb ? 2 : 0; }

// Writes three channels, which `swaps` reverses, and makes a fourth opaque.
FUNCTION void writeColour(Matrix dst, int x, int y, int swaps, T first, T second, T third) {
  GLOBAL T* to = ROW(T, dst, y) + x * dst.channels;
  to[0] = swaps ? third : first;
  to[1] = second;
  to[2] = swaps ? first : third;
  if (dst.channels == 4) to[3] = FULL_SCALE;
}

// The luma of ITU-R BT.601. In fixed point, its weights are rounded as OpenCV has them.
FUNCTION T lumaOf(T first, T green, T third, int isRgb) {
#if IS_FLOAT(T)
  const f32 blue = 0.114f, red = 0.299f;
  return fma(third, isRgb ? blue : red, fma(green, 0.587f, first * (isRgb ? red : blue)));
#else
  const int blue = isRgb ? third : first, red = isRgb ? first : third;
  return (T)((blue * 3735 + green * 19235 + red * 9798 + (1 << 14)) >> 15);
#endif
}
