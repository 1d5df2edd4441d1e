/** Least median of squares (Rousseeuw, 1984). It needs no threshold, and more than half inliers. */
import type { Estimator, Model, Search } from './estimator.js';
import type { Judge } from './judge.js';
import { medianScoresKernel } from './kernels.js';
import { Sampler, type Sampling, samplesNeeded } from './sampling.js';

const ASSUMED_INLIERS = 0.5;
/** Models are measured several to a kernel call, in about this many errors, which stay in the cache. */
const ERRORS_PER_BATCH = 32768;
const MAX_BATCH = 32;
/** In pixels. With exact data, rounding errors would otherwise be taken for outliers. */
const MIN_THRESHOLD = 1e-3;

/** The model of least median error. `pixel` is the length of one in the estimator's units. */
export function leastMedian(
  estimator: Estimator,
  judge: Judge,
  pixel: number,
  sampling: Sampling,
): Search {
  const [count, { sampleSize }] = [estimator.data.cols, estimator.kind];
  const sampler = new Sampler(estimator, sampleSize, sampling.seed);
  const iterations = samplesNeeded(sampling, ASSUMED_INLIERS, sampleSize);
  const batch = Math.max(2, Math.min(MAX_BATCH, Math.floor(ERRORS_PER_BATCH / count)));
  let model: Model | null = null;
  let median = Infinity;
  for (;;) {
    const models = sampler.next(batch, iterations);
    if (models.length === 0) break;
    medianScoresKernel.run([judge.errorsOf(models), median]).forEach((score, i) => {
      if (score < median) [model, median] = [models[i], score];
    });
  }
  // 2.5 robust standard deviations, with Rousseeuw and Leroy's correction for small samples.
  const deviation = 1.4826 * (1 + 5 / (count - sampleSize)) * Math.sqrt(median);
  return { model, limit: Math.max(2.5 * deviation, pixel * MIN_THRESHOLD) ** 2 };
}
