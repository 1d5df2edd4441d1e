import { argumentError, checkOptions } from '../errors/arguments.js';
import { type InputArray, inputImage } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output } from '../mat/output.js';
import { CV_32F } from '../mat/type-names.js';
import { backSubstituteKernel } from './kernels.js';
import { inputOfSameType, inputSides, REAL } from './operands.js';

/**
 * The least-squares solution of least norm to `u × diag(w) × vt × x = rhs`, from the factors that
 * {@link SVDecomp} gives. With a null `rhs`, it is the pseudo-inverse. Singular values that are lost
 * in rounding count as 0. `w` may be a column, a row or a diagonal matrix.
 */
export function SVBackSubst(
  w: InputArray,
  u: InputArray,
  vt: InputArray,
  rhs: InputArray | null,
  options: OutputOptions = {},
): Mat {
  return backSubstitute('SVBackSubst', { w, u, vt }, rhs, options);
}

export function backSubstitute(
  fn: string,
  { w, u, vt }: Readonly<Record<'w' | 'u' | 'vt', unknown>>,
  rhs: unknown,
  options: OutputOptions,
): Mat {
  const left = inputImage(fn, 'u', u, REAL);
  const right = inputOfSameType(fn, 'vt', vt, 'u', left);
  const given = inputOfSameType(fn, 'w', w, 'u', left);
  const count = Math.min(left.cols, right.rows);
  const isVector = given.total() === count && (given.rows === 1 || given.cols === 1);
  if (right.empty() || !(isVector || (given.rows === left.cols && given.cols === right.rows))) {
    const accepted = `${count} values, to fit ${left} and ${right}`;
    throw argumentError(fn, 'w', accepted, String(given), 'BAD_SIZE');
  }
  const values = isVector ? given.reshape(1, count) : given.diag();
  const sides = rhs === null || rhs === undefined ? null : inputSides(fn, 'rhs', rhs, 'u', left);
  checkOptions(fn, options);
  const dst = output(fn, left, [right.cols, sides?.cols ?? left.rows], left.type, options.dst);
  const cutoff = rankCutoff(left.depth, left.rows, right.cols);
  backSubstituteKernel.run([values, left, right, sides, dst, cutoff], options);
  return dst;
}

/** The share of the largest singular value of a matrix that its rounding errors can reach. */
export function rankCutoff(depth: number, rows: number, cols: number): number {
  const epsilon = depth === CV_32F ? 2 ** -23 : Number.EPSILON;
  return 2 * epsilon * Math.sqrt(Math.max(rows, cols));
}
