import {
  type MaskedOutputOptions,
  maskedOutput,
  NO_NUMBERS,
  type Operand,
  type Operands,
  readAlikeOperands,
} from '../arithmetic/operands.js';
import { checkOptions } from '../errors/arguments.js';
import { type InputArray, inputMask, inputMat } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { bitwiseKernel, bitwiseMaskedKernel } from './kernels.js';

/** As in native/core/logic/bitwise.cc. */
enum Operation {
  And,
  Or,
  Xor,
  Not,
}

function bitwise(
  fn: string,
  operation: Operation,
  { a, b, scalar, like }: Operands,
  options: MaskedOutputOptions,
): Mat {
  checkOptions(fn, options);
  const mask = inputMask(fn, options.mask, like);
  const dst = maskedOutput(fn, like, like.type, mask, options);
  if (mask) bitwiseMaskedKernel.run([a, b, scalar, mask, dst, operation], options);
  else bitwiseKernel.run([a, b, scalar, dst, operation], options);
  return dst;
}

/**
 * The bits that are set in both, for arrays of any one type. Either side may be a scalar, which is
 * first saturated to that type.
 */
export function bitwise_and(src1: Operand, src2: Operand, options: MaskedOutputOptions = {}): Mat {
  const fn = 'bitwise_and';
  return bitwise(fn, Operation.And, readAlikeOperands(fn, src1, src2), options);
}

/** The bits that are set in either. It takes what {@link bitwise_and} takes. */
export function bitwise_or(src1: Operand, src2: Operand, options: MaskedOutputOptions = {}): Mat {
  const fn = 'bitwise_or';
  return bitwise(fn, Operation.Or, readAlikeOperands(fn, src1, src2), options);
}

/** The bits that differ. It takes what {@link bitwise_and} takes. */
export function bitwise_xor(src1: Operand, src2: Operand, options: MaskedOutputOptions = {}): Mat {
  const fn = 'bitwise_xor';
  return bitwise(fn, Operation.Xor, readAlikeOperands(fn, src1, src2), options);
}

/** Inverts every bit of an array of any type. */
export function bitwise_not(src: InputArray, options: MaskedOutputOptions = {}): Mat {
  const fn = 'bitwise_not';
  const a = inputMat(fn, 'src', src);
  return bitwise(fn, Operation.Not, { a, b: null, scalar: NO_NUMBERS, like: a }, options);
}
