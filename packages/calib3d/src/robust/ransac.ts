/**
 * The one RANSAC. It scores by a bounded loss rather than by counting (Torr and Zisserman, "MLESAC",
 * 2000), and optimises each promising model before it goes on (Chum, Matas and Kittler, "Locally
 * optimized RANSAC", 2003).
 */
import type { Scope } from '@cv/core/internal';
import type { Estimator, Loss } from './estimator.js';
import { type Consensus, Hypotheses, type Sampling, samplesNeeded } from './hypotheses.js';
import { consensusScoresKernel } from './kernels.js';

/** A sample of inliers can still give a poor model, so the textbook number of samples is too few. */
const MIN_ITERATIONS = 200;

/** The model that most data agree with to within `threshold`; null if no sample gives one. */
export function ransac<Model>(
  scope: Scope,
  estimator: Estimator<Model>,
  threshold: number,
  sampling: Sampling,
): Consensus<Model> | null {
  const limit = threshold ** 2;
  const loss: Loss = { limit, scale: limit };
  const hypotheses = new Hypotheses(scope, estimator, sampling);
  const score = (models: readonly Model[]) =>
    consensusScoresKernel.run([hypotheses.errorsOf(models), loss.limit, loss.scale]);

  let best: { model: Model; cost: number } | undefined;
  let bestSampleCost = Infinity;
  let iterations = sampling.maxIters;
  for (
    let models = hypotheses.next(iterations);
    models.length > 0;
    models = hypotheses.next(iterations)
  ) {
    const scores = score(models);
    let winner = 0;
    for (let i = 1; i < models.length; i++) if (scores[2 * i] < scores[2 * winner]) winner = i;
    if (scores[2 * winner] >= bestSampleCost) continue;
    bestSampleCost = scores[2 * winner];

    const optimised = estimator.refine(models[winner], loss);
    if (best && optimised.cost >= best.cost) continue;
    best = optimised;
    const share = score([best.model])[1] / estimator.count;
    const least = share < 1 ? Math.min(MIN_ITERATIONS, sampling.maxIters) : 0;
    iterations = Math.max(least, samplesNeeded(sampling, share, estimator.sampleSize));
  }
  if (!best) return null;
  const model = estimator.polish(best.model, limit);
  return { model, inliers: hypotheses.inliersOf(model, limit) };
}
