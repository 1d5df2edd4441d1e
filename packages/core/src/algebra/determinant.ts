import type { InputArray } from '../mat/input.js';
import { determinantKernel } from './kernels.js';
import { inputSquare } from './operands.js';

/** The determinant of a square CV_32F or CV_64F matrix, computed in double precision. */
export function determinant(mtx: InputArray): number {
  return determinantKernel.run([inputSquare('determinant', 'mtx', mtx)]);
}
