import { checkFlag, checkInteger, checkOptions } from '../errors/arguments.js';
import type { Flag } from '../flags/flag.js';
import { transposeKernel } from '../layout/kernels.js';
import { type InputArray, inputImage } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output } from '../mat/output.js';
import { makeType, readDepth } from '../mat/types.js';
import { reduceKernel } from './kernels.js';

/** What {@link reduce} computes. */
export type ReduceType = Flag<'ReduceType'>;

/** The sum. */
export const REDUCE_SUM: ReduceType = 0;
/** The mean. */
export const REDUCE_AVG: ReduceType = 1;
/** The greatest value, ignoring NaN. */
export const REDUCE_MAX: ReduceType = 2;
/** The least value, ignoring NaN. */
export const REDUCE_MIN: ReduceType = 3;
/** The sum of squares. */
export const REDUCE_SUM2: ReduceType = 4;

const TYPES = { REDUCE_SUM, REDUCE_AVG, REDUCE_MAX, REDUCE_MIN, REDUCE_SUM2 };

/** The options of {@link reduce}. */
export interface ReduceOptions extends OutputOptions {
  /** The depth of the result, which saturates: sums of bytes need a wider one. Default: that of `src`. */
  dtype?: number;
}

/** Rows of fewer bytes are faster to reduce as the columns of the transpose. */
const SHORT_ROW_BYTES = 512;

/**
 * Reduces a matrix of any type to one row (`dim` 0) or one column (`dim` 1), channel by channel.
 * Sums are accumulated in doubles.
 */
export function reduce(
  src: InputArray,
  dim: number,
  rtype: ReduceType,
  options: ReduceOptions = {},
): Mat {
  const fn = 'reduce';
  const mat = inputImage(fn, 'src', src);
  const toColumn = checkInteger(fn, 'dim', dim, 0, 1) === 1;
  checkFlag(fn, 'rtype', rtype, TYPES);
  checkOptions(fn, options);
  const { rows, cols } = mat;
  const type = makeType(readDepth(fn, 'dtype', options.dtype, mat.depth), mat.channels);
  const dst = output(fn, mat, toColumn ? [rows, 1] : [1, cols], type, options.dst);
  if (toColumn && rows > cols && cols * mat.elemSize() < SHORT_ROW_BYTES && dst.isContinuous()) {
    const transposed = output(fn, mat, [cols, rows], mat.type);
    transposeKernel.run([mat, transposed, false, false], options);
    reduceKernel.run([transposed, dst.reshape(0, 1), false, rtype], options);
  } else {
    reduceKernel.run([mat, dst, toColumn, rtype], options);
  }
  return dst;
}
