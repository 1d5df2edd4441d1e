import { CV_32S, type Flag, type InputArray, Mat } from '@cv/core';
import {
  checkFlag,
  checkInteger,
  checkNumber,
  checkOptions,
  checkPositive,
  MIN_INT,
  saturate,
} from '@cv/core/internal';
import { Canny } from '../edges/canny.js';
import { inputHoughImage } from './accumulator.js';
import { houghCirclesKernel } from './kernels.js';

/** How {@link HoughCircles} searches. */
export type HoughMethod = Flag<'HoughMethod', 3>;
/** Edges vote for centres along their gradients. */
export const HOUGH_GRADIENT: HoughMethod = 3;

const MAX_RADIUS = 2 ** 17;

/** The options of {@link HoughCircles}. */
export interface HoughCirclesOptions {
  /** The upper threshold of the Canny edge detector; the lower is half of it. Default: 100. */
  param1?: number;
  /** The votes that a circle must exceed. Lower values find more, true and false. Default: 100. */
  param2?: number;
  /** In pixels. Default: 0. */
  minRadius?: number;
  /**
   * In pixels. Default: 0, which stands for the image's longer side. If it is negative, only centres
   * are sought, and every radius is given as 0.
   */
  maxRadius?: number;
}

/**
 * Finds circles in a CV_8UC1 image, which is best blurred first. Centres are placed to `dp` pixels,
 * and lie at least `minDist` pixels apart.
 *
 * It returns 1×N CV_32FC3, strongest first: x, y and radius. With no circles, it has no rows.
 */
export function HoughCircles(
  image: InputArray,
  method: HoughMethod,
  dp: number,
  minDist: number,
  options: HoughCirclesOptions = {},
): Mat {
  const fn = 'HoughCircles';
  const grey = inputHoughImage(fn, image);
  checkFlag(fn, 'method', method, { HOUGH_GRADIENT });
  const cellSize = Math.max(checkNumber(fn, 'dp', checkPositive(fn, 'dp', dp), 0, MAX_RADIUS), 1);
  checkPositive(fn, 'minDist', minDist);
  checkOptions(fn, options);
  const contrast = saturate(checkPositive(fn, 'param1', options.param1 ?? 100), CV_32S);
  const votes = saturate(checkPositive(fn, 'param2', options.param2 ?? 100), CV_32S);
  const least = checkInteger(fn, 'minRadius', options.minRadius ?? 0, 0, MAX_RADIUS);
  const asked = checkInteger(fn, 'maxRadius', options.maxRadius ?? 0, MIN_INT, MAX_RADIUS);
  const wanted = asked > 0 ? asked : Math.min(Math.max(grey.rows, grey.cols), MAX_RADIUS);
  const most = wanted > least ? wanted : least + 2;

  const edges = Canny(grey, Math.max(contrast >> 1, 1), contrast);
  const circles = houghCirclesKernel.run([
    grey,
    edges,
    cellSize,
    minDist,
    votes,
    least,
    most,
    asked >= 0,
  ]);
  const count = circles.length / 3;
  return Mat.wrap(circles, [Math.min(count, 1), count], 3);
}
