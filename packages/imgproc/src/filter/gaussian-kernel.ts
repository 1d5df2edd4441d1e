import { CV_32F, CV_64F, Mat } from '@cv/core';
import {
  checkFlag,
  checkInteger,
  checkNumber,
  checkOptions,
  roundHalfEven,
} from '@cv/core/internal';
import { checkWindow } from './arguments.js';

/** The weights, in 256ths, that OpenCV gives the odd sizes up to 9 when there is no sigma. */
const SMALL_KERNELS = [
  [256],
  [64, 128, 64],
  [16, 64, 96, 64, 16],
  [8, 28, 56, 72, 56, 28, 8],
  [4, 13, 30, 51, 60, 51, 30, 13, 4],
].map((weights) => weights.map((weight) => weight / 256));

/** Samples of a Gaussian that add up to 1. A `sigma` that is not positive follows from `size`. */
export function gaussianWeights(size: number, sigma: number): readonly number[] {
  if (sigma <= 0 && size % 2 === 1 && size <= 9) return SMALL_KERNELS[size >> 1];
  const spread = sigma > 0 ? sigma : 0.15 * size + 0.35;
  const weights: number[] = [];
  let sum = 0;
  for (let i = 0; i < size; i++) {
    // As in OpenCV, the two middle taps of an even size count as the centre.
    const distance = Math.abs(i - (size - 1) / 2);
    weights.push(distance < 1 ? 1 : Math.exp(-0.5 * (distance / spread) ** 2));
    sum += weights[i];
  }
  return weights.map((weight) => weight / sum);
}

/**
 * Rounds an odd number of symmetric weights to 256ths that still add up to 1, by handing each
 * rounding error to the next weight inwards. OpenCV blurs 8-bit images with these.
 */
export function roundWeights(weights: readonly number[]): number[] {
  const rounded = weights.slice();
  const middle = weights.length >> 1;
  let error = 0;
  rounded[middle] = 1;
  for (let i = 0; i < middle; i++) {
    const wanted = weights[i] * 256 + error;
    const given = roundHalfEven(wanted);
    error = wanted - given;
    rounded[i] = given / 256;
    rounded[weights.length - 1 - i] = given / 256;
    rounded[middle] -= given / 128;
  }
  return rounded;
}

/** The options of {@link getGaussianKernel}. */
export interface GaussianKernelOptions {
  /** `CV_32F` or `CV_64F`. Default: `CV_64F`. */
  ktype?: typeof CV_32F | typeof CV_64F;
}

/**
 * A column of `ksize` Gaussian weights that add up to 1. `sigma` is in pixels; if it is not positive,
 * it is about 0.15 × ksize + 0.35.
 */
export function getGaussianKernel(
  ksize: number,
  sigma: number,
  options: GaussianKernelOptions = {},
): Mat {
  const fn = 'getGaussianKernel';
  checkWindow(fn, 'ksize', checkInteger(fn, 'ksize', ksize, 1));
  checkNumber(fn, 'sigma', sigma);
  checkOptions(fn, options);
  const depth = checkFlag(fn, 'ktype', options.ktype ?? CV_64F, { CV_32F, CV_64F });
  return Mat.from(gaussianWeights(ksize, sigma), depth);
}
