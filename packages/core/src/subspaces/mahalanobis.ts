import { gemm } from '../algebra/gemm.js';
import { inDepth, inputSquare } from '../algebra/operands.js';
import { argumentError } from '../errors/arguments.js';
import { type InputArray, inputMat, valuesOf } from '../mat/input.js';
import { Mat } from '../mat/mat.js';
import { CV_64F } from '../mat/type-names.js';

/**
 * The distance `√(dᵀ × icovar × d)`, where `d` is `v1 − v2` and `icovar` is the inverse of a
 * covariance matrix, in CV_32F or CV_64F. The vectors may have any shape and depth.
 */
export function Mahalanobis(v1: InputArray, v2: InputArray, icovar: InputArray): number {
  const fn = 'Mahalanobis';
  const weights = inputSquare(fn, 'icovar', icovar);
  const read = (name: string, value: unknown): number[] => {
    const vector = inputMat(fn, name, value);
    if (vector.total() * vector.channels === weights.rows) return valuesOf(vector);
    throw argumentError(
      fn,
      name,
      `${weights.rows} values, to fit icovar`,
      String(vector),
      'BAD_SIZE',
    );
  };
  const [first, second] = [read('v1', v1), read('v2', v2)];
  const gap = Float64Array.from(first, (value, i) => value - second[i]);
  const weighted = gemm(inDepth(weights, CV_64F), Mat.wrap(gap, [gap.length, 1])).data;
  return Math.sqrt(gap.reduce((sum, value, i) => sum + value * weighted[i], 0));
}
