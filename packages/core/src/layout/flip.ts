import { checkInteger } from '../errors/arguments.js';
import type { InputArray } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, outputLike } from '../mat/output.js';
import { inputPlane } from './inputs.js';
import { flipKernel } from './kernels.js';

/**
 * Mirrors a matrix of any type: top to bottom if `flipCode` is 0, left to right if it is positive,
 * and both ways if it is negative.
 */
export function flip(src: InputArray, flipCode: number, options: OutputOptions = {}): Mat {
  const fn = 'flip';
  const mat = inputPlane(fn, 'src', src);
  checkInteger(fn, 'flipCode', flipCode);
  const dst = outputLike(fn, mat, options);
  flipKernel.run([mat, dst, flipCode <= 0, flipCode !== 0], options);
  return dst;
}
