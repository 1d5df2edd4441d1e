/** To the coordinates of a subspace and back. */
import { GEMM_1_T, GEMM_2_T } from '../algebra/flags.js';
import { gemm } from '../algebra/gemm.js';
import { minusTiled } from '../algebra/mul-transposed.js';
import { ONE_CHANNEL } from '../algebra/operands.js';
import { argumentError, checkOptions } from '../errors/arguments.js';
import { repeat } from '../layout/repeat.js';
import { inputImage } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output } from '../mat/output.js';

export interface Subspace {
  /** One vector in each row. Results have its depth. */
  readonly basis: Mat;
  /** One sample, or null for the origin. */
  readonly mean: Mat | null;
  /** Whether samples are rows, and not columns. */
  readonly inRows: boolean;
}

/** Reads vectors of `length` values, and makes the matrix for as many of `resultLength`. */
function prepare(
  fn: string,
  value: unknown,
  { basis, inRows }: Subspace,
  [length, resultLength]: readonly number[],
  options: OutputOptions,
): [vectors: Mat, dst: Mat] {
  let vectors = inputImage(fn, 'data', value, ONE_CHANNEL);
  // A flat list arrives as a column.
  if (inRows && vectors.cols === 1 && vectors.rows === length)
    vectors = vectors.clone().reshape(1, 1);
  if ((inRows ? vectors.cols : vectors.rows) !== length) {
    throw argumentError(
      fn,
      'data',
      `${length} ${inRows ? 'wide' : 'high'}`,
      String(vectors),
      'BAD_SIZE',
    );
  }
  checkOptions(fn, options);
  const shape = inRows ? [vectors.rows, resultLength] : [resultLength, vectors.cols];
  return [vectors, output(fn, vectors, shape, basis.type, options.dst)];
}

export function project(fn: string, data: unknown, space: Subspace, options: OutputOptions): Mat {
  const { basis, mean, inRows } = space;
  const [samples, dst] = prepare(fn, data, space, [basis.cols, basis.rows], options);
  const { stream } = options;
  const centred = minusTiled(samples, mean, basis.depth, options);
  return inRows
    ? gemm(centred, basis, { flags: GEMM_2_T, dst, stream })
    : gemm(basis, centred, { dst, stream });
}

export function backProject(
  fn: string,
  data: unknown,
  space: Subspace,
  options: OutputOptions,
): Mat {
  const { basis, mean, inRows } = space;
  const [given, dst] = prepare(fn, data, space, basis.shape, options);
  const { stream } = options;
  const coordinates = minusTiled(given, null, basis.depth, options);
  const src3 =
    mean &&
    repeat(
      minusTiled(mean, null, basis.depth, options),
      dst.rows / mean.rows,
      dst.cols / mean.cols,
      { stream },
    );
  return inRows
    ? gemm(coordinates, basis, { src3, dst, stream })
    : gemm(basis, coordinates, { src3, flags: GEMM_1_T, dst, stream });
}
