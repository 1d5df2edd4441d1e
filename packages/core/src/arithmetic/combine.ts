/** What the arithmetic operations share. */
import { argumentError, checkOptions } from '../errors/arguments.js';
import { inputMask } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { roundHalfEven } from '../mat/saturate.js';
import { CV_32F, CV_32S } from '../mat/type-names.js';
import { type Depth, depthName, makeType, readDepth } from '../mat/types.js';
import { arithmeticKernel, arithmeticMaskedKernel } from './kernels.js';
import { type MaskedOutputOptions, maskedOutput, NO_NUMBERS, readOperands } from './operands.js';

/** As in native/core/arithmetic/arithmetic.cc. */
export enum Operation {
  Add,
  Subtract,
  AbsDiff,
  Min,
  Max,
  Multiply,
  Divide,
  Weigh,
}

/** The options of the arithmetic operations. */
export interface ArithmeticOptions extends MaskedOutputOptions {
  /** The depth of the result. Default: -1, that of the arrays, which must then agree. */
  dtype?: number;
}

function resultDepth(fn: string, like: Mat, b: Mat | null, dtype: unknown): Depth {
  if (b && b.depth !== like.depth && (dtype ?? -1) === -1) {
    const accepted = `of depth ${depthName(like.depth)} like src1, unless dtype is given`;
    throw argumentError(fn, 'src2', accepted, String(b), 'BAD_TYPE');
  }
  return readDepth(fn, 'dtype', dtype, like.depth);
}

const isOneNumber = (scalar: readonly number[]): boolean =>
  Number.isFinite(Math.fround(scalar[0])) && scalar.every((value) => value === scalar[0]);

export function combine(
  fn: string,
  operation: Operation,
  src1: unknown,
  src2: unknown,
  options: ArithmeticOptions,
  weights = NO_NUMBERS,
): Mat {
  const { a, b, scalar, like } = readOperands(fn, src1, src2);
  checkOptions(fn, options);

  if (operation === Operation.Multiply && like.depth < CV_32S && isOneNumber(scalar)) {
    // A weight is faster than an operand that integers cannot hold.
    return combine(fn, Operation.Weigh, like, like, options, [weights[0] * scalar[0], 0, 0]);
  }
  const depth = resultDepth(fn, like, b, options.dtype);
  const mask = inputMask(fn, options.mask, like);
  const dst = maskedOutput(fn, like, makeType(depth, like.channels), mask, options);
  // As in OpenCV, a term that joins integers is rounded first; a factor is not.
  const rounds = operation < Operation.Multiply && like.depth < CV_32F && depth < CV_32F;
  const values = rounds && scalar.length > 0 ? scalar.map(roundHalfEven) : scalar;
  if (mask) arithmeticMaskedKernel.run([a, b, values, mask, dst, operation, weights], options);
  else arithmeticKernel.run([a, b, values, dst, operation, weights], options);
  return dst;
}
