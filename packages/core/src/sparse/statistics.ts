/** What lets the kernels of `norm`, `normalize` and `minMaxLoc` measure a sparse matrix. */
import { argumentError, checkOptions } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { Mat } from '../mat/mat.js';
import { type SparseElement, SparseMat } from './sparse-mat.js';

/** The values as a column with a row for each slot, and a mask that leaves out any free slots. */
export function storedElements(
  fn: string,
  { table }: SparseMat<SparseElement>,
  options: object,
): [values: Mat, mask: Mat | null] {
  checkOptions(fn, options);
  if (options instanceof SparseMat)
    throw argumentError(fn, 'options', 'an object', String(options));
  if ('mask' in options && options.mask) {
    throw argumentError(fn, 'mask', 'absent for a SparseMat', describe(options.mask));
  }
  const { used, channels } = table;
  const values = Mat.wrap(table.values.subarray(0, used * channels), [used, 1], channels);
  if (table.count === used) return [values, null];
  const taken = new Uint8Array(used);
  for (let slot = 0; slot < used; slot++) taken[slot] = Number(table.isTaken(slot));
  return [values, Mat.wrap(taken, [used, 1])];
}
