import { CV_32F, type InputArray, type Mat, type OutputOptions } from '@cv/core';
import { checkFlag, checkNumber, inputMat, outputLike } from '@cv/core/internal';
import {
  THRESH_BINARY,
  THRESH_BINARY_INV,
  THRESH_TOZERO,
  THRESH_TOZERO_INV,
  THRESH_TRUNC,
  type ThresholdType,
} from './flags.js';
import { thresholdKernel } from './kernels.js';

const MODES = { THRESH_BINARY, THRESH_BINARY_INV, THRESH_TRUNC, THRESH_TOZERO, THRESH_TOZERO_INV };

/** What {@link threshold} returns. */
export interface Thresholded {
  /** The level that was used: for an integer depth, the floor of the one given. */
  threshold: number;
  dst: Mat;
}

/**
 * Compares each value with `level`, and writes `maxValue`, zero, the level or the value, as `type`
 * says. It takes any depth and channel count.
 */
export function threshold(
  src: InputArray,
  level: number,
  maxValue: number,
  type: ThresholdType,
  options: OutputOptions = {},
): Thresholded {
  const fn = 'threshold';
  const image = inputMat(fn, 'src', src);
  checkNumber(fn, 'level', level);
  checkNumber(fn, 'maxValue', maxValue);
  const mode = checkFlag(fn, 'type', type, MODES);
  const chosen = image.depth < CV_32F ? Math.floor(level) : level;
  const dst = outputLike(fn, image, options);
  thresholdKernel.run([image, dst, chosen, maxValue, mode], options);
  return { threshold: chosen, dst };
}
