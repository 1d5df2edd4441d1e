// CIE 1976 Lab and Luv, from sRGB (IEC 61966-2-1) or linear RGB, under the illuminant D65. X, Y and
// Z are each divided by that of white. Powers and roots are found as on the host, and round alike.
#include "imgproc/triples.cuh"

#define WHITE_X 0.950456f
#define WHITE_Z 1.088754f
// 13 u′ and 13 v′ of white.
#define WHITE_U (13 * 4 * WHITE_X / (WHITE_X + 15 + 3 * WHITE_Z))
#define WHITE_V (13 * 9 / (WHITE_X + 15 + 3 * WHITE_Z))

// Below KNEE³, the cube root of lightness gives way to a straight line.
#define KNEE (6 / 29.0f)
#define TOE_SLOPE (1 / (3 * KNEE * KNEE))
#define TOE_OFFSET (4 / 29.0f)

// Polynomials fitted over the arguments that sRGB gives them, to a relative error under 6e-6.
CONSTANT f32 kPowers[2][7] = {{0.0314288328f, 1.38569729f, -1.02849011f, 1.29256512f, -1.11835667f,
                               0.5561243f, -0.118970543f},
                              {-0.00395897044f, 0.12786228f, 1.31714211f, -0.86548981f,
                               0.700425423f, -0.355494221f, 0.0795167769f}};
enum { kFourFifths, kFiveThirds };

FUNCTION f32 raised(f32 x, int power) {
  f32 sum = kPowers[power][6];
  for (int i = 5; i >= 0; i--) sum = fma(sum, x, kPowers[power][i]);
  return sum;
}

// From a channel of the image to its light, within 0 to 1.
FUNCTION f32 decodeGamma(f32 value, int isLinear) {
  const f32 x = within(value, 0, 1);
  if (isLinear) return x;
  const f32 base = fma(x, 1 / 1.055f, 0.055f / 1.055f);
  return x > 0.04045f ? base * base * raised(sqrt(base), kFourFifths) : x * (1 / 12.92f);
}

FUNCTION f32 encodeGamma(f32 light, int isLinear) {
  const f32 x = within(light, 0, 1);
  if (isLinear) return x;
  const f32 curve = fmin(fma(raised(sqrt(sqrt(x)), kFiveThirds), 1.055f, -0.055f), 1.0f);
  return x > 0.0031308f ? curve : x * 12.92f;
}

// Newton's iteration for x^(-1/3) needs no division. It starts from a third of the exponent.
FUNCTION f32 cubeRoot(f32 x) {
  f32 root = F32_OF_BITS((u32)fma((f32)BITS_OF_F32(x), -1 / 3.0f, (f32)0x54a23280));
  const f32 third = x * (1 / 3.0f);
  for (int i = 0; i < 3; i++) root *= fma(-third * root, root * root, 4 / 3.0f);
  return x * (root * root);
}

FUNCTION f32 compress(f32 x) {
  return x > KNEE * KNEE * KNEE ? cubeRoot(x) : fma(x, TOE_SLOPE, TOE_OFFSET);
}

FUNCTION f32 expand(f32 x) {
  return x > KNEE ? x * (x * x) : fma(x, 1 / TOE_SLOPE, -TOE_OFFSET / TOE_SLOPE);
}

FUNCTION f32 lightnessOf(f32 compressed) { return (compressed - TOE_OFFSET) * 116; }
FUNCTION f32 compressedOf(f32 lightness) { return fma(lightness, 1 / 116.0f, TOE_OFFSET); }

FUNCTION Triple xyzOf(Triple bgr, int isLinear) {
  const Triple v = triple(decodeGamma(bgr.first, isLinear), decodeGamma(bgr.second, isLinear),
                          decodeGamma(bgr.third, isLinear));
  return triple(weighTriple(v, 0.180423f / WHITE_X, 0.357580f / WHITE_X, 0.412453f / WHITE_X),
                weighTriple(v, 0.072169f, 0.715160f, 0.212671f),
                weighTriple(v, 0.950227f / WHITE_Z, 0.119193f / WHITE_Z, 0.019334f / WHITE_Z));
}

FUNCTION Triple fromXyz(Triple xyz, int isLinear) {
  const f32 blue = weighTriple(xyz, 0.055648f * WHITE_X, -0.204043f, 1.057311f * WHITE_Z);
  const f32 green = weighTriple(xyz, -0.969256f * WHITE_X, 1.875991f, 0.041556f * WHITE_Z);
  const f32 red = weighTriple(xyz, 3.240479f * WHITE_X, -1.537150f, -0.498535f * WHITE_Z);
  return triple(encodeGamma(blue, isLinear), encodeGamma(green, isLinear),
                encodeGamma(red, isLinear));
}

FUNCTION Triple labOf(Triple xyz) {
  const f32 y = compress(xyz.second);
  return triple(lightnessOf(y), (compress(xyz.first) - y) * 500, (y - compress(xyz.third)) * 200);
}

FUNCTION Triple fromLab(Triple lab) {
  const f32 y = compressedOf(lab.first);
  return triple(expand(fma(lab.second, 1 / 500.0f, y)), expand(y),
                expand(fma(lab.third, -1 / 200.0f, y)));
}

FUNCTION Triple luvOf(Triple xyz) {
  const f32 lightness = lightnessOf(compress(xyz.second));
  const f32 x = xyz.first * WHITE_X;
  const f32 scale = 13 / fmax(fma(xyz.third, 3 * WHITE_Z, fma(xyz.second, 15.0f, x)), 1e-7f);
  return triple(lightness, lightness * fma(x * 4, scale, -WHITE_U),
                lightness * fma(xyz.second * 9, scale, -WHITE_V));
}

FUNCTION Triple fromLuv(Triple luv) {
  const f32 y = expand(compressedOf(luv.first));
  // These are 13 L u′ and 13 L v′. The clamp keeps black and impossible colours finite.
  const f32 u = fma(luv.first, WHITE_U, luv.second);
  const f32 v = fma(luv.first, WHITE_V, luv.third);
  const f32 scale = y * within(0.25f / v, -0.25f, 0.25f);
  const f32 z = fma(fma(u, -3.0f, luv.first * (12 * 13)), scale, y * -5);
  return triple(u * scale * (9 / WHITE_X), y, z * (1 / WHITE_Z));
}

KERNEL convertCie(INPUT(src), OUTPUT(dst), int isRgb, int toRgb, int isLuv, int isLinear,
                  TABLE(f32, fromBytes), TABLE(f32, toBytes)) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  Triple v = rescale(readTriple(src, x, y, isRgb && !toRgb), fromBytes);
  if (toRgb) {
    v = fromXyz(isLuv ? fromLuv(v) : fromLab(v), isLinear);
  } else {
    v = xyzOf(v, isLinear);
    v = isLuv ? luvOf(v) : labOf(v);
  }
  writeTriple(dst, x, y, isRgb && toRgb, rescale(v, toBytes));
}
