// HSV and HLS (Smith, "Color gamut transform pairs", 1978). Hue is in degrees.
#include "imgproc/triples.cuh"

#define EPSILON 1.1920929e-7f

typedef struct {
  f32 high, low, chroma;
  f32 turn;  // the hue in sixths of a circle, from -1 to 5, times the chroma
} Extremes;

FUNCTION Extremes extremesOf(Triple bgr) {
  const f32 blue = bgr.first, green = bgr.second, red = bgr.third;
  Extremes range;
  range.high = fmax(fmax(blue, green), red);
  range.low = fmin(fmin(blue, green), red);
  range.chroma = range.high - range.low;
  range.turn = range.high == red     ? green - blue
               : range.high == green ? blue - red + 2 * range.chroma
                                     : red - green + 4 * range.chroma;
  return range;
}

FUNCTION f32 hueOf(f32 turn, f32 chroma) {
  const f32 hue = turn * (60 / chroma);
  return hue < 0 ? hue + 360 : hue;
}

FUNCTION Triple hsvOf(Triple bgr) {
  const Extremes range = extremesOf(bgr);
  return triple(hueOf(range.turn, range.chroma + EPSILON),
                range.chroma / (fabs(range.high) + EPSILON), range.high);
}

FUNCTION Triple hlsOf(Triple bgr) {
  const Extremes range = extremesOf(bgr);
  const f32 sum = range.high + range.low;
  if (!(range.chroma > EPSILON)) return triple(0, sum * 0.5f, 0);
  return triple(hueOf(range.turn, range.chroma), sum * 0.5f, range.chroma / fmin(sum, 2 - sum));
}

// A primary is at `high` within a sixth of a circle of its own hue, and falls over the next sixth.
FUNCTION f32 primaryAt(f32 sixthsAway, f32 high, f32 chroma) {
  return fma(-chroma, within(sixthsAway - 1, 0, 1), high);
}

FUNCTION Triple primaries(f32 hue, f32 high, f32 chroma) {
  const f32 angle = fma(floor(hue * (1 / 360.0f)), -6.0f, hue * (1 / 60.0f));
  return triple(primaryAt(fabs(angle - 4), high, chroma), primaryAt(fabs(angle - 2), high, chroma),
                primaryAt(3 - fabs(angle - 3), high, chroma));
}

FUNCTION Triple fromHsv(Triple hsv) {
  return primaries(hsv.first, hsv.third, hsv.third * hsv.second);
}

FUNCTION Triple fromHls(Triple hls) {
  const f32 spread = hls.third * fmin(hls.second, 1 - hls.second);
  return primaries(hls.first, hls.second + spread, 2 * spread);
}

KERNEL convertHue(INPUT(src), OUTPUT(dst), int isRgb, int toRgb, int isHls, TABLE(f32, fromBytes),
                  TABLE(f32, toBytes)) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  Triple v = rescale(readTriple(src, x, y, isRgb && !toRgb), fromBytes);
  if (toRgb) v = isHls ? fromHls(v) : fromHsv(v);
  else v = isHls ? hlsOf(v) : hsvOf(v);
  writeTriple(dst, x, y, isRgb && toRgb, rescale(v, toBytes));
}

// `above` × `scale` / `below`, as OpenCV has it: through a reciprocal with 12 bits of fraction.
FUNCTION int fixedRatio(f32 above, f32 below, f32 scale) {
  return ((int)above * SATURATE(i32, scale * 4096 / fmax(below, 1.0f)) + 2048) >> 12;
}

// `hueRange` is the value of a full turn.
KERNEL bytesToHsv(INPUT(src), OUTPUT(dst), int isRgb, int hueRange) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  const Extremes range = extremesOf(readTriple(src, x, y, isRgb));
  const int hue = fixedRatio(range.turn, range.chroma, hueRange / 6.0f);
  const int saturation = fixedRatio(range.chroma, range.high, 255);
  writeColour(dst, x, y, 0, (T)(hue < 0 ? hue + hueRange : hue), (T)saturation, (T)range.high);
}
