import { CV_32F, CV_32S, CV_64F, type InputArray, type Mat, type OutputOptions } from '@cv/core';
import { checkOptions, inputPoints, makeType, outputLike, requireType } from '@cv/core/internal';
import { fromHomogeneousKernel, toHomogeneousKernel } from './kernels.js';
import { readRealPoints, requireFinite } from './points.js';

/** Appends 1 to each 2-D or 3-D point. The result is N×1, in their depth: CV_32S, CV_32F or CV_64F. */
export function convertPointsToHomogeneous(src: InputArray, options: OutputOptions = {}): Mat {
  const fn = 'convertPointsToHomogeneous';
  checkOptions(fn, options);
  const points = inputPoints(fn, 'src', src, [2, 3]);
  requireType(fn, 'src', points, { depths: [CV_32S, CV_32F, CV_64F] });
  requireFinite(fn, 'src', points, options);
  const dst = outputLike(fn, points, options, makeType(points.depth, points.channels + 1));
  if (!dst.empty()) toHomogeneousKernel.run([points, dst], options);
  return dst;
}

/**
 * Divides each point of 3 or 4 coordinates by its last, and drops that; where it is 0, the others
 * stay as they are. The result is N×1: CV_64F if `src` is, and else CV_32F.
 */
export function convertPointsFromHomogeneous(src: InputArray, options: OutputOptions = {}): Mat {
  const fn = 'convertPointsFromHomogeneous';
  const points = readRealPoints(fn, 'src', src, [3, 4], options);
  const dst = outputLike(fn, points, options, makeType(points.depth, points.channels - 1));
  if (!dst.empty()) fromHomogeneousKernel.run([points, dst], options);
  return dst;
}
