import { CV_8U, CV_16U, CV_32F, type InputArray, type Mat, type OutputOptions } from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkNumber,
  inputMat,
  ONE_BYTE,
  outputLike,
  requireType,
} from '@cv/core/internal';
import {
  THRESH_BINARY,
  THRESH_BINARY_INV,
  THRESH_OTSU,
  THRESH_TOZERO,
  THRESH_TOZERO_INV,
  THRESH_TRIANGLE,
  THRESH_TRUNC,
  type ThresholdType,
} from './flags.js';
import { otsuLevelKernel, thresholdKernel, triangleLevelKernel } from './kernels.js';

const MODES = { THRESH_BINARY, THRESH_BINARY_INV, THRESH_TRUNC, THRESH_TOZERO, THRESH_TOZERO_INV };

/** What {@link threshold} returns. */
export interface Thresholded {
  /** The level that was used: the one chosen or, for an integer depth, the floor of the one given. */
  threshold: number;
  dst: Mat;
}

/**
 * Compares each value with `level`, and writes `maxValue`, zero, the level or the value, as `type`
 * says. It takes any depth and channel count. With `THRESH_OTSU` or `THRESH_TRIANGLE` in `type`,
 * the level is chosen from the image, at once even on a stream.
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
  const rule = Number.isInteger(type) ? type & (THRESH_OTSU | THRESH_TRIANGLE) : 0;
  const mode = checkFlag(fn, 'type', rule ? type - rule : type, MODES);
  const given = image.depth < CV_32F ? Math.floor(level) : level;
  const chosen = rule ? chooseLevel(fn, image, rule) : given;
  const dst = outputLike(fn, image, options);
  thresholdKernel.run([image, dst, chosen, maxValue, mode], options);
  return { threshold: chosen, dst };
}

function chooseLevel(fn: string, image: Mat, rule: ThresholdType): number {
  if (rule === THRESH_OTSU) {
    requireType(fn, 'src', image, { depths: [CV_8U, CV_16U], channels: [1] });
    return otsuLevelKernel.run([image]);
  }
  if (rule !== THRESH_TRIANGLE)
    throw argumentError(fn, 'type', 'with THRESH_OTSU or THRESH_TRIANGLE', 'both');
  requireType(fn, 'src', image, ONE_BYTE);
  return triangleLevelKernel.run([image]);
}
