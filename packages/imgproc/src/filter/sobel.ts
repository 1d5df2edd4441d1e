import type { InputArray, Mat } from '@cv/core';
import { checkNumber, checkOptions, inputImage } from '@cv/core/internal';
import {
  asKernel,
  FILTERABLE,
  type FilterOptions,
  outputOfDepth,
  readBorderType,
  readDelta,
} from './arguments.js';
import { checkAperture, checkOrders, derivativeWeights, FILTER_SCHARR } from './deriv-kernels.js';
import { separableFilterKernel } from './kernels.js';

/** The options of {@link Scharr}. */
export interface DerivativeOptions extends FilterOptions {
  /** Multiplies each result. Default: 1. */
  scale?: number;
  /** Is added after `scale`. Default: 0. */
  delta?: number;
}

/** The options of {@link Sobel}. */
export interface SobelOptions extends DerivativeOptions {
  /** The window's side: odd and up to 31, or `FILTER_SCHARR`. 1 does not smooth. Default: 3. */
  ksize?: number;
}

/**
 * The smoothed derivative of order `dx` along the rows and `dy` down the columns. `src` and `ddepth`
 * (-1 keeps the depth) may be CV_8U, CV_16U, CV_16S, CV_32F or CV_64F. An unsigned `ddepth` loses
 * the negative slopes, so CV_16S is the usual choice for bytes.
 */
export function Sobel(
  src: InputArray,
  ddepth: number,
  dx: number,
  dy: number,
  options: SobelOptions = {},
): Mat {
  const fn = 'Sobel';
  checkOptions(fn, options);
  const ksize = checkAperture(fn, 'ksize', options.ksize ?? 3);
  return differentiate(fn, src, ddepth, dx, dy, ksize, options);
}

/** A first derivative, like {@link Sobel}'s of 3×3 but more alike in all directions. */
export function Scharr(
  src: InputArray,
  ddepth: number,
  dx: number,
  dy: number,
  options: DerivativeOptions = {},
): Mat {
  return differentiate('Scharr', src, ddepth, dx, dy, FILTER_SCHARR, options);
}

function differentiate(
  fn: string,
  src: InputArray,
  ddepth: number,
  dx: number,
  dy: number,
  ksize: number,
  options: DerivativeOptions,
): Mat {
  const image = inputImage(fn, 'src', src, FILTERABLE);
  checkOrders(fn, dx, dy, ksize);
  const dst = outputOfDepth(fn, image, ddepth, options);
  const scale = checkNumber(fn, 'scale', options.scale ?? 1);
  const delta = readDelta(fn, options);
  const border = readBorderType(fn, options);
  const x = asKernel(derivativeWeights(dx, ksize).map((weight) => weight * scale));
  const y = asKernel(derivativeWeights(dy, ksize));
  separableFilterKernel.run([image, dst, x, y, x.cols >> 1, y.cols >> 1, delta, border], options);
  return dst;
}
