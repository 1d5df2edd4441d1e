import { CV_8U, CV_32F, type InputArray, type Mat } from '@cv/core';
import {
  argumentError,
  checkInteger,
  checkNumber,
  inputImage,
  outputLike,
  roundHalfEven,
} from '@cv/core/internal';
import { type FilterOptions, readBorderType } from '../filter/arguments.js';
import { bilateralFilterKernel } from './kernels.js';

const ACCEPTED = { depths: [CV_8U, CV_32F], channels: [1, 3, 4] } as const;
const MAX_RADIUS = 255;

/**
 * Smooths while keeping edges. Each pixel becomes a mean over a disc of diameter `d` (if that is not
 * positive, 3 × `sigmaSpace`), weighted by a Gaussian of the distance in pixels and one of the
 * difference in value, summed over the channels. A sigma of 0 leaves the image as it is. It takes
 * CV_8U and CV_32F with 1, 3 or 4 channels, and skips NaN.
 */
export function bilateralFilter(
  src: InputArray,
  d: number,
  sigmaColor: number,
  sigmaSpace: number,
  options: FilterOptions = {},
): Mat {
  const fn = 'bilateralFilter';
  const image = inputImage(fn, 'src', src, ACCEPTED);
  checkInteger(fn, 'd', d);
  checkNumber(fn, 'sigmaColor', sigmaColor);
  checkNumber(fn, 'sigmaSpace', sigmaSpace);
  const radius = Math.max(1, d > 0 ? d >> 1 : roundHalfEven(1.5 * sigmaSpace));
  if (radius > MAX_RADIUS) {
    const [name, accepted] = [d > 0 ? 'd' : '3 × sigmaSpace', `at most ${2 * MAX_RADIUS + 1}`];
    throw argumentError(fn, name, accepted, String(d > 0 ? d : 3 * sigmaSpace), 'LIMIT_EXCEEDED');
  }
  const dst = outputLike(fn, image, options);
  const border = readBorderType(fn, options);
  if (sigmaColor <= 0 || sigmaSpace <= 0) return image.copyTo(dst, { stream: options.stream });
  bilateralFilterKernel.run([image, dst, radius, sigmaColor, sigmaSpace, border], options);
  return dst;
}
