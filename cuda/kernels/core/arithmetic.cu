// Arithmetic between two matrices, or a matrix and a scalar, with a thread for each value.
#include "core/values.cuh"

// As in packages/core/src/arithmetic/combine.ts.
enum { kAdd, kSubtract, kAbsDiff, kMin, kMax, kMultiply, kDivide, kWeigh };

FUNCTION WORK combine(int operation, WORK a, WORK b, WORK alpha, WORK beta, WORK offset) {
  switch (operation) {
    case kAdd:
      return a + b;
    case kSubtract:
      return a - b;
    case kAbsDiff:
      return fabs(a - b);
    case kMin:
      return b < a || b != b ? b : a;
    case kMax:
      return b > a || b != b ? b : a;
    case kMultiply:
      return a * alpha * b;
    case kDivide:
      return a * alpha / b;
    default:
      return fma(a, alpha, fma(b, beta, offset));
  }
}

// With `wraps`, the result is the low 32 bits of a whole number.
KERNEL arithmetic(INPUT(a), int aDepth, INPUT(b), int bDepth, TABLE(WORK, scalar), INPUT(mask),
                  OUTPUT(dst), int depth, int operation, WORK alpha, WORK beta, WORK offset,
                  int wraps) {
  OPEN(a);
  OPEN(b);
  OPEN(mask);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  if (mask.rows && !ROW(u8, mask, y)[x / dst.channels]) return;
  const WORK first = loadOperand(a, aDepth, scalar, dst.channels, x, y);
  const WORK second = loadOperand(b, bDepth, scalar, dst.channels, x, y);
  const int isVoid = operation == kDivide && depth < kF32 && second == 0;
  const WORK result = isVoid ? 0 : combine(operation, first, second, alpha, beta, offset);
  if (wraps) ROW(u32, dst, y)[x] = (u32)(i64)result;
  else storeValue(dst, depth, x, y, result);
}

KERNEL convertScaleAbs(INPUT(src), int depth, OUTPUT(dst), WORK alpha, WORK beta) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  ROW(u8, dst, y)[x] = saturate_u8(fabs(fma(loadValue(src, depth, x, y), alpha, beta)));
}
