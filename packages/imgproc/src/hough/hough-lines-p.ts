import { CV_32S, type InputArray, Mat } from '@cv/core';
import { checkInteger, checkNumber, checkOptions, saturate } from '@cv/core/internal';
import { checkResolution, countAngles, inputHoughImage } from './accumulator.js';
import { houghSegmentsKernel } from './kernels.js';

/** The options of {@link HoughLinesP}. */
export interface HoughLinesPOptions {
  /** The fewest pixels that a segment spans along x or y. Default: 0. */
  minLineLength?: number;
  /** The most pixels in a row that a segment may be missing. Default: 0. */
  maxLineGap?: number;
  /** Chooses the order in which pixels vote. Default: 0, which is OpenCV's order. */
  seed?: number;
}

/**
 * Finds line segments in a CV_8UC1 edge image, by the probabilistic Hough transform: a segment is
 * sought as soon as a line has `threshold` votes. Lines are tried in steps of `rho` pixels and
 * `theta` radians.
 *
 * It returns N×1 CV_32SC4: x and y of one end of each segment, then of the other.
 */
export function HoughLinesP(
  image: InputArray,
  rho: number,
  theta: number,
  threshold: number,
  options: HoughLinesPOptions = {},
): Mat {
  const fn = 'HoughLinesP';
  const edges = inputHoughImage(fn, image);
  checkResolution(fn, rho, theta);
  checkOptions(fn, options);
  const pixels = (name: 'minLineLength' | 'maxLineGap'): number =>
    saturate(checkNumber(fn, name, options[name] ?? 0, 0), CV_32S);
  const segments = houghSegmentsKernel.run([
    edges,
    rho,
    theta,
    countAngles(fn, edges, rho, theta, Math.PI),
    checkInteger(fn, 'threshold', threshold, 0),
    pixels('minLineLength'),
    pixels('maxLineGap'),
    checkInteger(fn, 'seed', options.seed ?? 0, 0, Number.MAX_SAFE_INTEGER) | 0,
  ]);
  return Mat.wrap(segments, [segments.length / 4, 1], 4);
}
