import { checkOptions } from '../errors/arguments.js';
import { inputPlane } from '../layout/inputs.js';
import { CMP_NE, compare } from '../logic/compare.js';
import { type InputArray, inputMat, requireType } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { output } from '../mat/output.js';
import { CV_32SC2 } from '../mat/type-names.js';
import { countNonZeroKernel, findNonZeroKernel } from './kernels.js';

/** How many values of an array of any type are not zero. Each channel counts, and so does NaN. */
export function countNonZero(src: InputArray): number {
  return countNonZeroKernel.run([inputMat('countNonZero', 'src', src)]);
}

/** The options of {@link findNonZero}. */
export interface FindNonZeroOptions {
  /** Receives the result. It must be empty, or have the result's shape and type. */
  dst?: Mat | null;
  /** OpenCV's name for `dst`. */
  idx?: Mat | null;
}

/**
 * The (x, y) of each value that is not zero, row by row, as N×1 of CV_32SC2; N is 0 if there is none.
 * It takes one channel of any depth.
 */
export function findNonZero(src: InputArray, options: FindNonZeroOptions = {}): Mat {
  const fn = 'findNonZero';
  const mat = inputPlane(fn, 'src', src);
  requireType(fn, 'src', mat, { channels: [1] });
  checkOptions(fn, options);
  const bytes = mat.elemSize() === 1 ? mat : compare(mat, 0, CMP_NE);
  const shape = [countNonZeroKernel.run([bytes]), 1];
  const points = output(fn, mat, shape, CV_32SC2, options.idx ?? options.dst);
  findNonZeroKernel.run([bytes, points]);
  return points;
}
