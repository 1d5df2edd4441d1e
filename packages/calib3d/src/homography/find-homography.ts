import { type InputArray, Mat } from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkInteger,
  checkNumber,
  checkOptions,
  checkPositive,
  inputMat,
  inputPoints,
  type Scope,
  valuesOf,
  withScope,
} from '@cv/core/internal';
import { LMEDS, RANSAC, type RobustMethod } from '../robust/flags.js';
import type { Consensus } from '../robust/hypotheses.js';
import { leastMedian } from '../robust/least-median.js';
import { ransac } from '../robust/ransac.js';
import { type Homography, HomographyEstimator } from './estimator.js';
import { denormalise, normalisePairs } from './pairs.js';

/** The options of {@link findHomography}. */
export interface FindHomographyOptions {
  /** 0 for least squares over all pairs, `LMEDS` or `RANSAC`. Default: 0. */
  method?: RobustMethod;
  /** For RANSAC: how many pixels from its target a point may land, and be an inlier. Default: 3. */
  ransacReprojThreshold?: number;
  /** The most samples to try. Default: 2000. */
  maxIters?: number;
  /** The wanted chance, from 0 to 1, that some sample holds only inliers. Default: 0.995. */
  confidence?: number;
  /** Chooses the samples. The same seed gives the same result. Default: 0. */
  seed?: number;
  /**
   * How much each pair counts in the final fit, best set to one over the variance of its position.
   * All are above 0. It does not affect the search for inliers. Default: all alike.
   */
  weights?: InputArray | null;
}

/** What {@link findHomography} returns. */
export interface FoundHomography {
  /** 3×3 CV_64F, or null if the pairs determine no homography. Its last entry is 1, unless it is 0. */
  H: Mat | null;
  /** N×1 CV_8U: 1 for each inlier. */
  mask: Mat;
}

const fn = 'findHomography';
/** In pixels. With exact data, LMedS would otherwise take rounding errors for outliers. */
const MIN_THRESHOLD = 1e-3;

/**
 * Finds the perspective transform that takes each of `srcPoints` to the same one of `dstPoints`,
 * with the least error in the target. It needs at least four pairs, no three of them in a line.
 */
export function findHomography(
  srcPoints: InputArray,
  dstPoints: InputArray,
  options: FindHomographyOptions = {},
): FoundHomography {
  checkOptions(fn, options);
  const [source, target] = [
    inputPoints(fn, 'srcPoints', srcPoints),
    inputPoints(fn, 'dstPoints', dstPoints),
  ];
  const count = source.rows;
  if (count < 4) throw argumentError(fn, 'srcPoints', 'at least 4 points', `${count}`, 'BAD_SIZE');
  if (target.rows !== count) {
    throw argumentError(
      fn,
      'dstPoints',
      `${count} points, like srcPoints`,
      `${target.rows}`,
      'BAD_SIZE',
    );
  }

  return withScope(fn, (scope) => {
    const pairs = normalisePairs(fn, scope, source, target);
    const estimator = new HomographyEstimator(pairs.rows, readWeights(options.weights, count));
    const found = fit(scope, estimator, pairs.target.scale, options);
    return {
      H: found && Mat.wrap(Float64Array.from(denormalise(found.model, pairs)), [3, 3]),
      mask: Mat.wrap(found?.inliers ?? new Uint8Array(count), [count, 1]),
    };
  });
}

function readWeights(value: InputArray | null | undefined, count: number): Mat | null {
  if (!value) return null;
  const weights = valuesOf(inputMat(fn, 'weights', value));
  if (weights.length !== count) {
    throw argumentError(
      fn,
      'weights',
      `${count} values, one for each pair`,
      `${weights.length}`,
      'BAD_SIZE',
    );
  }
  const row = new Float64Array(count);
  for (let i = 0; i < count; i++) row[i] = checkPositive(fn, 'each of weights', weights[i]);
  return Mat.wrap(row, [1, count]);
}

/** `pixel` is the length of one in the estimator's units. */
function fit(
  scope: Scope,
  estimator: HomographyEstimator,
  pixel: number,
  options: FindHomographyOptions,
): Consensus<Homography> | null {
  const method = checkFlag(fn, 'method', options.method ?? 0, { 0: 0, LMEDS, RANSAC });
  const threshold =
    pixel * checkPositive(fn, 'ransacReprojThreshold', options.ransacReprojThreshold ?? 3);
  const sampling = {
    maxIters: checkInteger(fn, 'maxIters', options.maxIters ?? 2000, 1),
    confidence: checkNumber(fn, 'confidence', options.confidence ?? 0.995, 0, 1),
    seed: checkInteger(fn, 'seed', options.seed ?? 0, 0, 2 ** 32 - 1),
  };
  // Four pairs always fit exactly, so there is nothing for a robust method to choose.
  if (method === 0 || estimator.count === estimator.sampleSize) return leastSquares(estimator);
  return method === RANSAC
    ? ransac(scope, estimator, threshold, sampling)
    : leastMedian(scope, estimator, pixel * MIN_THRESHOLD, sampling);
}

function leastSquares(estimator: HomographyEstimator): Consensus<Homography> | null {
  const start = estimator.fitAll();
  if (!start) return null;
  const model = estimator.polish(start, Infinity);
  if (!estimator.isDetermined(model)) return null;
  return { model, inliers: new Uint8Array(estimator.count).fill(1) };
}
