import { type InputArray, Mat } from '@cv/core';
import { checkOptions } from '@cv/core/internal';
import { convexHullKernel } from './kernels.js';
import { overPoints, pickPoints, readPointSet } from './point-set.js';

/** The options of {@link convexHull}. */
export interface ConvexHullOptions {
  /** The way round if y points up, so the opposite of the way on the screen. Default: false. */
  clockwise?: boolean;
  /** If false, gives the indices of the corners as N×1 CV_32SC1. Default: true. */
  returnPoints?: boolean;
}

/** The corners of the smallest convex polygon around the points: N×1, with two channels. */
export function convexHull(points: InputArray, options: ConvexHullOptions = {}): Mat {
  const fn = 'convexHull';
  const set = readPointSet(fn, 'points', points);
  checkOptions(fn, options);
  const { clockwise = false, returnPoints = true } = options;
  const corners = set.empty()
    ? new Int32Array(0)
    : overPoints(fn, 'points', set, () => convexHullKernel.run([set, Boolean(clockwise)]));
  return returnPoints ? pickPoints(fn, set, corners) : Mat.wrap(corners, [corners.length, 1]);
}
