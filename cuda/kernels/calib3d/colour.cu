// Disparities of type T as hues: blue at 0, then cyan, green and yellow, to red at `ndisp`.

// A channel rises from 0 to 255 over 60 degrees.
FUNCTION u8 ramp(int degrees) { return (u8)(min(max(degrees, 0), 60) * 17 / 4); }

// Negative disparities and NaN are black.
KERNEL colourDisparities(INPUT(disparity), OUTPUT(dst), f32 ndisp) {
  OPEN(disparity);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  const f32 value = ROW(T, disparity, y)[x];
  const bool isMatched = value >= 0;
  const int hue = isMatched ? (int)((ndisp - fmin(value, ndisp)) * 240 / ndisp) : 0;
  GLOBAL u8* const pixel = ROW(u8, dst, y) + 4 * x;
  pixel[0] = ramp(hue - 120);
  pixel[1] = ramp(min(hue, 240 - hue));
  pixel[2] = isMatched ? ramp(120 - hue) : 0;
  pixel[3] = 255;
}
