// Elementary functions of vectors of f32 or f64, good to a few units in the last place.
// Each reduces its argument to a short interval, and sums a series there.
#pragma once

#include <numbers>

#include "runtime/series.h"

namespace cv {

// The constants of a vector type V of floats.
template <class V>
struct Floats {
  using T = hn::TFromV<V>;
  using Limits = std::numeric_limits<T>;
  using Bits = hn::RebindToUnsigned<hn::DFromV<V>>;

  static constexpr bool kSingle = sizeof(T) == 4;
  static constexpr int kMantissaBits = Limits::digits - 1;
  static constexpr f64 kBias = Limits::max_exponent - 1;
  // Adding this rounds to an integer, and leaves that in the low bits of the mantissa.
  static constexpr f64 kRounder = 1.5 * (u64{1} << kMantissaBits);
  // ln 2 in two parts, the first so short that its multiples are exact.
  static constexpr f64 kLn2High = kSingle ? 0x1.63p-1 : 0x1.62e42feep-1;
  static constexpr f64 kLn2Low = kSingle ? std::numbers::ln2 - kLn2High : 0x1.a39ef35793c76p-33;

  static HWY_INLINE V all(f64 value) { return hn::Set(hn::DFromV<V>(), static_cast<T>(value)); }
  static HWY_INLINE auto bits(V v) { return hn::BitCast(Bits(), v); }
  static HWY_INLINE V fromBits(hn::Vec<Bits> v) { return hn::BitCast(hn::DFromV<V>(), v); }
};

// exp x = fraction × 2^n, where `rounded` is n + kRounder.
template <class V>
HWY_INLINE V splitExp(V x, V& rounded) {
  using F = Floats<V>;
  rounded = hn::MulAdd(x, F::all(std::numbers::log2e), F::all(F::kRounder));
  const V n = hn::Sub(rounded, F::all(F::kRounder));
  const V rest = hn::NegMulAdd(n, F::all(F::kLn2Low), hn::NegMulAdd(n, F::all(F::kLn2High), x));
  return series::sum<series::kExp>(rest);
}

template <class V>
HWY_INLINE V vectorExp(V x) {
  using F = Floats<V>;
  const auto scale = [](V value, V rounded) CV_INLINE {
    return F::fromBits(hn::Add(F::bits(value), hn::ShiftLeft<F::kMantissaBits>(F::bits(rounded))));
  };
  V rounded;
  const auto isNormal = hn::Lt(hn::Abs(x), F::all(F::kSingle ? 86 : 707));
  if (hn::AllTrue(hn::DFromV<V>(), isNormal)) [[likely]] {
    const V fraction = splitExp(x, rounded);
    return scale(fraction, rounded);
  }
  // Past this the result is 0 or infinite. NaN fails the comparison, and stays.
  const V limit = F::all(F::kSingle ? 105 : 746);
  x = hn::IfThenElse(hn::Gt(hn::Abs(x), limit), hn::CopySignToAbs(limit, x), x);
  const V fraction = splitExp(x, rounded);
  // 2^n goes in as two factors, since it may not be a normal number itself.
  const V rounder = F::all(F::kRounder);
  const V first = hn::MulAdd(hn::Sub(rounded, rounder), F::all(0.5), rounder);
  const V second = hn::Sub(rounded, hn::Sub(first, rounder));
  return hn::Mul(hn::Mul(fraction, scale(F::all(1), first)), scale(F::all(1), second));
}

// ln(x / 2^extra), for a positive normal number.
template <class V>
HWY_INLINE V normalLog(V x, V extra) {
  using F = Floats<V>;
  const V one = F::all(1);
  // x = m × 2^n, with m from √½ to √2.
  const auto offset = hn::Sub(F::bits(one), F::bits(F::all(std::numbers::sqrt2 / 2)));
  const auto shifted = hn::Add(F::bits(x), offset);
  const auto mantissa = hn::AndNot(F::bits(F::all(F::Limits::infinity())), shifted);
  const V m = F::fromBits(hn::Add(mantissa, F::bits(F::all(std::numbers::sqrt2 / 2))));
  const auto exponent = hn::ShiftRight<F::kMantissaBits>(shifted);
  const V n = hn::Sub(F::fromBits(hn::Or(exponent, F::bits(F::all(F::kRounder)))),
                      hn::Add(extra, F::all(F::kRounder + F::kBias)));
  // ln m = 2 atanh s
  const V s = hn::Div(hn::Sub(m, one), hn::Add(m, one));
  const V small = hn::MulAdd(hn::Add(s, s), series::sum<series::kAtanh>(hn::Mul(s, s)),
                             hn::Mul(n, F::all(F::kLn2Low)));
  return hn::MulAdd(n, F::all(F::kLn2High), small);
}

// The natural logarithm: -∞ at 0, and NaN below it.
template <class V>
HWY_INLINE V vectorLog(V x) {
  using F = Floats<V>;
  const hn::DFromV<V> d;
  const V infinity = F::all(F::Limits::infinity());
  const auto isNormal = hn::Ge(x, F::all(F::Limits::min()));
  const auto isFinite = hn::Lt(x, infinity);
  if (hn::AllTrue(d, hn::And(isNormal, isFinite))) [[likely]]
    return normalLog(x, F::all(0));
  const V result = normalLog(hn::IfThenElse(isNormal, x, hn::Mul(x, F::all(0x1p60))),
                             hn::IfThenZeroElse(isNormal, F::all(60)));
  const V edge = hn::IfThenElse(hn::Eq(x, F::all(0)), hn::Neg(infinity), hn::NaN(d));
  return hn::IfThenElse(hn::Gt(x, F::all(0)), hn::IfThenElse(isFinite, result, x), edge);
}

// The angle of (x, y), from 0 to `fullTurn` (such as 360 or 2π). That of the origin is 0.
template <class V>
HWY_INLINE V vectorAngle(V x, V y, f64 fullTurn) {
  using F = Floats<V>;
  const auto steep = hn::Gt(hn::Abs(y), hn::Abs(x));
  const V small = hn::Abs(hn::IfThenElse(steep, x, y));
  const V large = hn::Abs(hn::IfThenElse(steep, y, x));
  // Past tan(π/8), measure from the diagonal. Halving keeps the sum finite.
  const V finite = hn::Min(large, F::all(F::Limits::max()));
  const auto far = hn::Gt(small, hn::Mul(finite, F::all(std::numbers::sqrt2 - 1)));
  const V half = hn::Mul(large, F::all(0.5));
  const V tangent = hn::Div(hn::IfThenElse(far, hn::MulSub(small, F::all(0.5), half), small),
                            hn::IfThenElse(far, hn::MulAdd(small, F::all(0.5), half), large));
  const V t = hn::IfThenZeroElse(hn::Eq(small, large), tangent);
  V angle = hn::MulAdd(hn::Mul(t, F::all(fullTurn / (2 * std::numbers::pi))),
                       series::sum<series::kAtan>(hn::Mul(t, t)),
                       hn::IfThenElseZero(far, F::all(fullTurn / 8)));
  angle = hn::IfThenElse(steep, hn::Sub(F::all(fullTurn / 4), angle), angle);
  angle = hn::IfThenElse(hn::Lt(x, F::all(0)), hn::Sub(F::all(fullTurn / 2), angle), angle);
  return hn::IfThenElse(hn::Lt(y, F::all(0)), hn::Sub(F::all(fullTurn), angle), angle);
}

// The largest angle, in either unit, that `vectorSinCos` reduces accurately.
template <class T>
constexpr T kMaxSinCosAngle = sizeof(T) == 4 ? 8192 : 1e6;

// The sine and cosine of angles within ±kMaxSinCosAngle. Multiples of 90 degrees are exact.
template <class V>
HWY_INLINE void vectorSinCos(V angle, bool inDegrees, V& sine, V& cosine) {
  using F = Floats<V>;
  using std::numbers::pi;
  const V rounder = F::all(F::kRounder);
  const V rounded = hn::MulAdd(angle, F::all(inDegrees ? 1.0 / 90 : 2 / pi), rounder);
  const V quarters = hn::Sub(rounded, rounder);
  V rest;
  if (inDegrees) {
    rest = hn::Mul(hn::NegMulAdd(quarters, F::all(90), angle), F::all(pi / 180));
  } else {
    // π/2 in three parts, the first two so short that their multiples are exact (Cody and Waite).
    constexpr f64 kHigh = F::kSingle ? 0x1.92p0 : 0x1.921fb544p0;
    constexpr f64 kMiddle = F::kSingle ? 0x1.fb4p-12 : 0x1.0b4611a6p-34;
    constexpr f64 kLow = F::kSingle ? pi / 2 - kHigh - kMiddle : 0x1.3198a2e037073p-69;
    rest = hn::NegMulAdd(quarters, F::all(kHigh), angle);
    rest = hn::NegMulAdd(quarters, F::all(kLow), hn::NegMulAdd(quarters, F::all(kMiddle), rest));
  }
  const V square = hn::Mul(rest, rest);
  const V s = hn::Mul(rest, series::sum<series::kSin>(square));
  const V c = series::sum<series::kCos>(square);

  // Bit 0 of the quarter swaps the two, and bit 1 turns them by half a turn.
  constexpr int kSignBit = 8 * sizeof(typename F::T) - 1;
  const auto quarter = F::bits(rounded);
  const auto isOdd = hn::TestBit(quarter, hn::Set(typename F::Bits(), 1));
  const auto swapped = hn::RebindMask(hn::DFromV<V>(), isOdd);
  const V sign = F::fromBits(hn::ShiftLeft<kSignBit>(hn::ShiftRight<1>(quarter)));
  sine = hn::Xor(hn::IfThenElse(swapped, c, s), sign);
  cosine = hn::Xor(hn::IfThenElse(swapped, hn::Neg(s), c), sign);
}

}  // namespace cv
