import { CV_32F, type InputArray, Mat } from '@cv/core';
import { inputMat, inputMatrix } from '@cv/core/internal';
import { inverse, toMat } from './matrices.js';

/** The inverse of a 2×3 transform, which must have one: CV_32F if `M` is, and otherwise CV_64F. */
export function invertAffineTransform(M: InputArray): Mat {
  const fn = 'invertAffineTransform';
  const matrix = inputMat(fn, 'M', M);
  const values = inverse(fn, 'M', inputMatrix(fn, 'M', matrix, 2, 3));
  return matrix.depth === CV_32F ? Mat.wrap(Float32Array.from(values), [2, 3]) : toMat(values);
}
