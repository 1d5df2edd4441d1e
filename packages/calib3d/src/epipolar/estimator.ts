import { eigen, type Mat } from '@cv/core';
import { valuesOf } from '@cv/core/internal';
import { cofactorsOf, determinantOf, IDENTITY, plus, toMat } from '../camera/matrix3.js';
import type { Estimator, Loss, Model, ModelKind } from '../robust/estimator.js';
import { equationsOf, holdStill, type NormalEquations, unit } from '../robust/normal-equations.js';
import {
  fundamentalErrorsKernel,
  fundamentalMomentsKernel,
  fundamentalScoresKernel,
} from './kernels.js';
import { parallaxMatrices } from './parallax.js';
import { nearestRankTwo } from './rank-two.js';
import { sevenPointMatrices } from './seven-points.js';

/** Nine entries, row by row, at any scale, with a determinant of 0. */
const FUNDAMENTAL: ModelKind = {
  size: 9,
  sampleSize: 7,
  scores: fundamentalScoresKernel,
  errors: fundamentalErrorsKernel,
};

/** An eigenvalue this small beside the largest is the rounding of 32-bit points. */
const MIN_EIGENVALUE = 1e-12;

/** Fits fundamental matrices to normalised pairs by Sampson's error. */
export class FundamentalEstimator implements Estimator {
  readonly kind = FUNDAMENTAL;
  readonly #values: ArrayLike<number>;

  /** `data` has four rows: x and y in the first image, then in the second. */
  constructor(
    readonly data: Mat,
    private readonly seed = 0,
  ) {
    this.#values = data.data;
  }

  fitSample(sample: readonly number[], models: Model[]): void {
    for (const f of sevenPointMatrices(this.#values, this.data.cols, sample)) models.push(f);
  }

  /** The eight-point algorithm; null if more than one matrix fits. */
  fitAll(): Model | null {
    const moments = fundamentalMomentsKernel.run([this.data, IDENTITY, Infinity, Infinity, true]);
    const { eigenvalues, eigenvectors } = eigen(toMat(equationsOf(moments, 9).hessian, 9));
    if (!(eigenvalues.data[7] > MIN_EIGENVALUE * eigenvalues.data[0])) return null;
    return nearestRankTwo(valuesOf(eigenvectors.rowRange(8, 9))).matrix;
  }

  /** Steps change neither the scale nor, to first order, the determinant. */
  normalEquations(f: Model, { limit, scale }: Loss): NormalEquations {
    const moments = fundamentalMomentsKernel.run([this.data, f, limit, scale, false]);
    const equations = equationsOf(moments, 9);
    holdStill(equations, f);
    holdStill(equations, cofactorsOf(f));
    return equations;
  }

  /** Newton's method on the determinant, whose gradient is the cofactors, restores the rank. */
  subtract(start: Model, step: readonly number[]): Model {
    let f = unit(plus(start, step, -1));
    for (let i = 0; i < 8; i++) {
      const determinant = determinantOf(f);
      if (Math.abs(determinant) < 1e-17) break;
      const slope = cofactorsOf(f);
      f = plus(f, slope, -determinant / slope.reduce((sum, value) => sum + value * value, 0));
    }
    return f;
  }

  rivals(_: Model, inliers: Uint8Array, limit: number): Model[] {
    return parallaxMatrices(this, inliers, limit, this.seed);
  }
}
