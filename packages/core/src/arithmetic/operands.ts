/** Reads the two sides of a per-element operation, either of which may be a scalar. */
import { argumentError, checkOptions } from '../errors/arguments.js';
import { readScalar } from '../geometry/read.js';
import type { ScalarLike } from '../geometry/types.js';
import type { MaskOptions } from '../mat/copy.js';
import {
  type InputArray,
  inputMat,
  requireSameShape,
  requireSameType,
  valuesOf,
} from '../mat/input.js';
import { sameShape } from '../mat/layout.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output } from '../mat/output.js';

/**
 * An array, or a scalar that meets each element of the other operand: a number for every channel, or
 * a list or vector with one number for each.
 */
export type Operand = InputArray | ScalarLike;

/** The options of an operation that can leave some elements of `dst` alone (0 in a new one). */
export interface MaskedOutputOptions extends OutputOptions, MaskOptions {}

/** Two operands, at least one of which is a matrix. */
export interface Operands {
  readonly a: Mat | null;
  readonly b: Mat | null;
  /** For whichever side is null, a value for each channel. */
  readonly scalar: readonly number[];
  /** The first that is a matrix. */
  readonly like: Mat;
}

export const NO_NUMBERS: readonly number[] = [];

const isFlatList = (value: unknown): value is number[] =>
  Array.isArray(value) && typeof value[0] === 'number';

/** Whether `mat` is a vector with one value for each channel of `like`, and not its peer. */
function isScalarFor(mat: Mat, like: Mat): boolean {
  if (mat.channels === like.channels && sameShape(mat.shape, like.shape)) return false;
  return (mat.rows === 1 || mat.cols === 1) && mat.total() * mat.channels === like.channels;
}

/** Reads what meets `like`: a matrix of its shape and channel count, or a value for each channel. */
export function readOperand(
  fn: string,
  name: string,
  value: unknown,
  likeName: string,
  like: Mat,
): Mat | number[] {
  const isColumn = (list: number[]) =>
    list.length > 1 && list.length === like.rows && like.cols === 1 && like.channels === 1;
  if (typeof value === 'number' || (isFlatList(value) && !isColumn(value))) {
    return readScalar(fn, name, value, like.channels);
  }
  const mat = inputMat(fn, name, value);
  if (isScalarFor(mat, like)) return valuesOf(mat);
  requireSameShape(fn, name, mat, likeName, like);
  if (mat.channels === like.channels) return mat;
  const accepted = `of as many channels as ${likeName} (${like})`;
  throw argumentError(fn, name, accepted, String(mat), 'BAD_TYPE');
}

export function readOperands(fn: string, src1: unknown, src2: unknown): Operands {
  const isPlain = typeof src1 === 'number' || isFlatList(src1);
  const scalarLeads =
    isPlain && typeof src2 !== 'number' && !(isFlatList(src1) && isFlatList(src2));
  if (scalarLeads) return withFirst(fn, src1, inputMat(fn, 'src2', src2));

  const a = inputMat(fn, 'src1', src1);
  const second = typeof src2 === 'number' || isFlatList(src2) ? null : inputMat(fn, 'src2', src2);
  if (second && isScalarFor(a, second)) return withFirst(fn, a, second);
  const b = readOperand(fn, 'src2', second ?? src2, 'src1', a);
  return Array.isArray(b)
    ? { a, b: null, scalar: b, like: a }
    : { a, b, scalar: NO_NUMBERS, like: a };
}

/** The same where two matrices must have one type. */
export function readAlikeOperands(fn: string, src1: unknown, src2: unknown): Operands {
  const operands = readOperands(fn, src1, src2);
  if (operands.b) requireSameType(fn, 'src2', operands.b, 'src1', operands.like);
  return operands;
}

function withFirst(fn: string, src1: unknown, b: Mat): Operands {
  const a = readOperand(fn, 'src1', src1, 'src2', b);
  return Array.isArray(a)
    ? { a: null, b, scalar: a, like: b }
    : { a, b, scalar: NO_NUMBERS, like: a };
}

const ZEROED = { zeroed: true };

/** The result of an operation that writes only where `mask`, if any, is set. */
export function maskedOutput(
  fn: string,
  like: Mat,
  type: number,
  mask: Mat | null,
  options: OutputOptions,
): Mat {
  checkOptions(fn, options);
  return output(fn, like, like.shape, type, options.dst, mask ? ZEROED : undefined);
}
