import { type Flag, type InputArray, Mat } from '@cv/core';
import { argumentError, checkFlag, checkNumber, describe } from '@cv/core/internal';
import { type Moments, momentsOf } from './moments.js';

const NORMALISED = ['nu20', 'nu11', 'nu02', 'nu30', 'nu21', 'nu12', 'nu03'] as const;

/** Hu, "Visual pattern recognition by moment invariants", 1962. */
function invariants({ nu20, nu11, nu02, nu30, nu21, nu12, nu03 }: Moments): number[] {
  const [p, q] = [nu30 + nu12, nu21 + nu03];
  const [r, s] = [nu30 - 3 * nu12, 3 * nu21 - nu03];
  const [u, v] = [p * (p * p - 3 * q * q), q * (3 * p * p - q * q)];
  return [
    nu20 + nu02,
    (nu20 - nu02) ** 2 + 4 * nu11 ** 2,
    r * r + s * s,
    p * p + q * q,
    r * u + s * v,
    (nu20 - nu02) * (p * p - q * q) + 4 * nu11 * p * q,
    s * u - r * v,
  ];
}

/**
 * Seven numbers, as 7×1 CV_64FC1, that stay the same when a shape is moved, scaled or turned. A
 * mirror changes only the sign of the last.
 */
export function HuMoments(m: Moments): Mat {
  const fn = 'HuMoments';
  if (typeof m !== 'object' || m === null || !('nu20' in m)) {
    throw argumentError(fn, 'm', 'the result of moments()', describe(m));
  }
  for (const key of NORMALISED) checkNumber(fn, `m.${key}`, m[key]);
  return Mat.wrap(Float64Array.from(invariants(m)), [7, 1]);
}

/** How {@link matchShapes} compares the signed logarithms, a and b, of two shapes' Hu moments. */
export type ShapeMatchMethod = Flag<'ShapeMatchMethod', 1 | 2 | 3>;
/** The sum of |1/a − 1/b|. */
export const CONTOURS_MATCH_I1: ShapeMatchMethod = 1;
/** The sum of |a − b|. */
export const CONTOURS_MATCH_I2: ShapeMatchMethod = 2;
/** The largest |a − b| / |a|. */
export const CONTOURS_MATCH_I3: ShapeMatchMethod = 3;

const METHODS = { CONTOURS_MATCH_I1, CONTOURS_MATCH_I2, CONTOURS_MATCH_I3 };
/** The logarithm of a smaller invariant is mostly noise. */
const NEGLIGIBLE = 1e-5;

/**
 * How unlike two contours or one-channel images are, whatever their place, size and angle: 0 for
 * the same shape, and `Number.MAX_VALUE` if just one has no area. `parameter` is unused, as in OpenCV.
 */
export function matchShapes(
  contour1: InputArray,
  contour2: InputArray,
  method: ShapeMatchMethod,
  parameter = 0,
): number {
  const fn = 'matchShapes';
  const first = invariants(momentsOf(fn, 'contour1', contour1, false));
  const second = invariants(momentsOf(fn, 'contour2', contour2, false));
  checkFlag(fn, 'method', method, METHODS);
  checkNumber(fn, 'parameter', parameter);
  if (first.some(Boolean) !== second.some(Boolean)) return Number.MAX_VALUE;
  const signedLog = (value: number): number => Math.sign(value) * Math.log10(Math.abs(value));
  let result = 0;
  for (let i = 0; i < first.length; i++) {
    if (Math.min(Math.abs(first[i]), Math.abs(second[i])) <= NEGLIGIBLE) continue;
    const [a, b] = [signedLog(first[i]), signedLog(second[i])];
    if (a === b) continue;
    if (method === CONTOURS_MATCH_I1) result += Math.abs(1 / a - 1 / b);
    else if (method === CONTOURS_MATCH_I2) result += Math.abs(a - b);
    else result = Math.max(result, Math.abs((a - b) / a));
  }
  return result;
}
