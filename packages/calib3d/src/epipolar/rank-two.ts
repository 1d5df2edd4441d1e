import { SVDecomp } from '@cv/core';
import { valuesOf } from '@cv/core/internal';
import { type Matrix3, toMat, type Vector3 } from '../camera/matrix3.js';

/** The nearest singular matrix to a fundamental matrix, and what follows from it. */
export interface RankTwo {
  readonly matrix: Matrix3;
  /** The unit vector e in the second image with eᵀ F = 0. */
  readonly epipole: Vector3;
  /** The second singular value over the first. */
  readonly balance: number;
}

export function nearestRankTwo(f: Matrix3): RankTwo {
  const factors = SVDecomp(toMat(f, 3));
  const [w, u, vt] = [factors.w, factors.u, factors.vt].map(valuesOf);
  return {
    matrix: f.map((value, i) => value - w[2] * u[i - (i % 3) + 2] * vt[6 + (i % 3)]),
    epipole: [u[2], u[5], u[8]],
    balance: w[1] / w[0],
  };
}
