// Functions of one value. Integers pass through the floats that hold them.
#include "core/values.cuh"

// As in packages/gpu/src/operations/core/maths.ts.
enum { kExp, kLog, kSqrt, kPower, kWholePower, kPatchNaN };

FUNCTION WORK wholePower(WORK base, u32 exponent) {
  WORK product = 1;
  for (; exponent != 0; exponent >>= 1) {
    if (exponent & 1) product *= base;
    base *= base;
  }
  return product;
}

FUNCTION WORK evaluate(int formula, WORK value, WORK parameter, u32 whole) {
  switch (formula) {
    case kExp:
      return exp(value);
    case kLog:
      return log(fabs(value));
    case kSqrt:
      return sqrt(value);
    // pow alone has a value for a negative base, if that is infinite or the exponent is huge.
    case kPower:
      return value < 0 ? (WORK)F32_OF_BITS(0x7fc00000u) : pow(value, parameter);
    case kWholePower:
      return parameter < 0 ? 1 / wholePower(value, whole) : wholePower(value, whole);
    default:
      return value != value ? parameter : value;
  }
}

// `whole` is the magnitude of a whole exponent, which WORK may not hold.
KERNEL applyFormula(INPUT(src), OUTPUT(dst), int depth, int formula, WORK parameter, u32 whole) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  storeValue(dst, depth, x, y, evaluate(formula, loadValue(src, depth, x, y), parameter, whole));
}
