import { checkBits } from '../errors/arguments.js';
import type { Flag } from '../flags/flag.js';
import { inputPlane } from '../layout/inputs.js';
import { transposeKernel } from '../layout/kernels.js';
import { type InputArray, requireType } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output, outputLike } from '../mat/output.js';
import { CV_32S } from '../mat/type-names.js';
import { sortRowIndicesKernel, sortRowsKernel } from './kernels.js';

/** What is sorted, and which way; they combine with `|`. */
export type SortFlags = Flag<'SortFlags'>;

/** Sorts each row. */
export const SORT_EVERY_ROW: SortFlags = 0;
/** Sorts each column. */
export const SORT_EVERY_COLUMN: SortFlags = 1;
/** The least value comes first. */
export const SORT_ASCENDING: SortFlags = 0;
/** The greatest value comes first. */
export const SORT_DESCENDING: SortFlags = 16;

const FLAGS = { SORT_EVERY_ROW, SORT_EVERY_COLUMN, SORT_ASCENDING, SORT_DESCENDING };

function sortLines(
  fn: string,
  src: unknown,
  flags: SortFlags,
  options: OutputOptions,
  givesIndices: boolean,
): Mat {
  const mat = inputPlane(fn, 'src', src);
  requireType(fn, 'src', mat, { channels: [1] });
  const descending = (checkBits(fn, 'flags', flags, FLAGS) & SORT_DESCENDING) !== 0;
  const dst = outputLike(fn, mat, options, givesIndices ? CV_32S : mat.type);
  const kernel = givesIndices ? sortRowIndicesKernel : sortRowsKernel;
  if (flags & SORT_EVERY_COLUMN) {
    const columns = output(fn, mat, [mat.cols, mat.rows], mat.type);
    const sorted = givesIndices ? output(fn, mat, columns.shape, CV_32S) : columns;
    transposeKernel.run([mat, columns, false, false], options);
    kernel.run([columns, sorted, descending], options);
    transposeKernel.run([sorted, dst, false, false], options);
  } else {
    kernel.run([mat, dst, descending], options);
  }
  return dst;
}

/** Sorts each row or each column of a one-channel matrix of any depth. NaN is the greatest value. */
export function sort(src: InputArray, flags: SortFlags, options: OutputOptions = {}): Mat {
  return sortLines('sort', src, flags, options, false);
}

/**
 * The indices, as CV_32S, that would {@link sort} each row or each column. Equal values keep their
 * order, in either direction.
 */
export function sortIdx(src: InputArray, flags: SortFlags, options: OutputOptions = {}): Mat {
  return sortLines('sortIdx', src, flags, options, true);
}
