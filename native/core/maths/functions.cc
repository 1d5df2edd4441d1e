// Functions of one value: exp, log, powers, and the repair of NaN.
#include "runtime/kernel.h"
#include "runtime/pointwise.h"
#include "runtime/vector_math.h"

namespace cv {
namespace {

// Each is a function of a vector and one parameter.
constexpr auto kExp = [](auto x, f64) CV_INLINE { return vectorExp(x); };
constexpr auto kLog = [](auto x, f64) CV_INLINE { return vectorLog(hn::Abs(x)); };
constexpr auto kSqrt = [](auto x, f64) CV_INLINE { return hn::Sqrt(x); };

constexpr auto kPower = []<class V>(V x, f64 power) CV_INLINE {
  return vectorExp(hn::Mul(vectorLog(x), Floats<V>::all(power)));
};

constexpr auto kWholePower = []<class V>(V x, f64 power) CV_INLINE {
  const V one = Floats<V>::all(1);
  V product = one;
  for (u32 bits = static_cast<u32>(std::abs(power)); bits != 0; bits >>= 1) {
    if (bits & 1) product = hn::Mul(product, x);
    x = hn::Mul(x, x);
  }
  return power < 0 ? hn::Div(one, product) : product;
};

constexpr auto kPatch = []<class V>(V x, f64 value) CV_INLINE {
  return hn::IfThenElse(hn::IsNaN(x), Floats<V>::all(value), x);
};

template <class T, const auto& kFunction>
void functionRow(const Rows& rows) {
  const f64 parameter = rows.parameters[0];
  mapVectors<1, T>(Tag<T>(), rows, [&](auto x) CV_INLINE { return kFunction(x, parameter); });
}

// Integers pass through the floats that hold them.
template <const auto& kFunction>
void apply(const Input& src, const Output& dst, f64 cost, f64 parameter = 0) {
  require(sameSizeAndType(src, dst), "src and dst must match");
  const Depth floats = floatsFor(src.depth);
  Pointwise{
      .function = floats == Depth::F32 ? functionRow<f32, kFunction> : functionRow<f64, kFunction>,
      .depth = floats,
      .channels = src.channels,
      .inputs = {{{src, {}, widening(src.depth, floats)}}},
      .outputs = {dst},
      .finish = narrowing(floats, dst.depth),
      .parameters = {parameter},
      .cost = cost * sizeOf(floats) / sizeOf(src.depth)}
      .run();
}

void exponential(Input src, Output dst) { apply<kExp>(src, dst, 2); }

void logarithm(Input src, Output dst) { apply<kLog>(src, dst, 3); }

void power(Input src, Output dst, f64 exponent) {
  const bool isWhole = exponent == std::floor(exponent) && std::abs(exponent) <= UINT32_MAX;
  if (isWhole) apply<kWholePower>(src, dst, 1, exponent);
  else if (exponent == 0.5) apply<kSqrt>(src, dst, 2);
  else apply<kPower>(src, dst, 5, exponent);
}

void patchNaNs(Input src, Output dst, f64 value) { apply<kPatch>(src, dst, 1, value); }

CV_POINTWISE_KERNEL(exponential);
CV_POINTWISE_KERNEL(logarithm);
CV_POINTWISE_KERNEL(power);
CV_POINTWISE_KERNEL(patchNaNs);

}  // namespace
}  // namespace cv
