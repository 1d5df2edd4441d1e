import { type InputArray, Mat } from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkOptions,
  checkPositive,
  inputMat,
  valuesOf,
  withScope,
} from '@cv/core/internal';
import { product, toMat } from '../camera/matrix3.js';
import { type Consensus, type Model, SQUARES } from '../robust/estimator.js';
import { LMEDS, RANSAC, type RobustMethod } from '../robust/flags.js';
import { Judge } from '../robust/judge.js';
import { leastMedian } from '../robust/least-median.js';
import { unit } from '../robust/normal-equations.js';
import { EXACTLY, optimise } from '../robust/optimise.js';
import {
  intoFrame,
  meanFrame,
  outOfFrame,
  type Pairs,
  pairsIn,
  readPairs,
} from '../robust/pairs.js';
import { polish } from '../robust/polish.js';
import { ransac } from '../robust/ransac.js';
import { readSampling, readThreshold } from '../robust/sampling.js';
import { HomographyEstimator } from './estimator.js';

/** The options of {@link findHomography}. */
export interface FindHomographyOptions {
  /** 0 for least squares over all pairs, `LMEDS` or `RANSAC`. Default: 0. */
  method?: RobustMethod;
  /**
   * For RANSAC: how many pixels from its target a point may land, and be an inlier. Default: 3,
   * which 0 asks for too.
   */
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
  const sets = readPairs(fn, ['srcPoints', srcPoints, 2], ['dstPoints', dstPoints, 2], 4);
  const count = sets[0].rows;
  const method = checkFlag(fn, 'method', options.method ?? 0, { 0: 0, LMEDS, RANSAC });
  const threshold = readThreshold(fn, 'ransacReprojThreshold', options.ransacReprojThreshold, 3);
  const sampling = readSampling(fn, options, 2000, 0.995);
  const weights = readWeights(options.weights, count);

  return withScope(fn, (scope) => {
    const pairs = pairsIn(scope, sets, [meanFrame(sets[0]), meanFrame(sets[1])]);
    const weighted = new HomographyEstimator(pairs.rows, weights);
    const robustly = (): Consensus | null => {
      const plain = new HomographyEstimator(pairs.rows);
      const [judge, pixel] = [new Judge(scope, plain), pairs.frames[1].scale];
      const { model, limit } =
        method === RANSAC
          ? ransac(plain, judge, pixel * threshold, sampling)
          : leastMedian(plain, judge, pixel, sampling);
      return model && polish(weighted, judge, model, limit);
    };
    // Four pairs always fit exactly, so there is nothing for a robust method to choose.
    const found = method === 0 || count === 4 ? leastSquares(weighted) : robustly();
    return {
      H: found && toMat(inPixels(found.model, pairs), 3),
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

function leastSquares(estimator: HomographyEstimator): Consensus | null {
  const start = estimator.fitAll();
  if (!start) return null;
  const { model } = optimise(estimator, start, SQUARES, EXACTLY);
  if (!estimator.isDetermined(model)) return null;
  return { model, inliers: new Uint8Array(estimator.data.cols).fill(1), limit: Infinity };
}

/**
 * The homography between the original points. Its last entry is 1, unless that entry is zero (the
 * origin goes to infinity), in which case the matrix has unit norm.
 */
function inPixels(model: Model, { frames }: Pairs): number[] {
  const h = product(outOfFrame(frames[1]), product(model, intoFrame(frames[0])));
  const isZero = Math.abs(h[8]) <= 1e-9 * Math.hypot(model[6], model[7], model[8]);
  return isZero ? unit(h) : h.map((value) => value / h[8]);
}
