/** Least median of squares (Rousseeuw, 1984). It needs no threshold, and more than half inliers. */
import type { Scope } from '@cv/core/internal';
import type { Estimator } from './estimator.js';
import { type Consensus, Hypotheses, type Sampling, samplesNeeded } from './hypotheses.js';
import { medianScoresKernel } from './kernels.js';

const ASSUMED_INLIERS = 0.5;

/** Data within `minThreshold` count as inliers however small the median error is. */
export function leastMedian<Model>(
  scope: Scope,
  estimator: Estimator<Model>,
  minThreshold: number,
  sampling: Sampling,
): Consensus<Model> | null {
  const { count, sampleSize } = estimator;
  const hypotheses = new Hypotheses(scope, estimator, sampling);
  const iterations = samplesNeeded(sampling, ASSUMED_INLIERS, sampleSize);
  let best: Model | undefined;
  let median = Infinity;
  for (
    let models = hypotheses.next(iterations);
    models.length > 0;
    models = hypotheses.next(iterations)
  ) {
    medianScoresKernel.run([hypotheses.errorsOf(models), median]).forEach((score, i) => {
      if (score < median) [best, median] = [models[i], score];
    });
  }
  if (best === undefined) return null;

  // 2.5 robust standard deviations, with Rousseeuw and Leroy's correction for small samples.
  const deviation = 1.4826 * (1 + 5 / (count - sampleSize)) * Math.sqrt(median);
  const limit = Math.max(2.5 * deviation, minThreshold) ** 2;
  const model = estimator.polish(best, limit);
  return { model, inliers: hypotheses.inliersOf(model, limit) };
}
