import { type InputArray, inputMat } from '../mat/input.js';
import { requirePlane } from '../mat/views.js';
import { type PerChannel, sum } from '../statistics/sum.js';

/** The sum of the diagonal, for each channel of a matrix of any shape and type. */
export function trace(mtx: InputArray): PerChannel {
  const mat = inputMat('trace', 'mtx', mtx);
  requirePlane('trace', 'mtx', mat);
  return sum(mat.empty() ? mat : mat.diag());
}
