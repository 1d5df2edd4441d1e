// Values of any depth, as the floating-point type WORK. All threads of a launch take the same
// branch, which costs little beside the access, and one program then serves every mix of depths.
#pragma once

// OpenCV's CV_8U to CV_64F.
enum { kU8, kI8, kU16, kI16, kI32, kF32, kF64 };

// `x` counts every channel.
FUNCTION WORK loadValue(Matrix matrix, int depth, int x, int y) {
  switch (depth) {
    case kU8:
      return (WORK)ROW(u8, matrix, y)[x];
    case kI8:
      return (WORK)ROW(i8, matrix, y)[x];
    case kU16:
      return (WORK)ROW(u16, matrix, y)[x];
    case kI16:
      return (WORK)ROW(i16, matrix, y)[x];
    case kI32:
      return (WORK)ROW(i32, matrix, y)[x];
    case kF32:
      return (WORK)ROW(f32, matrix, y)[x];
    default:
      return (WORK)ROW(f64, matrix, y)[x];
  }
}

// The same where `scalar`, a value for each of `channels`, stands for an absent matrix.
FUNCTION WORK loadOperand(Matrix matrix, int depth, GLOBAL const WORK* scalar, int channels, int x,
                          int y) {
  return matrix.rows ? loadValue(matrix, depth, x, y) : scalar[x % channels];
}

// Rounds and saturates.
FUNCTION void storeValue(Matrix matrix, int depth, int x, int y, WORK value) {
  switch (depth) {
    case kU8:
      ROW(u8, matrix, y)[x] = saturate_u8(value);
      break;
    case kI8:
      ROW(i8, matrix, y)[x] = saturate_i8(value);
      break;
    case kU16:
      ROW(u16, matrix, y)[x] = saturate_u16(value);
      break;
    case kI16:
      ROW(i16, matrix, y)[x] = saturate_i16(value);
      break;
    case kI32:
      ROW(i32, matrix, y)[x] = saturate_i32(value);
      break;
    case kF32:
      ROW(f32, matrix, y)[x] = (f32)value;
      break;
    default:
      ROW(f64, matrix, y)[x] = value;
  }
}
