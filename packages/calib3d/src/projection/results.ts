import { CV_32F, Mat } from '@cv/core';

/** Values, row by row, as CV_32F if `input` is, and else as CV_64F. */
export function matLike(input: Mat, values: readonly number[], rows: number): Mat {
  const Values = input.depth === CV_32F ? Float32Array : Float64Array;
  return Mat.wrap(new Values(values), [rows, values.length / rows]);
}
