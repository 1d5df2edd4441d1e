import type { Consensus, Estimator, Model } from './estimator.js';
import type { Judge } from './judge.js';
import { medianBelowKernel } from './kernels.js';
import { EXACTLY, optimise } from './optimise.js';

/** The scale of the loss in median squared errors. On Gaussian noise it costs about 2% of accuracy. */
const SCALE_BY_MEDIAN = 30;
/** A model fits a few data too well for their errors to show the noise. */
const MIN_INLIERS_PER_SAMPLE_POINT = 4;
/** Exact data have no noise, and the loss must have some scale. */
const MIN_SCALE_BY_LIMIT = 1e-8;

/**
 * The final fit to the inliers of `start`. A threshold is often far above the noise, and lets in
 * near misses, so the loss takes its scale from the inliers' own errors.
 */
export function polish(estimator: Estimator, judge: Judge, start: Model, limit: number): Consensus {
  const [median, inliers] = medianBelowKernel.run([judge.errorsOf([start]), limit]);
  const showsNoise = inliers >= MIN_INLIERS_PER_SAMPLE_POINT * estimator.kind.sampleSize;
  const scale = showsNoise
    ? Math.max(SCALE_BY_MEDIAN * median, MIN_SCALE_BY_LIMIT * limit)
    : Infinity;
  return judge.consensusOf(optimise(estimator, start, { limit, scale }, EXACTLY).model, limit);
}
