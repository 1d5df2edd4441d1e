import type { InputArray, Mat } from '@cv/core';
import { argumentError, checkOptions, describe } from '@cv/core/internal';
import { extentOf, readPairs } from '../robust/pairs.js';
import { readSampling, readThreshold } from '../robust/sampling.js';
import { AffineEstimator, SimilarityEstimator } from './estimator.js';
import { fitAffine } from './fit.js';

/** The options of {@link estimateRigidTransform}. */
export interface EstimateRigidTransformOptions {
  /**
   * How far from its target a point may land, and be an inlier. Default: a twentieth of the longer
   * side of the box around the targets.
   */
  ransacThreshold?: number;
  /** Chooses the samples. The same seed gives the same result. Default: 0. */
  seed?: number;
}

const THRESHOLD_BY_EXTENT = 0.05;
const MIN_INLIER_SHARE = 0.5;

/**
 * The 2×3 CV_64F transform that takes 2-D points to their targets with the least squared error,
 * once RANSAC has set the outliers aside. With `fullAffine` it is any affine one, and needs three
 * pairs; without, it only turns, scales uniformly and shifts, and needs two.
 *
 * It is null if fewer than half of the pairs agree, or if they determine no transform.
 */
export function estimateRigidTransform(
  src: InputArray,
  dst: InputArray,
  fullAffine: boolean,
  options: EstimateRigidTransformOptions = {},
): Mat | null {
  const fn = 'estimateRigidTransform';
  checkOptions(fn, options);
  if (typeof fullAffine !== 'boolean')
    throw argumentError(fn, 'fullAffine', 'true or false', describe(fullAffine));
  const sets = readPairs(fn, ['src', src, 2], ['dst', dst, 2], fullAffine ? 3 : 2);
  const extent = Math.max(...extentOf(sets[1]));
  const threshold = readThreshold(
    fn,
    'ransacThreshold',
    options.ransacThreshold,
    THRESHOLD_BY_EXTENT * extent,
  );
  const sampling = readSampling(fn, { seed: options.seed }, 500, 0.999);
  if (extent === 0) return null;
  const found = fitAffine(
    fn,
    fullAffine ? AffineEstimator : SimilarityEstimator,
    sets,
    threshold,
    sampling,
  );
  const agreeing = found?.inliers.reduce((sum, isInlier) => sum + isInlier, 0) ?? 0;
  return found && agreeing >= MIN_INLIER_SHARE * sets[0].rows ? found.transform : null;
}
