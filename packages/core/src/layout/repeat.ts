import { checkInteger, checkOptions } from '../errors/arguments.js';
import { BORDER_WRAP } from '../flags/borders.js';
import type { InputArray } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output } from '../mat/output.js';
import { inputPlane } from './inputs.js';
import { copyMakeBorderKernel } from './kernels.js';

/** Tiles a matrix of any type, `ny` times down and `nx` times across. */
export function repeat(src: InputArray, ny: number, nx: number, options: OutputOptions = {}): Mat {
  const fn = 'repeat';
  const mat = inputPlane(fn, 'src', src);
  const shape = [
    checkInteger(fn, 'ny × rows', mat.rows * checkInteger(fn, 'ny', ny, 1), 0),
    checkInteger(fn, 'nx × cols', mat.cols * checkInteger(fn, 'nx', nx, 1), 0),
  ];
  checkOptions(fn, options);
  const dst = output(fn, mat, shape, mat.type, options.dst);
  copyMakeBorderKernel.run([mat, dst, 0, 0, BORDER_WRAP, []], options);
  return dst;
}
