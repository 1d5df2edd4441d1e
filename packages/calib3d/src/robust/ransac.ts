/**
 * The one RANSAC. It scores by a bounded loss rather than by counting (Torr and Zisserman, "MLESAC",
 * 2000), and optimises each promising model before it goes on (Chum, Matas and Kittler, "Locally
 * optimized RANSAC", 2003).
 */
import type { Estimator, Loss, Model, Search } from './estimator.js';
import type { Judge } from './judge.js';
import { optimise, ROUGHLY } from './optimise.js';
import { Sampler, type Sampling, samplesNeeded } from './sampling.js';

/** A sample of inliers can still give a poor model, so the textbook number of samples is too few. */
const MIN_ITERATIONS = 200;
/** Models to a kernel call. Of each batch, only the best may be optimised. */
const BATCH = 32;

/**
 * The model that most data agree with to within `threshold`. `guesses` are tried before any sample.
 */
export function ransac(
  estimator: Estimator,
  judge: Judge,
  threshold: number,
  sampling: Sampling,
  guesses: readonly Model[] = [],
): Search {
  const limit = threshold ** 2;
  const { sampleSize } = estimator.kind;
  const loss: Loss = { limit, scale: limit };
  let best: Model | null = null;
  let bestCost = Infinity;
  let iterations = sampling.maxIters;

  const consider = (start: Model): void => {
    const { model } = optimise(estimator, start, loss, ROUGHLY);
    const [cost, inliers] = judge.scoresOf([model], limit);
    if (cost >= bestCost) return;
    [best, bestCost] = [model, cost];
    const share = inliers / estimator.data.cols;
    const least = share < 1 ? Math.min(MIN_ITERATIONS, sampling.maxIters) : 0;
    iterations = Math.max(least, samplesNeeded(sampling, share, sampleSize));
  };

  guesses.forEach(consider);
  const sampler = new Sampler(estimator, sampleSize, sampling.seed);
  for (let toBeat = Infinity; ; ) {
    const models = sampler.next(BATCH, iterations);
    if (models.length === 0) break;
    const scores = judge.scoresOf(models, limit, toBeat);
    let winner = 0;
    for (let i = 1; i < models.length; i++) if (scores[2 * i] < scores[2 * winner]) winner = i;
    if (scores[2 * winner] >= toBeat) continue;
    toBeat = scores[2 * winner];
    consider(models[winner]);
  }
  if (best)
    estimator.rivals?.(best, judge.consensusOf(best, limit).inliers, limit).forEach(consider);
  return { model: best, limit };
}
