import { CV_64F, type Mat } from '@cv/core';
import { withScope } from '@cv/core/internal';
import type { Estimator, Loss } from '../robust/estimator.js';
import { factorise, substitute, traceOf } from '../solver/cholesky.js';
import { denseLinearisation, minimise, type Stopping } from '../solver/least-squares.js';
import { fourPointHomography } from './four-points.js';
import { homographyErrorsKernel, homographySumsKernel } from './kernels.js';

/** Nine entries, row by row, at any scale. */
export type Homography = readonly number[];

const IDENTITY: Homography = [1, 0, 0, 0, 1, 0, 0, 0, 1];
const ROUGHLY: Stopping = { maxIterations: 10, tolerance: 1e-3 };
const EXACTLY: Stopping = { maxIterations: 30, tolerance: 1e-9 };

/** Where the sums of the kernel `homographySums` start. */
const [PLAIN, BY_U, BY_V, BY_SQUARES, GRADIENT, COST] = [0, 6, 12, 18, 24, 33];
/** Where each entry of a symmetric 3×3 block is in its upper triangle. */
const TRIANGLE = [0, 1, 2, 1, 3, 4, 2, 4, 5];

/** JᵀJ, from the four blocks that it is made of. */
function normalMatrix(sums: Float64Array): number[] {
  const matrix = new Array<number>(81).fill(0);
  for (let i = 0; i < 9; i++) {
    const at = 9 * Math.floor(i / 3) + (i % 3);
    const entry = TRIANGLE[i];
    matrix[at] = matrix[at + 30] = sums[PLAIN + entry];
    matrix[at + 6] = matrix[at + 54] = -sums[BY_U + entry];
    matrix[at + 33] = matrix[at + 57] = -sums[BY_V + entry];
    matrix[at + 60] = sums[BY_SQUARES + entry];
  }
  return matrix;
}

function unit(h: Homography): number[] {
  const length = Math.sqrt(h.reduce((sum, value) => sum + value * value, 0));
  return h.map((value) => value / length);
}

/** Fits homographies to normalised pairs by the error in the target image. */
export class HomographyEstimator implements Estimator<Homography> {
  readonly sampleSize = 4;
  readonly count: number;
  readonly #values: ArrayLike<number>;

  /** `pairs` has four rows, x, y, u and v, and `weights` one. They must not change. */
  constructor(
    private readonly pairs: Mat,
    private readonly weights: Mat | null = null,
  ) {
    this.count = pairs.cols;
    this.#values = pairs.data;
  }

  fitSample(sample: readonly number[], models: Homography[]): void {
    const h = fourPointHomography(this.#values, this.count, sample);
    if (h) models.push(h);
  }

  /** The direct linear transform: the least eigenvector of AᵀA, by inverse iteration. */
  fitAll(): Homography | null {
    const matrix = normalMatrix(
      homographySumsKernel.run([this.pairs, this.weights, IDENTITY, Infinity, Infinity, true]),
    );
    const lower = factorise(matrix, 9, 1e-11 * traceOf(matrix, 9));
    if (!lower) return null;
    // Any start will do that is not at right angles to the answer, as the identity can be.
    let h = unit([0.9, 0.31, 0.17, -0.23, 1.1, 0.13, 0.07, -0.11, 1]);
    for (let i = 0; i < 30; i++) h = unit(substitute(lower, h));
    return h;
  }

  measure(models: readonly Homography[], errors: Mat): void {
    withScope('findHomography', (scope) => {
      const list = scope.temporary([models.length, 9], CV_64F);
      const entries = list.data;
      for (let i = 0; i < 9 * models.length; i++) entries[i] = models[Math.floor(i / 9)][i % 9];
      homographyErrorsKernel.run([this.pairs, list, errors]);
    });
  }

  refine(start: Homography, loss: Loss): { model: Homography; cost: number } {
    return this.#minimise(start, loss, null, ROUGHLY);
  }

  polish(start: Homography, limit: number): Homography {
    return this.#minimise(start, { limit, scale: Infinity }, this.weights, EXACTLY).model;
  }

  #minimise(
    start: Homography,
    loss: Loss,
    weights: Mat | null,
    stopping: Stopping,
  ): { model: Homography; cost: number } {
    const linearise = (h: Homography) => {
      const { cost, hessian, gradient } = this.normalEquations(h, loss, weights);
      return denseLinearisation(cost, hessian, gradient);
    };
    const subtract = (h: Homography, step: readonly number[]) =>
      unit(h.map((value, i) => value - step[i]));
    return minimise({ linearise, subtract }, unit(start), stopping);
  }

  /** Whether `h` is invertible, and is the only homography that fits all the pairs so well. */
  isDetermined(h: Homography): boolean {
    const [a, b, c, d, e, f, g, i, j] = unit(h);
    const determinant = a * (e * j - f * i) - b * (d * j - f * g) + c * (d * i - e * g);
    const { hessian } = this.normalEquations(unit(h), { limit: Infinity, scale: Infinity });
    return (
      Math.abs(determinant) > 1e-12 && factorise(hessian, 9, -1e-13 * traceOf(hessian, 9)) !== null
    );
  }

  /** At a unit `h`. Scaling it changes no error, so h hᵀ is added to hold that direction still. */
  normalEquations(
    h: Homography,
    { limit, scale }: Loss,
    weights = this.weights,
  ): { cost: number; hessian: number[]; gradient: number[] } {
    const sums = homographySumsKernel.run([this.pairs, weights, h, limit, scale, false]);
    const hessian = normalMatrix(sums);
    const stiffness = traceOf(hessian, 9) / 9;
    for (let i = 0; i < 81; i++) hessian[i] += stiffness * h[Math.floor(i / 9)] * h[i % 9];
    return { cost: sums[COST], hessian, gradient: h.map((_, i) => sums[GRADIENT + i]) };
  }
}
