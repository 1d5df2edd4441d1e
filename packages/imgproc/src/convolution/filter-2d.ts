import type { InputArray, Mat } from '@cv/core';
import { inputImage } from '@cv/core/internal';
import {
  FILTERABLE,
  type LinearFilterOptions,
  outputOfDepth,
  readAnchor,
  readBorderType,
  readDelta,
  readKernel,
} from '../filter/arguments.js';
import { correlate } from './correlate.js';

/**
 * Correlates each channel with `kernel`, a matrix of weights that is not flipped. `src` and `ddepth`
 * (-1 keeps the depth) may be CV_8U, CV_16U, CV_16S, CV_32F or CV_64F. A kernel of more than about
 * 15×15 goes through the DFT.
 */
export function filter2D(
  src: InputArray,
  ddepth: number,
  kernel: InputArray,
  options: LinearFilterOptions = {},
): Mat {
  const fn = 'filter2D';
  const image = inputImage(fn, 'src', src, FILTERABLE);
  const weights = readKernel(fn, 'kernel', kernel);
  const dst = outputOfDepth(fn, image, ddepth, options);
  const anchor = readAnchor(fn, options.anchor, weights.cols, weights.rows);
  const delta = readDelta(fn, options);
  const border = readBorderType(fn, options);
  return correlate(fn, image, dst, { kernel: weights, anchor, delta, border }, options);
}
