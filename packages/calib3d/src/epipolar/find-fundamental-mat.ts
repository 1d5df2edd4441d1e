import { type InputArray, Mat } from '@cv/core';
import { argumentError, checkFlag, checkOptions, withScope } from '@cv/core/internal';
import { product, toMat, transposed } from '../camera/matrix3.js';
import type { Model } from '../robust/estimator.js';
import { Judge } from '../robust/judge.js';
import { leastMedian } from '../robust/least-median.js';
import { isDetermined, unit } from '../robust/normal-equations.js';
import { intoFrame, meanFrame, type Pairs, pairsIn, readPairs } from '../robust/pairs.js';
import { polish } from '../robust/polish.js';
import { ransac } from '../robust/ransac.js';
import { readSampling, readThreshold } from '../robust/sampling.js';
import { FundamentalEstimator } from './estimator.js';
import { FM_7POINT, FM_8POINT, FM_LMEDS, FM_RANSAC, type FundamentalMethod } from './flags.js';
import { nearestRankTwo } from './rank-two.js';

/** The options of {@link findFundamentalMat}. */
export interface FindFundamentalMatOptions {
  /** Default: `FM_RANSAC`. */
  method?: FundamentalMethod;
  /**
   * For RANSAC: how many pixels from its epipolar line each point of a pair may be, for the pair to
   * be an inlier. Default: 3, which 0 asks for too.
   */
  ransacReprojThreshold?: number;
  /** The wanted chance, from 0 to 1, that some sample holds only inliers. Default: 0.99. */
  confidence?: number;
  /** The most samples to try. Default: 10,000. */
  maxIters?: number;
  /** Chooses the samples. The same seed gives the same result. Default: 0. */
  seed?: number;
}

/** What {@link findFundamentalMat} returns. */
export interface FoundFundamentalMat {
  /**
   * 3×3 CV_64F of rank 2, or null if the pairs determine none. Its last entry is 1, unless it is 0.
   * Seven pairs may have three solutions, which are stacked as 9×3.
   */
  F: Mat | null;
  /** N×1 CV_8U: 1 for each inlier. */
  mask: Mat;
}

const fn = 'findFundamentalMat';
const METHODS = { FM_7POINT, FM_8POINT, FM_LMEDS, FM_RANSAC };
/** Below this, the second singular value over the first, a matrix has rank 1 and no epipoles. */
const MIN_BALANCE = 1e-5;

/**
 * Finds the matrix F with (x₂, y₂, 1) F (x₁, y₁, 1)ᵀ = 0 for each pair of points in two views of a
 * scene. It needs at least seven pairs, not all on one plane, and views from two different places.
 */
export function findFundamentalMat(
  points1: InputArray,
  points2: InputArray,
  options: FindFundamentalMatOptions = {},
): FoundFundamentalMat {
  checkOptions(fn, options);
  const sets = readPairs(fn, ['points1', points1, 2], ['points2', points2, 2], 7);
  const count = sets[0].rows;
  const method = checkFlag(fn, 'method', options.method ?? FM_RANSAC, METHODS);
  if (method === FM_7POINT && count !== 7) {
    throw argumentError(fn, 'points1', 'exactly 7 points for FM_7POINT', `${count}`, 'BAD_SIZE');
  }
  const threshold = readThreshold(fn, 'ransacReprojThreshold', options.ransacReprojThreshold, 3);
  const sampling = readSampling(fn, options, 10_000, 0.99);
  const isRobust = count > 7 && method !== FM_8POINT;

  return withScope(fn, (scope) => {
    const [first, second] = sets.map(meanFrame);
    // Distances in the two images are compared, so they must be at one scale.
    const pixel = Math.sqrt(first.scale * second.scale);
    const pairs = pairsIn(
      scope,
      sets,
      isRobust
        ? [
            { ...first, scale: pixel },
            { ...second, scale: pixel },
          ]
        : [first, second],
    );
    const estimator = new FundamentalEstimator(pairs.rows, sampling.seed);
    if (!isRobust) return resultOf(linearFits(estimator), new Uint8Array(count).fill(1), pairs);

    const judge = new Judge(scope, estimator);
    const { model, limit } =
      method === FM_RANSAC
        ? ransac(estimator, judge, pixel * threshold, sampling)
        : leastMedian(estimator, judge, pixel, sampling);
    if (!model) return resultOf([], new Uint8Array(count), pairs);
    const found = polish(estimator, judge, model, limit);
    const isSound = isDetermined(
      estimator.normalEquations(found.model, { limit, scale: Infinity }),
    );
    return resultOf(isSound ? [found.model] : [], found.inliers, pairs);
  });
}

function linearFits(estimator: FundamentalEstimator): Model[] {
  const models: Model[] = [];
  if (estimator.data.cols === 7) {
    estimator.fitSample([0, 1, 2, 3, 4, 5, 6], models);
    return models;
  }
  const model = estimator.fitAll();
  return model ? [model] : models;
}

function resultOf(models: Model[], inliers: Uint8Array, pairs: Pairs): FoundFundamentalMat {
  const entries = models
    .map(nearestRankTwo)
    .filter(({ balance }) => balance > MIN_BALANCE)
    .flatMap(({ matrix }) => inPixels(unit(matrix), pairs));
  const found = entries.length > 0;
  return {
    F: found ? toMat(entries, entries.length / 3) : null,
    mask: Mat.wrap(found ? inliers : inliers.fill(0), [inliers.length, 1]),
  };
}

/** The last entry of a rectified pair's matrix is zero, and such a matrix gets unit norm. */
function inPixels(model: Model, { frames }: Pairs): number[] {
  const f = product(transposed(intoFrame(frames[1])), product(model, intoFrame(frames[0])));
  return Math.abs(f[8]) < 1e-7 ? unit(f) : f.map((value) => value / f[8]);
}
