import { type InputArray, inputMat } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type ArithmeticOptions, combine, Operation } from './combine.js';
import type { Operand } from './operands.js';

/**
 * `src1 + src2` for each value, saturated (but sums of CV_32S wrap, as in OpenCV). Either side may
 * be a scalar. It takes any depth and channel count.
 */
export function add(src1: Operand, src2: Operand, options: ArithmeticOptions = {}): Mat {
  return combine('add', Operation.Add, src1, src2, options);
}

/**
 * `src1 − src2` for each value, saturated (but differences of CV_32S wrap, as in OpenCV). Either side
 * may be a scalar. It takes any depth and channel count.
 */
export function subtract(src1: Operand, src2: Operand, options: ArithmeticOptions = {}): Mat {
  return combine('subtract', Operation.Subtract, src1, src2, options);
}

/** `|src1 − src2|` for each value, saturated. Either side may be a scalar. It takes any type. */
export function absdiff(src1: Operand, src2: Operand, options: ArithmeticOptions = {}): Mat {
  return combine('absdiff', Operation.AbsDiff, src1, src2, options);
}

/** The absolute value of each value, saturated: −128 gives 127 in CV_8S. It takes any type. */
export function abs(src: InputArray, options: ArithmeticOptions = {}): Mat {
  return combine('abs', Operation.AbsDiff, inputMat('abs', 'src', src), 0, options);
}
