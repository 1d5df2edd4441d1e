import { CV_32F, CV_64F, type InputArray, type Mat } from '@cv/core';
import { argumentError, inputImage, output, requireSameType, valuesOf } from '@cv/core/internal';

/** What {@link matMulDeriv} returns. Each has a row for each entry of A B, in the type of A. */
export interface ProductDerivatives {
  /** A column for each entry of A. */
  dABdA: Mat;
  /** A column for each entry of B. */
  dABdB: Mat;
}

/** The derivatives of the product of two CV_32F or CV_64F matrices by each. Entries count row by row. */
export function matMulDeriv(A: InputArray, B: InputArray): ProductDerivatives {
  const fn = 'matMulDeriv';
  const a = inputImage(fn, 'A', A, { depths: [CV_32F, CV_64F], channels: [1] });
  const b = inputImage(fn, 'B', B);
  requireSameType(fn, 'B', b, 'A', a);
  if (b.rows !== a.cols) {
    throw argumentError(
      fn,
      'B',
      `of ${a.cols} rows, one for each column of A`,
      String(b),
      'BAD_SIZE',
    );
  }
  const [rows, inner, cols] = [a.rows, a.cols, b.cols];
  const [dABdA, dABdB] = [a, b].map((by) =>
    output(fn, a, [rows * cols, by.total()], a.type, null, { zeroed: true }),
  );
  const [left, right, byA, byB] = [valuesOf(a), valuesOf(b), dABdA.data, dABdB.data];
  for (let entry = 0; entry < rows * cols; entry++) {
    const [i, j] = [Math.floor(entry / cols), entry % cols];
    for (let k = 0; k < inner; k++) {
      byA[(entry * rows + i) * inner + k] = right[k * cols + j];
      byB[(entry * inner + k) * cols + j] = left[i * inner + k];
    }
  }
  return { dABdA, dABdB };
}
