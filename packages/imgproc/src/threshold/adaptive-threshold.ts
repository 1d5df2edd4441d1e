import {
  BORDER_REPLICATE,
  CV_8UC1,
  CV_32FC1,
  type Flag,
  type InputArray,
  type Mat,
  type OutputOptions,
} from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkInteger,
  checkNumber,
  inputImage,
  ONE_BYTE,
  outputLike,
  roundHalfEven,
} from '@cv/core/internal';
import { blur } from '../box/box-filter.js';
import { checkWindow } from '../filter/arguments.js';
import { gaussianWeights } from '../filter/gaussian-kernel.js';
import { sepFilter2D } from '../filter/sep-filter-2d.js';
import { inSteps } from '../filter/steps.js';
import { THRESH_BINARY, THRESH_BINARY_INV, type ThresholdType } from './flags.js';
import { thresholdAgainstMeanKernel } from './kernels.js';

/** How {@link adaptiveThreshold} weighs a pixel's neighbours. */
export type AdaptiveThresholdType = Flag<'AdaptiveThresholdType'>;

/** All alike. */
export const ADAPTIVE_THRESH_MEAN_C: AdaptiveThresholdType = 0;
/** By a Gaussian whose sigma follows from the block's size. */
export const ADAPTIVE_THRESH_GAUSSIAN_C: AdaptiveThresholdType = 1;

const METHODS = { ADAPTIVE_THRESH_MEAN_C, ADAPTIVE_THRESH_GAUSSIAN_C };
const MODES = { THRESH_BINARY, THRESH_BINARY_INV };

/**
 * Thresholds each pixel at the mean of the square of `blockSize` (odd, at least 3) around it, less
 * `C`, which copes with uneven light. It writes `maxValue` or 0, as `THRESH_BINARY` or
 * `THRESH_BINARY_INV` says. It takes CV_8UC1.
 */
export function adaptiveThreshold(
  src: InputArray,
  maxValue: number,
  adaptiveMethod: AdaptiveThresholdType,
  thresholdType: ThresholdType,
  blockSize: number,
  C: number,
  options: OutputOptions = {},
): Mat {
  const fn = 'adaptiveThreshold';
  const image = inputImage(fn, 'src', src, ONE_BYTE);
  const high = roundHalfEven(clamp(checkNumber(fn, 'maxValue', maxValue), 0, 255));
  const method = checkFlag(fn, 'adaptiveMethod', adaptiveMethod, METHODS);
  const inverts = checkFlag(fn, 'thresholdType', thresholdType, MODES) === THRESH_BINARY_INV;
  if (checkInteger(fn, 'blockSize', blockSize, 3) % 2 === 0) {
    throw argumentError(fn, 'blockSize', 'odd', String(blockSize));
  }
  checkWindow(fn, 'blockSize', blockSize);
  // As in OpenCV, a fraction rounds the way that makes `maxValue` more likely.
  const offset = (inverts ? Math.floor : Math.ceil)(clamp(checkNumber(fn, 'C', C), -256, 256));
  const dst = outputLike(fn, image, options);

  return inSteps(fn, { stream: options.stream, source: image }, (scope) => {
    const even = method === ADAPTIVE_THRESH_MEAN_C;
    const mean = scope.temporary(image.shape, even ? CV_8UC1 : CV_32FC1);
    const averaging = { dst: mean, borderType: BORDER_REPLICATE, stream: options.stream };
    scope.keep(image);
    if (even) {
      blur(image, [blockSize, blockSize], averaging);
    } else {
      const weights = gaussianWeights(blockSize, 0);
      sepFilter2D(image, CV_32FC1, weights, weights, averaging);
    }
    const [above, otherwise] = inverts ? [0, high] : [high, 0];
    thresholdAgainstMeanKernel.run([image, mean, dst, offset, above, otherwise], options);
    return dst;
  });
}

function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}
