/** The camera model as kernels take it. Its formulas are in `native/calib3d/camera/lens.h`. */
import type { Mat } from '@cv/core';
import { argumentError, inputMatrix } from '@cv/core/internal';
import { isAbsent, readVector } from './arguments.js';
import { type Matrix3, toMat } from './matrix3.js';

/** Where each number of a camera is. From `K1` on, this is the order of `distCoeffs`. */
// biome-ignore format: a table
export enum Intrinsic {
  Fx, Fy, Cx, Cy,
  K1, K2, P1, P2, K3, K4, K5, K6, S1, S2, S3, S4, TauX, TauY,
  Count,
}

export interface Camera {
  /** All of {@link Intrinsic}, with 0 for each coefficient that was not given. */
  readonly intrinsics: readonly number[];
  /** How many distortion coefficients were given, or 5 if none were. */
  readonly coefficients: number;
}

const COEFFICIENT_COUNTS = [4, 5, 8, 12, 14];

/** Reads a 3×3 camera matrix, whose focal lengths must not be zero. */
export function readCameraMatrix(fn: string, name: string, value: unknown): number[] {
  const matrix = inputMatrix(fn, name, value, 3, 3);
  if (matrix[0] !== 0 && matrix[4] !== 0 && matrix[6] === 0 && matrix[7] === 0) return matrix;
  const accepted = '[[fx, 0, cx], [0, fy, cy], [0, 0, 1]] with focal lengths other than 0';
  throw argumentError(fn, name, accepted, `[${matrix.join(', ')}]`);
}

/** Reads distortion coefficients. Null and an empty matrix stand for five zeros. */
export function readCoefficients(fn: string, name: string, value: unknown): number[] {
  return isAbsent(fn, name, value)
    ? [0, 0, 0, 0, 0]
    : readVector(fn, name, value, COEFFICIENT_COUNTS);
}

/** Reads the arguments `cameraMatrix` and `distCoeffs`, whose names may end in `suffix`. */
export function readCamera(
  fn: string,
  cameraMatrix: unknown,
  distCoeffs: unknown,
  suffix = '',
): Camera {
  return cameraOf(
    readCameraMatrix(fn, `cameraMatrix${suffix}`, cameraMatrix),
    readCoefficients(fn, `distCoeffs${suffix}`, distCoeffs),
  );
}

/** As in OpenCV, the model has no skew. */
export function cameraOf(matrix: Matrix3, coefficients: readonly number[]): Camera {
  const intrinsics = [matrix[0], matrix[4], matrix[2], matrix[5], ...coefficients];
  while (intrinsics.length < Intrinsic.Count) intrinsics.push(0);
  return { intrinsics, coefficients: coefficients.length };
}

/** The camera matrix of intrinsics, or of their first four. */
export function matrixOf([fx, fy, cx, cy]: readonly number[]): number[] {
  return [fx, 0, cx, 0, fy, cy, 0, 0, 1];
}

/** The distortion coefficients as one row. */
export function coefficientsOf({ intrinsics, coefficients }: Camera): Mat {
  return toMat(intrinsics.slice(Intrinsic.K1, Intrinsic.K1 + coefficients), 1);
}
