/** Reads the vectors, rotations and point sets that the geometry takes. All must be finite. */
import { CV_32F, CV_64F, Mat } from '@cv/core';
import {
  argumentError,
  either,
  inputMat,
  inputMatrix,
  inputPoints,
  valuesOf,
} from '@cv/core/internal';
import { nearestRotation, rotationMatrix } from './rotation.js';

/** Whether an optional matrix was left out: undefined, null or empty. */
export function isAbsent(fn: string, name: string, value: unknown): boolean {
  return value === undefined || value === null || inputMat(fn, name, value).empty();
}

/** Reads a row, a column or one element of several channels, of any of `lengths`. */
export function readVector(
  fn: string,
  name: string,
  value: unknown,
  lengths: readonly number[] = [3],
): number[] {
  const mat = inputMat(fn, name, value);
  const length = mat.total() * mat.channels;
  if (!lengths.includes(length) || Math.max(mat.rows, mat.cols, mat.channels) !== length) {
    throw argumentError(fn, name, `a vector of ${either(lengths)} values`, String(mat), 'BAD_SIZE');
  }
  const values = valuesOf(mat);
  const bad = values.find((item) => !Number.isFinite(item));
  if (bad !== undefined) throw argumentError(fn, `each value of ${name}`, 'finite', String(bad));
  return values;
}

/** Reads a rotation vector, or a 3×3 matrix that is near a rotation, as an exact matrix. */
export function readRotation(fn: string, name: string, value: unknown): number[] {
  const mat = inputMat(fn, name, value);
  const count = mat.total() * mat.channels;
  if (count === 3) return rotationMatrix(readVector(fn, name, mat));
  if (count !== 9) {
    throw argumentError(fn, name, 'a vector of 3 values or a 3×3 matrix', String(mat), 'BAD_SIZE');
  }
  const matrix = inputMatrix(fn, name, mat, 3, 3);
  const rotation = nearestRotation(matrix);
  if (rotation) return rotation;
  throw argumentError(fn, name, 'a rotation, whose determinant is 1', `[${matrix.join(', ')}]`);
}

/** Reads the 3×3 camera matrix of a new view, which may be the left of a 3×4 projection matrix. */
export function readNewCameraMatrix(fn: string, name: string, value: unknown): number[] {
  const mat = inputMat(fn, name, value);
  return inputMatrix(fn, name, mat.rows === 3 && mat.cols === 4 ? mat.colRange(0, 3) : mat, 3, 3);
}

/** A set of points, copied. */
export interface PointSet {
  /** N×1 doubles, packed, with a channel for each coordinate. */
  readonly points: Mat;
  /** The depth for results: CV_32F if the points came so, and else CV_64F. */
  readonly depth: typeof CV_32F | typeof CV_64F;
}

export function readPointSet(
  fn: string,
  name: string,
  value: unknown,
  dimensions: number,
): PointSet {
  const { data, rows, depth } = inputPoints(fn, name, value, [dimensions]);
  const values = new Float64Array(data.subarray(0, rows * dimensions));
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i])) continue;
    throw argumentError(fn, `${name}[${Math.floor(i / dimensions)}]`, 'finite', String(values[i]));
  }
  return {
    points: Mat.wrap(values, [rows, 1], dimensions),
    depth: depth === CV_32F ? CV_32F : CV_64F,
  };
}
