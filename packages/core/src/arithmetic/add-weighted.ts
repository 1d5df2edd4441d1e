import { checkNumber } from '../errors/arguments.js';
import type { Mat } from '../mat/mat.js';
import { type ArithmeticOptions, combine, Operation } from './combine.js';
import type { Operand } from './operands.js';

/**
 * `src1 × alpha + src2 × beta + gamma` for each value, rounded and saturated once, at the end. It
 * takes any type.
 */
export function addWeighted(
  src1: Operand,
  alpha: number,
  src2: Operand,
  beta: number,
  gamma: number,
  options: ArithmeticOptions = {},
): Mat {
  const fn = 'addWeighted';
  const weights = [
    checkNumber(fn, 'alpha', alpha),
    checkNumber(fn, 'beta', beta),
    checkNumber(fn, 'gamma', gamma),
  ];
  return combine(fn, Operation.Weigh, src1, src2, options, weights);
}

/** `src1 × alpha + src2` for each value, rounded and saturated. It takes any type. */
export function scaleAdd(
  src1: Operand,
  alpha: number,
  src2: Operand,
  options: ArithmeticOptions = {},
): Mat {
  const fn = 'scaleAdd';
  return combine(fn, Operation.Weigh, src1, src2, options, [checkNumber(fn, 'alpha', alpha), 1, 0]);
}
