import { CV_64F, type Mat, RNG } from '@cv/core';
import type { Scope } from '@cv/core/internal';
import type { Estimator } from './estimator.js';

/** The settings that the robust methods share. */
export interface Sampling {
  readonly maxIters: number;
  /** The wanted chance that at least one sample holds only inliers. */
  readonly confidence: number;
  readonly seed: number;
}

/** Models are measured several to a kernel call, in about this many errors, which stay in the cache. */
const ERRORS_PER_BATCH = 32768;
const MAX_BATCH = 32;
/** Degenerate samples cost little and do not count as iterations, up to this many for each. */
const DRAWS_PER_ITERATION = 20;

/** How many samples give one of inliers alone with this confidence. */
export function samplesNeeded(
  { confidence, maxIters }: Sampling,
  inlierShare: number,
  sampleSize: number,
): number {
  const needed = Math.log1p(-confidence) / Math.log1p(-(inlierShare ** sampleSize));
  return needed < maxIters ? Math.ceil(needed) : inlierShare === 1 ? 1 : maxIters;
}

/** Draws seeded random samples, fits models to them, and measures those against all the data. */
export class Hypotheses<Model> {
  /** Samples that have given a model so far. */
  #iterations = 0;
  #drawsLeft: number;
  readonly #rng: RNG;
  readonly #batch: number;
  #errors: Mat;

  constructor(
    private readonly scope: Scope,
    private readonly estimator: Estimator<Model>,
    { maxIters, seed }: Sampling,
  ) {
    this.#rng = new RNG(seed);
    this.#drawsLeft = maxIters * DRAWS_PER_ITERATION;
    this.#batch = Math.max(2, Math.min(MAX_BATCH, Math.floor(ERRORS_PER_BATCH / estimator.count)));
    this.#errors = scope.temporary([this.#batch, estimator.count], CV_64F);
  }

  /** The next batch of models; empty once `iterations` samples have given some. */
  next(iterations: number): Model[] {
    const { count, sampleSize } = this.estimator;
    const models: Model[] = [];
    const sample = new Array<number>(sampleSize).fill(0);
    while (models.length < this.#batch && this.#iterations < iterations && this.#drawsLeft-- > 0) {
      for (let i = 0; i < sampleSize; ) {
        sample[i] = Math.floor((this.#rng.next() / 2 ** 32) * count);
        if (sample.indexOf(sample[i]) === i) i++;
      }
      const before = models.length;
      this.estimator.fitSample(sample, models);
      if (models.length > before) this.#iterations++;
    }
    return models;
  }

  /** The squared errors of `models`, a row for each. They are good until the next call. */
  errorsOf(models: readonly Model[]): Mat {
    if (models.length > this.#errors.rows) {
      this.#errors = this.scope.temporary([2 * models.length, this.estimator.count], CV_64F);
    }
    const errors = this.#errors.rowRange(0, models.length);
    this.estimator.measure(models, errors);
    return errors;
  }

  /** 1 for each datum whose squared error is below `limit`, and 0 for the others. */
  inliersOf(model: Model, limit: number): Uint8Array {
    const errors = this.errorsOf([model]).data;
    const mask = new Uint8Array(errors.length);
    for (let i = 0; i < mask.length; i++) mask[i] = errors[i] < limit ? 1 : 0;
    return mask;
  }
}

/** A model, and which data agree with it. */
export interface Consensus<Model> {
  readonly model: Model;
  readonly inliers: Uint8Array;
}
