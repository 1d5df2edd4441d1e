import { checkOptions } from '../errors/arguments.js';
import { type InputArray, inputMask } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';

/** The options of a statistic that can be taken over part of an array. */
export interface SelectionOptions {
  /** CV_8UC1, of the same shape: only the elements where it is not zero count. */
  mask?: InputArray | null;
}

export function readSelection(fn: string, options: SelectionOptions, src: Mat): Mat | null {
  checkOptions(fn, options);
  return inputMask(fn, options.mask, src);
}
