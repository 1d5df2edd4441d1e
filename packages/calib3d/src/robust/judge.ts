import { CV_64F, type Mat } from '@cv/core';
import type { Scope } from '@cv/core/internal';
import type { Consensus, Estimator, Model } from './estimator.js';

/** Holds models against all the data, many to a kernel call. */
export class Judge {
  #models: Mat | undefined;
  #errors: Mat | undefined;

  /** @param scored The estimator's data, or a copy of them that is scored in their place. */
  constructor(
    private readonly scope: Scope,
    private readonly estimator: Pick<Estimator, 'kind' | 'data'>,
    private readonly scored = estimator.data,
  ) {}

  /** The cost and then the inliers of each model. One that cannot beat `toBeat` may cost infinity. */
  scoresOf(models: readonly Model[], limit: number, toBeat = Infinity): Float64Array {
    return this.estimator.kind.scores.run([this.scored, this.#listOf(models), limit, toBeat]);
  }

  /** The squared errors of `models`, a row for each. They are good until the next call. */
  errorsOf(models: readonly Model[]): Mat {
    const { kind, data } = this.estimator;
    this.#errors = this.#withRoom(this.#errors, models.length, data.cols);
    const errors = this.#errors.rowRange(0, models.length);
    kind.errors.run([data, this.#listOf(models), errors]);
    return errors;
  }

  /** The data whose squared error is below `limit`. */
  consensusOf(model: Model, limit: number): Consensus {
    const errors = this.errorsOf([model]).data;
    const inliers = new Uint8Array(errors.length);
    for (let i = 0; i < inliers.length; i++) inliers[i] = +(errors[i] < limit);
    return { model, inliers, limit };
  }

  #listOf(models: readonly Model[]): Mat {
    const { size } = this.estimator.kind;
    this.#models = this.#withRoom(this.#models, models.length, size);
    const values = this.#models.data;
    for (let m = 0; m < models.length; m++) {
      const model = models[m];
      for (let i = 0; i < size; i++) values[m * size + i] = model[i];
    }
    return this.#models.rowRange(0, models.length);
  }

  #withRoom(mat: Mat | undefined, rows: number, cols: number): Mat {
    return mat && mat.rows >= rows ? mat : this.scope.temporary([2 * rows - 1, cols], CV_64F);
  }
}
