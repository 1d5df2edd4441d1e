// Tests of each value, which give a byte of 255 where they hold and 0 elsewhere.
#include "core/values.cuh"

// OpenCV's CMP_* values.
enum { kEqual, kGreater, kGreaterOrEqual, kLess, kLessOrEqual, kNotEqual };

FUNCTION int relates(int relation, WORK a, WORK b) {
  switch (relation) {
    case kEqual:
      return a == b;
    case kGreater:
      return a > b;
    case kGreaterOrEqual:
      return a >= b;
    case kLess:
      return a < b;
    case kLessOrEqual:
      return a <= b;
    default:
      return a != b;
  }
}

KERNEL compare(INPUT(a), INPUT(b), int depth, TABLE(WORK, scalar), OUTPUT(dst), int relation) {
  OPEN(a);
  OPEN(b);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  const WORK first = loadOperand(a, depth, scalar, dst.channels, x, y);
  const WORK second = loadOperand(b, depth, scalar, dst.channels, x, y);
  ROW(u8, dst, y)[x] = relates(relation, first, second) ? 255 : 0;
}

KERNEL inRange(INPUT(src), int depth, INPUT(low), TABLE(WORK, lowValues), INPUT(high),
               TABLE(WORK, highValues), OUTPUT(dst)) {
  OPEN(src);
  OPEN(low);
  OPEN(high);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  int isInside = 1;
  for (int i = x * src.channels; i < (x + 1) * src.channels; i++) {
    const WORK value = loadValue(src, depth, i, y);
    isInside &= value >= loadOperand(low, depth, lowValues, src.channels, i, y);
    isInside &= value <= loadOperand(high, depth, highValues, src.channels, i, y);
  }
  ROW(u8, dst, y)[x] = isInside ? 255 : 0;
}
