import type { Mat } from '../mat/mat.js';
import { type ArithmeticOptions, combine, Operation } from './combine.js';
import type { Operand } from './operands.js';

/** The smaller of each pair of values, or NaN if either is. Either side may be a scalar. */
export function min(src1: Operand, src2: Operand, options: ArithmeticOptions = {}): Mat {
  return combine('min', Operation.Min, src1, src2, options);
}

/** The larger of each pair of values, or NaN if either is. Either side may be a scalar. */
export function max(src1: Operand, src2: Operand, options: ArithmeticOptions = {}): Mat {
  return combine('max', Operation.Max, src1, src2, options);
}
