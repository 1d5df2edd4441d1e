import { NO_NUMBERS, type Operand, readOperand } from '../arithmetic/operands.js';
import { type InputArray, inputMat, requireSameType } from '../mat/input.js';
import { fillKernel } from '../mat/kernels.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, outputLike } from '../mat/output.js';
import { INTEGER_RANGES, roundHalfEven } from '../mat/saturate.js';
import { CV_8UC1, CV_32F } from '../mat/type-names.js';
import { inRangeKernel } from './kernels.js';

function readBound(
  fn: string,
  name: string,
  value: unknown,
  src: Mat,
): [Mat | null, readonly number[]] {
  const bound = readOperand(fn, name, value, 'src', src);
  if (Array.isArray(bound)) return [null, src.depth < CV_32F ? bound.map(roundHalfEven) : bound];
  requireSameType(fn, name, bound, 'src', src);
  return [bound, NO_NUMBERS];
}

/**
 * A CV_8UC1 mask of the elements whose channels all lie from `lowerb` to `upperb`, both included.
 * It takes any type. Each bound is an array like `src`, or a scalar, which for integers is rounded.
 */
export function inRange(
  src: InputArray,
  lowerb: Operand,
  upperb: Operand,
  options: OutputOptions = {},
): Mat {
  const fn = 'inRange';
  const mat = inputMat(fn, 'src', src);
  const [low, lowValues] = readBound(fn, 'lowerb', lowerb, mat);
  const [high, highValues] = readBound(fn, 'upperb', upperb, mat);
  const dst = outputLike(fn, mat, options, CV_8UC1);
  // The kernel saturates the bounds, which would let in the ends of an integer depth.
  const [least, most] = INTEGER_RANGES[mat.depth] ?? [-Infinity, Infinity];
  if (lowValues.every((value) => value <= most) && highValues.every((value) => value >= least)) {
    inRangeKernel.run([mat, low, lowValues, high, highValues, dst], options);
  } else {
    fillKernel.run([[0], dst], options);
  }
  return dst;
}
