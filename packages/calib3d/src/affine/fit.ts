import type { Mat } from '@cv/core';
import { withScope } from '@cv/core/internal';
import { toMat } from '../camera/matrix3.js';
import type { Model } from '../robust/estimator.js';
import { Judge } from '../robust/judge.js';
import { isDetermined } from '../robust/normal-equations.js';
import { EXACTLY, optimise } from '../robust/optimise.js';
import { medianFrame, type Pairs, type PointSets, pairsIn } from '../robust/pairs.js';
import { ransac } from '../robust/ransac.js';
import type { Sampling } from '../robust/sampling.js';
import type { AffineEstimator } from './estimator.js';

/** The least-squares transform of the pairs that RANSAC finds to agree; null if they determine none. */
export function fitAffine(
  fn: string,
  Estimator: typeof AffineEstimator,
  sets: PointSets,
  threshold: number,
  sampling: Sampling,
): { transform: Mat; inliers: Uint8Array } | null {
  return withScope(fn, (scope) => {
    const pairs = pairsIn(scope, sets, [medianFrame(sets[0]), medianFrame(sets[1])]);
    const estimator = new Estimator(pairs.rows);
    const judge = new Judge(scope, estimator);
    const { model: start, limit } = ransac(
      estimator,
      judge,
      threshold * pairs.frames[1].scale,
      sampling,
    );
    if (!start) return null;
    const loss = { limit, scale: Infinity };
    const { model } = optimise(estimator, start, loss, EXACTLY);
    if (!isDetermined(estimator.normalEquations(model, loss))) return null;
    const transform = toMat(outOfFrames(model, pairs), sets[0].channels);
    return { transform, inliers: judge.consensusOf(model, limit).inliers };
  });
}

function outOfFrames(model: Model, { frames: [source, target] }: Pairs): number[] {
  const n = source.centre.length;
  return target.centre.flatMap((origin, row) => {
    const start = row * (n + 1);
    const linear = source.centre.map((_, c) => (model[start + c] * source.scale) / target.scale);
    const shift = linear.reduce(
      (sum, entry, c) => sum - entry * source.centre[c],
      origin + model[start + n] / target.scale,
    );
    return [...linear, shift];
  });
}
