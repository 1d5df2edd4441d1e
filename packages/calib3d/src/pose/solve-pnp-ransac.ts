import { type InputArray, Mat, UMat } from '@cv/core';
import { checkInteger, checkOptions, withScope } from '@cv/core/internal';
import { readCamera } from '../camera/camera.js';
import { Judge } from '../robust/judge.js';
import { extentOf, readPairs } from '../robust/pairs.js';
import { polish } from '../robust/polish.js';
import { ransac } from '../robust/ransac.js';
import { readSampling, readThreshold } from '../robust/sampling.js';
import {
  type FoundPose,
  type PoseGuessOptions,
  readGuess,
  readMethod,
  resultOf,
} from './arguments.js';
import { isChance } from './chance.js';
import { indicesOf, PoseEstimator } from './estimator.js';
import type { PnPMethod } from './flags.js';
import { type Pose, Scene } from './scene.js';
import { shapeOf } from './shape.js';

/** The options of {@link solvePnPRansac}. A guess is tried before any sample. */
export interface SolvePnPRansacOptions extends PoseGuessOptions {
  /** The most samples to try. Default: 10,000. */
  iterationsCount?: number;
  /** How many pixels from where it was seen a point may project, and be an inlier. Default: 8. */
  reprojectionError?: number;
  /** The wanted chance, from 0 to 1, that some sample holds only inliers. Default: 0.99. */
  confidence?: number;
  /** Has no effect: samples are always solved by P3P, and inliers by Levenberg–Marquardt. */
  flags?: PnPMethod;
  /** Chooses the samples. The same seed gives the same result. Default: 0. */
  seed?: number;
}

/** What {@link solvePnPRansac} returns. */
export type FoundPoseWithInliers = FoundPose & {
  /** A CV_32S column of the inliers' indices, in order; no rows on failure. */
  inliers: Mat;
};

const fn = 'solvePnPRansac';

/**
 * Finds the pose of an object from four or more of its 3-D points and the pixels at which a camera
 * sees them, most of which may be wrong. Every inlier is in front of the camera.
 *
 * It fails if the inliers fix no pose, as when they lie on a line, or are as few as chance would give.
 *
 * If either set of points is a UMat, a device scores the hypotheses. The host solves and refines them.
 */
export function solvePnPRansac(
  objectPoints: InputArray,
  imagePoints: InputArray,
  cameraMatrix: InputArray,
  distCoeffs: InputArray | null,
  options: SolvePnPRansacOptions = {},
): FoundPoseWithInliers {
  checkOptions(fn, options);
  const sets = readPairs(fn, ['objectPoints', objectPoints, 3], ['imagePoints', imagePoints, 2], 4);
  const camera = readCamera(fn, cameraMatrix, distCoeffs);
  readMethod(fn, options.flags);
  const guess = readGuess(fn, options);
  const threshold = readThreshold(fn, 'reprojectionError', options.reprojectionError, 8);
  const iterations = checkInteger(fn, 'iterationsCount', options.iterationsCount ?? 10_000, 1);
  const sampling = readSampling(
    fn,
    { confidence: options.confidence, seed: options.seed },
    iterations,
    0.99,
  );

  return withScope(fn, (scope) => {
    const scene = new Scene(scope, sets, camera);
    const estimator = new PoseEstimator(scene);
    const wantsDevice = objectPoints instanceof UMat || imagePoints instanceof UMat;
    const copy = wantsDevice ? new UMat(scene.data) : undefined;
    const judge = new Judge(scope, estimator, copy);
    const guesses = guess ? [scene.normalised(guess)] : [];
    const { model: start, limit } = ransac(estimator, judge, threshold, sampling, guesses);
    copy?.release();
    if (!start) return withInliers(null);
    const { model, inliers } = polish(estimator, judge, start, limit);
    const indices = indicesOf(inliers);
    if (!shapeOf(scene, indices)) return withInliers(null);
    if (indices.length < scene.count) {
      const errors = judge.errorsOf([model]).data;
      const [width, height] = extentOf(sets[1]);
      const ofInliers = new Float64Array(indices.length);
      for (let i = 0; i < indices.length; i++) ofInliers[i] = errors[indices[i]];
      if (isChance(ofInliers, scene.count, width * height)) return withInliers(null);
    }
    return withInliers(scene.original(model), indices);
  });
}

function withInliers(
  pose: Pose | null,
  indices: Int32Array = new Int32Array(0),
): FoundPoseWithInliers {
  return { ...resultOf(pose), inliers: Mat.wrap(indices, [indices.length, 1]) };
}
