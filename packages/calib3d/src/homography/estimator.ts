import type { Mat } from '@cv/core';
import { determinantOf, IDENTITY, plus } from '../camera/matrix3.js';
import {
  type Estimator,
  type Loss,
  type Model,
  type ModelKind,
  SQUARES,
} from '../robust/estimator.js';
import { holdStill, isDetermined, type NormalEquations, unit } from '../robust/normal-equations.js';
import { factorise, substitute, traceOf } from '../solver/cholesky.js';
import { fourPointHomography } from './four-points.js';
import { homographyErrorsKernel, homographyScoresKernel, homographySumsKernel } from './kernels.js';

/** Nine entries, row by row, at any scale. */
const HOMOGRAPHY: ModelKind = {
  size: 9,
  sampleSize: 4,
  scores: homographyScoresKernel,
  errors: homographyErrorsKernel,
};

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

/** Fits homographies to normalised pairs by the error in the target image. */
export class HomographyEstimator implements Estimator {
  readonly kind = HOMOGRAPHY;
  readonly #values: ArrayLike<number>;

  /** `data` has four rows, x, y, u and v, and `weights` one. */
  constructor(
    readonly data: Mat,
    private readonly weights: Mat | null = null,
  ) {
    this.#values = data.data;
  }

  fitSample(sample: readonly number[], models: Model[]): void {
    const h = fourPointHomography(this.#values, this.data.cols, sample);
    if (h) models.push(h);
  }

  /** The direct linear transform: the least eigenvector of AᵀA, by inverse iteration. */
  fitAll(): Model | null {
    const matrix = normalMatrix(
      homographySumsKernel.run([this.data, this.weights, IDENTITY, Infinity, Infinity, true]),
    );
    const lower = factorise(matrix, 9, 1e-11 * traceOf(matrix, 9));
    if (!lower) return null;
    // Any start will do that is not at right angles to the answer, as the identity can be.
    let h = unit([0.9, 0.31, 0.17, -0.23, 1.1, 0.13, 0.07, -0.11, 1]);
    for (let i = 0, change = 1; i < 30 && change > 1e-14; i++) {
      const next = unit(substitute(lower, h));
      change = next.reduce((sum, value, k) => sum + Math.abs(value - h[k]), 0);
      h = next;
    }
    return h;
  }

  /** Scaling `h` changes no error, so that direction is held still. */
  normalEquations(h: Model, { limit, scale }: Loss): NormalEquations {
    const sums = homographySumsKernel.run([this.data, this.weights, h, limit, scale, false]);
    const gradient = h.map((_, i) => sums[GRADIENT + i]);
    const equations = { cost: sums[COST], hessian: normalMatrix(sums), gradient };
    holdStill(equations, h);
    return equations;
  }

  subtract(h: Model, step: readonly number[]): Model {
    return unit(plus(h, step, -1));
  }

  /** Whether `h` is invertible, and is the only homography that fits all the pairs so well. */
  isDetermined(h: Model): boolean {
    return (
      Math.abs(determinantOf(unit(h))) > 1e-12 && isDetermined(this.normalEquations(h, SQUARES))
    );
  }
}
