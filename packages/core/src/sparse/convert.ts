/** Between sparse tables of two types, and between sparse and dense. */
import { forEachRow, freshLayout } from '../mat/layout.js';
import { Mat } from '../mat/mat.js';
import { output } from '../mat/output.js';
import { saturate } from '../mat/saturate.js';
import { hostElements } from '../mat/storage.js';
import { type Depth, makeType } from '../mat/types.js';
import { hashIndex, SparseTable } from './table.js';

export function scaledTable(table: SparseTable, depth: Depth, alpha: number): SparseTable {
  const copy = table.withSameIndices(makeType(depth, table.channels));
  const [from, to] = [table.values, copy.values];
  const length = table.used * table.channels;
  if (depth === table.depth && alpha === 1) to.set(from.subarray(0, length));
  else for (let i = 0; i < length; i++) to[i] = saturate(from[i] * alpha, depth);
  return copy;
}

/** The elements of `mat` that have a channel other than zero. */
export function tableOfDense(mat: Mat): SparseTable {
  const { shape, dims, channels } = mat;
  const table = new SparseTable(shape, mat.type);
  const elements = hostElements(mat.storage);
  const length = shape[dims - 1] * channels;
  const index = shape.map(() => 0);
  forEachRow(mat, (offset) => {
    const start = offset / mat.elemSize1();
    for (let i = 0; i < length; i++) {
      if (elements[start + i] === 0) continue;
      const x = Math.floor(i / channels);
      index[dims - 1] = x;
      const slot = table.insert(index, hashIndex(index, 0, dims));
      for (let c = 0; c < channels; c++)
        table.values[slot * channels + c] = elements[start + x * channels + c];
      i = (x + 1) * channels - 1;
    }
    for (let d = dims - 2; d >= 0 && ++index[d] === shape[d]; d--) index[d] = 0;
  });
  return table;
}

/** `value × alpha + beta` for every element, stored or not. One dimension gives a column. */
export function denseOfTable(
  fn: string,
  table: SparseTable,
  depth: Depth,
  alpha: number,
  beta: number,
  dst: Mat | null | undefined,
): Mat {
  const { dims, channels, indices, values } = table;
  const shape = dims === 1 ? [table.shape[0], 1] : table.shape;
  const type = makeType(depth, channels);
  const mat = dst ? output(fn, dst, shape, type, dst) : new Mat(freshLayout(fn, shape, type, true));
  if (dst || beta !== 0) mat.setTo(beta);
  const elements = hostElements(mat.storage);
  const steps = mat.steps.map((step) => step / mat.elemSize1());
  const origin = mat.offset / mat.elemSize1();
  for (let slot = 0; slot < table.used; slot++) {
    if (!table.isTaken(slot)) continue;
    let at = origin;
    for (let d = 0; d < dims; d++) at += indices[slot * dims + d] * steps[d];
    for (let c = 0; c < channels; c++)
      elements[at + c] = saturate(values[slot * channels + c] * alpha + beta, depth);
  }
  return mat;
}
