import { checkNumber } from '../errors/arguments.js';
import { type InputArray, inputMat } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type ArithmeticOptions, combine, Operation } from './combine.js';
import type { Operand } from './operands.js';

/** The options of {@link multiply} and {@link divide}. */
export interface ProductOptions extends ArithmeticOptions {
  /** Multiplies each result before it is rounded. Default: 1. */
  scale?: number;
}

const scaleOf = (fn: string, options: ProductOptions): number[] => [
  checkNumber(fn, 'scale', options?.scale ?? 1),
];

/**
 * `scale × src1 × src2` for each value, rounded and saturated. Either side may be a scalar. It takes
 * any type. For the matrix product, see `gemm`.
 */
export function multiply(src1: Operand, src2: Operand, options: ProductOptions = {}): Mat {
  const fn = 'multiply';
  return combine(fn, Operation.Multiply, src1, src2, options, scaleOf(fn, options));
}

/**
 * `scale × src1 / src2` for each value, rounded and saturated. Division by zero gives 0 in an integer
 * result, and an infinity or NaN in floats. Either side may be a scalar. It takes any type.
 */
export function divide(src1: Operand, src2: Operand, options: ProductOptions = {}): Mat {
  const fn = 'divide';
  return combine(fn, Operation.Divide, src1, src2, options, scaleOf(fn, options));
}

/** `scale × src²` for each value, rounded and saturated. It takes any type. */
export function sqr(src: InputArray, options: ProductOptions = {}): Mat {
  const fn = 'sqr';
  const mat = inputMat(fn, 'src', src);
  return combine(fn, Operation.Multiply, mat, mat, options, scaleOf(fn, options));
}
