import { checkOptions } from '../errors/arguments.js';
import type { InputArray } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output } from '../mat/output.js';
import { inputPlane } from './inputs.js';
import { transposeKernel } from './kernels.js';

/** Swaps the rows and columns of a matrix of any type. Complex values are not conjugated. */
export function transpose(src: InputArray, options: OutputOptions = {}): Mat {
  const fn = 'transpose';
  const mat = inputPlane(fn, 'src', src);
  checkOptions(fn, options);
  const dst = output(fn, mat, [mat.cols, mat.rows], mat.type, options.dst);
  transposeKernel.run([mat, dst, false, false], options);
  return dst;
}
