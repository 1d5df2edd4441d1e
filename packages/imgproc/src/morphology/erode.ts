import type { InputArray, Mat } from '@cv/core';
import { inputImage, outputLike } from '@cv/core/internal';
import { FILTERABLE } from '../filter/arguments.js';
import { applyMorph, type MorphologyOptions, readMorph } from './morph.js';

/**
 * The least value of each channel under the points of `kernel` that are not 0; null stands for a
 * 3×3 square. It takes CV_8U, CV_16U, CV_16S, CV_32F and CV_64F.
 */
export function erode(
  src: InputArray,
  kernel: InputArray | null,
  options: MorphologyOptions = {},
): Mat {
  return extremum('erode', false, src, kernel, options);
}

/** Like {@link erode}, but the greatest value. */
export function dilate(
  src: InputArray,
  kernel: InputArray | null,
  options: MorphologyOptions = {},
): Mat {
  return extremum('dilate', true, src, kernel, options);
}

function extremum(
  fn: string,
  dilates: boolean,
  src: InputArray,
  kernel: InputArray | null,
  options: MorphologyOptions,
): Mat {
  const image = inputImage(fn, 'src', src, FILTERABLE);
  const dst = outputLike(fn, image, options);
  return applyMorph(readMorph(fn, image, kernel, options), dilates, image, dst);
}
