// Operations on the bits of each value, which is as wide as the unsigned type T.

// As in packages/core/src/logic/bitwise.ts.
enum { kAnd, kOr, kXor, kNot };

// `pixel` stands for whichever of `a` and `b` is absent.
KERNEL bitwise(INPUT(a), INPUT(b), TABLE(u8, pixel), INPUT(mask), OUTPUT(dst), int operation) {
  OPEN(a);
  OPEN(b);
  OPEN(mask);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  if (mask.rows && !ROW(u8, mask, y)[x / dst.channels]) return;
  GLOBAL const T* const scalar = (GLOBAL const T*)pixel;
  const T first = a.rows ? ROW(T, a, y)[x] : scalar[x % dst.channels];
  if (operation == kNot) {
    ROW(T, dst, y)[x] = ~first;
    return;
  }
  const T second = b.rows ? ROW(T, b, y)[x] : scalar[x % dst.channels];
  const T joined = operation == kAnd ? first & second : first | second;
  ROW(T, dst, y)[x] = operation == kAnd || operation == kOr ? joined : first ^ second;
}

KERNEL shiftBits(INPUT(src), TABLE(int, bits), OUTPUT(dst), int left, int isSigned) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  const T value = ROW(T, src, y)[x];
  const int count = bits[x % dst.channels];
  // Inverting a negative value before and after the shift brings in ones.
  const T fill = isSigned && value >> (8 * sizeof(T) - 1) ? ~(T)0 : 0;
  ROW(T, dst, y)[x] = left ? value << count : ((value ^ fill) >> count) ^ fill;
}
