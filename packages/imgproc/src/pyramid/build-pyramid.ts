import type { InputArray, Mat } from '@cv/core';
import { checkInteger, checkOptions, inputImage } from '@cv/core/internal';
import { FILTERABLE, type FilterOptions, readBorderType } from '../filter/arguments.js';
import { pyrDown } from './pyr-down.js';

/** By this level, any image is a single pixel. */
const MAX_LEVEL = 31;

/** The options of {@link buildPyramid}. */
export type PyramidOptions = Omit<FilterOptions, 'dst'>;

/** The image itself, not a copy, and then `maxlevel` more, each the `pyrDown` of the one before. */
export function buildPyramid(
  src: InputArray,
  maxlevel: number,
  options: PyramidOptions = {},
): Mat[] {
  const fn = 'buildPyramid';
  const levels = [inputImage(fn, 'src', src, FILTERABLE)];
  checkInteger(fn, 'maxlevel', maxlevel, 0, MAX_LEVEL);
  checkOptions(fn, options);
  const step = { borderType: readBorderType(fn, options), stream: options.stream };
  for (let level = 0; level < maxlevel; level++) levels.push(pyrDown(levels[level], step));
  return levels;
}
