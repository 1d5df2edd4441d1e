import { type InputArray, Mat } from '@cv/core';
import { checkOptions } from '@cv/core/internal';
import { readPairs } from '../robust/pairs.js';
import { readSampling, readThreshold } from '../robust/sampling.js';
import { AffineEstimator } from './estimator.js';
import { fitAffine } from './fit.js';

/** The options of {@link estimateAffine3D}. */
export interface EstimateAffine3DOptions {
  /** How far from its target a point may land, and be an inlier. Default: 3, which 0 asks for too. */
  ransacThreshold?: number;
  /** The wanted chance, from 0 to 1, that some sample holds only inliers. Default: 0.99. */
  confidence?: number;
  /** The most samples to try. Default: 10,000. */
  maxIters?: number;
  /** Chooses the samples. The same seed gives the same result. Default: 0. */
  seed?: number;
}

/** What {@link estimateAffine3D} returns: 3×4 CV_64F, and N×1 CV_8U with 1 for each inlier. */
export type FoundAffine3D =
  | { success: true; transform: Mat; inliers: Mat }
  | { success: false; transform: null; inliers: Mat };

/**
 * Finds by RANSAC the affine transform that takes 3-D points to their targets, and fits it to its
 * inliers by least squares. It needs at least four pairs, whose sources are not all on one plane.
 */
export function estimateAffine3D(
  src: InputArray,
  dst: InputArray,
  options: EstimateAffine3DOptions = {},
): FoundAffine3D {
  const fn = 'estimateAffine3D';
  checkOptions(fn, options);
  const sets = readPairs(fn, ['src', src, 3], ['dst', dst, 3], 4);
  const threshold = readThreshold(fn, 'ransacThreshold', options.ransacThreshold, 3);
  const found = fitAffine(
    fn,
    AffineEstimator,
    sets,
    threshold,
    readSampling(fn, options, 10_000, 0.99),
  );
  const count = sets[0].rows;
  const inliers = Mat.wrap(found?.inliers ?? new Uint8Array(count), [count, 1]);
  return found
    ? { success: true, transform: found.transform, inliers }
    : { success: false, transform: null, inliers };
}
