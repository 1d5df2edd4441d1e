/** Sets of samples, which are the rows or the columns of a matrix. */
import { minusTiled } from '../algebra/mul-transposed.js';
import { inDepth, inputOptional } from '../algebra/operands.js';
import { argumentError } from '../errors/arguments.js';
import { inputImage } from '../mat/input.js';
import { Mat } from '../mat/mat.js';
import { allocate } from '../mat/output.js';
import { REDUCE_AVG, reduce } from '../statistics/reduce.js';

export const isListOfMats = (value: unknown): value is readonly Mat[] =>
  Array.isArray(value) && value[0] instanceof Mat;

/** Makes each of a list of matrices of one size and type a row of one channel. */
export function stackSamples(fn: string, name: string, list: readonly Mat[]): Mat {
  const first = inputImage(fn, `${name}[0]`, list[0]);
  const rows = allocate(fn, [list.length, first.total() * first.channels], first.depth);
  list.forEach((item, i) => {
    const sample = inputImage(fn, `${name}[${i}]`, item);
    if (sample.type !== first.type || sample.rows !== first.rows || sample.cols !== first.cols) {
      throw argumentError(
        fn,
        `${name}[${i}]`,
        `like the first (${first})`,
        String(sample),
        sample.type === first.type ? 'BAD_SIZE' : 'BAD_TYPE',
      );
    }
    sample.copyTo(rows.row(i).reshape(first.channels, first.rows));
  });
  return rows;
}

/** A mean that the caller gave, in any shape, as one sample of `length` values; or null. */
export function inputMean(fn: string, value: unknown, length: number, inRows: boolean): Mat | null {
  const mean = inputOptional(fn, 'mean', value instanceof Mat ? value.reshape(1) : value);
  if (!mean) return null;
  if (mean.total() !== length)
    throw argumentError(fn, 'mean', `${length} values, like a sample`, String(mean), 'BAD_SIZE');
  return mean.clone().reshape(1, inRows ? 1 : length);
}

/** The samples less their mean, or less `given`, and that mean; both in `depth`. */
export function centre(
  samples: Mat,
  inRows: boolean,
  depth: number,
  given: Mat | null,
): { centred: Mat; mean: Mat } {
  const mean = given
    ? inDepth(given, depth)
    : reduce(samples, inRows ? 0 : 1, REDUCE_AVG, { dtype: depth });
  return { centred: minusTiled(samples, mean, depth), mean };
}
