import { checkFlag, checkOptions } from '../errors/arguments.js';
import { type InputArray, inputImage } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { output } from '../mat/output.js';
import { DECOMP_CHOLESKY, DECOMP_EIG, DECOMP_LU, DECOMP_SVD } from './flags.js';
import { requireShapeFor, solveBy } from './methods.js';
import { REAL } from './operands.js';
import type { SolveOptions } from './solve.js';

export const INVERSION_METHODS = { DECOMP_LU, DECOMP_SVD, DECOMP_EIG, DECOMP_CHOLESKY };

/** What {@link invert} returns. */
export interface Inverted {
  /**
   * 0 if the matrix is singular. Otherwise 1 or, under `DECOMP_SVD` and `DECOMP_EIG`, the smallest
   * singular value over the largest.
   */
  invertibility: number;
  dst: Mat;
}

/**
 * The inverse of a CV_32F or CV_64F matrix, by `DECOMP_LU` or `DECOMP_CHOLESKY`, which give zeros if
 * there is none; or its pseudo-inverse, by `DECOMP_SVD` (for any shape) or `DECOMP_EIG`.
 */
export function invert(src: InputArray, options: SolveOptions = {}): Inverted {
  const fn = 'invert';
  const a = inputImage(fn, 'src', src, REAL);
  checkOptions(fn, options);
  const method = checkFlag(fn, 'flags', options.flags ?? DECOMP_LU, INVERSION_METHODS);
  requireShapeFor(fn, 'src', a, method);
  const dst = output(fn, a, [a.cols, a.rows], a.type, options.dst);
  return { invertibility: solveBy(method, a, null, dst) ?? 0, dst };
}
