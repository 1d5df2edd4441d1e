import { CV_32F, type InputArray, Mat } from '@cv/core';
import { inputMat } from '@cv/core/internal';
import { readRotation, readVector } from './arguments.js';
import { matrixByVector, rotationMatrix, rotationVector, vectorByMatrix } from './rotation.js';

/** What {@link Rodrigues} returns. Both are CV_32F if `src` is, and else CV_64F. */
export interface ConvertedRotation {
  /** The 3×3 matrix of a vector, or the 3×1 vector of a matrix. */
  dst: Mat;
  /** A row for each value of `src`, and a column for each of `dst`. */
  jacobian: Mat;
}

/**
 * Turns a rotation vector (the axis times the angle in radians) into a 3×3 matrix, or the reverse.
 * A matrix that is not quite a rotation counts as the nearest one.
 */
export function Rodrigues(src: InputArray): ConvertedRotation {
  const fn = 'Rodrigues';
  const mat = inputMat(fn, 'src', src);
  const Values = mat.depth === CV_32F ? Float32Array : Float64Array;
  const wrap = (values: number[], rows: number): Mat =>
    Mat.wrap(new Values(values), [rows, values.length / rows]);
  if (mat.total() * mat.channels === 3) {
    const vector = readVector(fn, 'src', mat);
    return { dst: wrap(rotationMatrix(vector), 3), jacobian: wrap(matrixByVector(vector), 3) };
  }
  const matrix = readRotation(fn, 'src', mat);
  return { dst: wrap(rotationVector(matrix), 3), jacobian: wrap(vectorByMatrix(matrix), 9) };
}
