import { RNG } from '@cv/core';
import { checkInteger, checkNumber } from '@cv/core/internal';
import type { Estimator, Model } from './estimator.js';

/** The settings that the robust methods share. */
export interface Sampling {
  readonly maxIters: number;
  /** The wanted chance that at least one sample holds only inliers. */
  readonly confidence: number;
  readonly seed: number;
}

/** Checks those of `options` that are given. */
export function readSampling(
  fn: string,
  options: Partial<Record<keyof Sampling, unknown>>,
  maxIters: number,
  confidence: number,
): Sampling {
  return {
    maxIters: checkInteger(fn, 'maxIters', options.maxIters ?? maxIters, 1),
    confidence: checkNumber(fn, 'confidence', options.confidence ?? confidence, 0, 1),
    seed: checkInteger(fn, 'seed', options.seed ?? 0, 0, 2 ** 32 - 1),
  };
}

/** As in OpenCV, a threshold of 0 asks for the default. */
export function readThreshold(fn: string, name: string, value: unknown, fallback: number): number {
  return checkNumber(fn, name, value ?? 0, 0) || fallback;
}

/** How many samples give one of inliers alone with this confidence. */
export function samplesNeeded(
  { confidence, maxIters }: Sampling,
  inlierShare: number,
  sampleSize: number,
): number {
  const needed = Math.log1p(-confidence) / Math.log1p(-(inlierShare ** sampleSize));
  return needed < maxIters ? Math.max(1, Math.ceil(needed)) : inlierShare === 1 ? 1 : maxIters;
}

/** Degenerate samples cost little and do not count as iterations, up to this many for each. */
const DRAWS_PER_ITERATION = 20;

/** Draws seeded random samples, and fits models to them. */
export class Sampler {
  /** Samples that have given a model so far. */
  #iterations = 0;
  #draws = 0;
  readonly #rng: RNG;

  constructor(
    private readonly estimator: Pick<Estimator, 'data' | 'fitSample'>,
    private readonly sampleSize: number,
    seed: number,
  ) {
    this.#rng = new RNG(seed);
  }

  /** About `batch` more models; none once `iterations` samples have given some. */
  next(batch: number, iterations: number): Model[] {
    const { estimator, sampleSize } = this;
    const count = estimator.data.cols;
    const models: Model[] = [];
    const sample = new Array<number>(sampleSize).fill(0);
    const draws = iterations * DRAWS_PER_ITERATION;
    for (
      ;
      models.length < batch && this.#iterations < iterations && this.#draws < draws;
      this.#draws++
    ) {
      for (let i = 0; i < sampleSize; ) {
        const index = Math.floor((this.#rng.next() / 2 ** 32) * count);
        let earlier = 0;
        while (earlier < i && sample[earlier] !== index) earlier++;
        if (earlier === i) sample[i++] = index;
      }
      const before = models.length;
      estimator.fitSample(sample, models);
      if (models.length > before) this.#iterations++;
    }
    return models;
  }
}
