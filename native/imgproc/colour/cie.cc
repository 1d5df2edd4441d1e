// CIE 1976 Lab and Luv, from sRGB (IEC 61966-2-1) or linear RGB, under the illuminant D65.
#include "imgproc/colour/three_channels.h"
#include "runtime/kernel.h"

namespace cv::colour {
namespace {

constexpr f64 kWork = 64;

// With blue first, and X, Y and Z each divided by that of white.
constexpr f32 kWhiteX = 0.950456f;
constexpr f32 kWhiteZ = 1.088754f;
// clang-format off
constexpr Matrix3 kToXyz{0.180423f / kWhiteX, 0.357580f / kWhiteX, 0.412453f / kWhiteX,
                         0.072169f,           0.715160f,           0.212671f,
                         0.950227f / kWhiteZ, 0.119193f / kWhiteZ, 0.019334f / kWhiteZ};
constexpr Matrix3 kFromXyz{ 0.055648f * kWhiteX, -0.204043f,  1.057311f * kWhiteZ,
                           -0.969256f * kWhiteX,  1.875991f,  0.041556f * kWhiteZ,
                            3.240479f * kWhiteX, -1.537150f, -0.498535f * kWhiteZ};
// clang-format on

// 13 u′ and 13 v′ of white.
constexpr f32 kWhiteU = 13 * 4 * kWhiteX / (kWhiteX + 15 + 3 * kWhiteZ);
constexpr f32 kWhiteV = 13 * 9 / (kWhiteX + 15 + 3 * kWhiteZ);

// Below kKnee³, the cube root of lightness gives way to a straight line.
constexpr f32 kKnee = 6 / 29.0f;
constexpr f32 kToeSlope = 1 / (3 * kKnee * kKnee);
constexpr f32 kToeOffset = 4 / 29.0f;

// Polynomials fitted over the arguments that sRGB gives them, to a relative error under 6e-6.
constexpr f32 kPowerFourFifths[] = {0.0314288328f, 1.38569729f, -1.02849011f, 1.29256512f,
                                    -1.11835667f,  0.5561243f,  -0.118970543f};
constexpr f32 kPowerFiveThirds[] = {-0.00395897044f, 0.12786228f,   1.31714211f,  -0.86548981f,
                                    0.700425423f,    -0.355494221f, 0.0795167769f};

template <size_t N>
HWY_INLINE Floats polynomial(const f32 (&coefficients)[N], Floats x) {
  Floats sum = splat(coefficients[N - 1]);
  unrolled<N - 1>([&](size_t i)
                      CV_INLINE { sum = hn::MulAdd(sum, x, splat(coefficients[N - 2 - i])); });
  return sum;
}

HWY_INLINE Floats decodeGamma(Floats x) {
  const Floats base = hn::MulAdd(x, splat(1 / 1.055f), splat(0.055f / 1.055f));
  const Floats curve = hn::Mul(hn::Mul(base, base), polynomial(kPowerFourFifths, hn::Sqrt(base)));
  return hn::IfThenElse(hn::Gt(x, splat(0.04045f)), curve, hn::Mul(x, splat(1 / 12.92f)));
}

HWY_INLINE Floats encodeGamma(Floats x) {
  const Floats power = polynomial(kPowerFiveThirds, hn::Sqrt(hn::Sqrt(x)));
  const Floats curve = hn::Min(hn::MulAdd(power, splat(1.055f), splat(-0.055f)), splat(1));
  return hn::IfThenElse(hn::Gt(x, splat(0.0031308f)), curve, hn::Mul(x, splat(12.92f)));
}

// Newton's iteration for x^(-1/3) needs no division. It starts from a third of the exponent.
HWY_INLINE Floats cubeRoot(Floats x) {
  const Tag<f32> d;
  const Tag<i32> di;
  const Floats bits = hn::ConvertTo(d, hn::BitCast(di, x));
  const Floats guess = hn::NegMulAdd(bits, splat(1 / 3.0f), splat(0x54a23280));
  Floats root = hn::BitCast(d, hn::ConvertInRangeTo(di, guess));
  const Floats third = hn::Mul(x, splat(1 / 3.0f));
  unrolled<3>([&](size_t) CV_INLINE {
    root = hn::Mul(root, hn::NegMulAdd(hn::Mul(third, root), hn::Mul(root, root), splat(4 / 3.0f)));
  });
  return hn::Mul(x, hn::Mul(root, root));
}

HWY_INLINE Floats compress(Floats x) {
  const Floats knee = splat(kKnee * kKnee * kKnee);
  const Floats toe = hn::MulAdd(x, splat(kToeSlope), splat(kToeOffset));
  return hn::IfThenElse(hn::Gt(x, knee), cubeRoot(hn::Max(x, knee)), toe);
}

HWY_INLINE Floats expand(Floats x) {
  const Floats toe = hn::MulAdd(x, splat(1 / kToeSlope), splat(-kToeOffset / kToeSlope));
  return hn::IfThenElse(hn::Gt(x, splat(kKnee)), hn::Mul(x, hn::Mul(x, x)), toe);
}

HWY_INLINE Floats lightness(Floats compressed) {
  return hn::Mul(hn::Sub(compressed, splat(kToeOffset)), splat(116));
}

HWY_INLINE Floats compressedOf(Floats lightness) {
  return hn::MulAdd(lightness, splat(1 / 116.0f), splat(kToeOffset));
}

HWY_INLINE Triple clampToUnit(Triple v) {
  const auto one = [](Floats x) CV_INLINE { return hn::Clamp(x, splat(0), splat(1)); };
  return {one(v.first), one(v.second), one(v.third)};
}

HWY_INLINE Triple labOf(Triple xyz) {
  const Floats y = compress(xyz.second);
  return {lightness(y), hn::Mul(hn::Sub(compress(xyz.first), y), splat(500)),
          hn::Mul(hn::Sub(y, compress(xyz.third)), splat(200))};
}

HWY_INLINE Triple fromLab(Triple lab) {
  const Floats y = compressedOf(lab.first);
  return {expand(hn::MulAdd(lab.second, splat(1 / 500.0f), y)), expand(y),
          expand(hn::NegMulAdd(lab.third, splat(1 / 200.0f), y))};
}

HWY_INLINE Triple luvOf(Triple xyz) {
  const Floats light = lightness(compress(xyz.second));
  const Floats x = hn::Mul(xyz.first, splat(kWhiteX));
  const Floats sum =
      hn::MulAdd(xyz.third, splat(3 * kWhiteZ), hn::MulAdd(xyz.second, splat(15), x));
  const Floats scale = hn::Div(splat(13), hn::Max(sum, splat(1e-7f)));
  const Floats u = hn::MulSub(hn::Mul(x, splat(4)), scale, splat(kWhiteU));
  const Floats v = hn::MulSub(hn::Mul(xyz.second, splat(9)), scale, splat(kWhiteV));
  return {light, hn::Mul(light, u), hn::Mul(light, v)};
}

HWY_INLINE Triple fromLuv(Triple luv) {
  const Floats y = expand(compressedOf(luv.first));
  // These are 13 L u′ and 13 L v′. The clamp keeps black and impossible colours finite.
  const Floats u = hn::MulAdd(luv.first, splat(kWhiteU), luv.second);
  const Floats v = hn::MulAdd(luv.first, splat(kWhiteV), luv.third);
  const Floats scale = hn::Mul(y, hn::Clamp(hn::Div(splat(0.25f), v), splat(-0.25f), splat(0.25f)));
  const Floats rest = hn::NegMulAdd(u, splat(3), hn::Mul(luv.first, splat(12 * 13)));
  const Floats z = hn::MulSub(rest, scale, hn::Mul(y, splat(5)));
  return {hn::Mul(hn::Mul(u, scale), splat(9 / kWhiteX)), y, hn::Mul(z, splat(1 / kWhiteZ))};
}

constexpr Scaling kLabToBytes{{2.55f, 1, 1}, {0, 128, 128}};
constexpr Scaling kLuvToBytes{{2.55f, 255 / 354.0f, 255 / 262.0f},
                              {0, 134 * 255 / 354.0f, 140 * 255 / 262.0f}};

void convertCie(Input src, Output dst, bool isRgb, bool toRgb, bool isLuv, bool isLinear) {
  const Job job(src, dst, isRgb, toRgb);
  const Scaling toBytes = isLuv ? kLuvToBytes : kLabToBytes;
  const auto forward = [=](Triple bgr) CV_INLINE {
    Triple v = clampToUnit(bgr);
    if (!isLinear) v = {decodeGamma(v.first), decodeGamma(v.second), decodeGamma(v.third)};
    const Triple xyz = multiply(kToXyz, v);
    return isLuv ? luvOf(xyz) : labOf(xyz);
  };
  const auto backward = [=](Triple colour) CV_INLINE {
    const Triple v = clampToUnit(multiply(kFromXyz, isLuv ? fromLuv(colour) : fromLab(colour)));
    if (isLinear) return v;
    return Triple{encodeGamma(v.first), encodeGamma(v.second), encodeGamma(v.third)};
  };
  if (toRgb) job.mapBytesOrFloats(kWork, toBytes.inverse(), backward, kUnitToByte);
  else job.mapBytesOrFloats(kWork, kUnitToByte.inverse(), forward, toBytes);
}

CV_KERNEL(convertCie);

}  // namespace
}  // namespace cv::colour
