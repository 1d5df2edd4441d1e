import { CV_32S, Mat, RNG } from '@cv/core';
import { allocate } from '@cv/core/internal';
import { lshBuildKernel, lshSearchKernel } from './kernels.js';
import type { FlannSettings } from './options.js';
import type { RowIndex } from './row-index.js';

/** Multi-probe locality-sensitive hashing of binary descriptors (Lv et al., 2007). */
export class HashTables implements RowIndex {
  readonly #rows: Mat;
  readonly #bits: Mat;
  readonly #starts: Mat;
  readonly #order: Mat;
  readonly #level: number;

  constructor(fn: string, rows: Mat, { indexParams, seed }: FlannSettings) {
    const { tableNumber, keySize, multiProbeLevel } = indexParams;
    const natural = Math.round(Math.log2(rows.rows));
    // Past this, nearly all buckets would be empty, and the tables larger than the descriptors.
    const length = Math.min(keySize || natural - 1, natural + 3, 8 * rows.cols, 28);
    this.#rows = rows;
    this.#level = multiProbeLevel;
    this.#bits = dealBits(8 * rows.cols, tableNumber, length, new RNG(seed));
    this.#starts = allocate(fn, [tableNumber, 2 ** length + 1], CV_32S);
    this.#order = allocate(fn, [tableNumber, rows.rows], CV_32S);
    lshBuildKernel.run([rows, this.#bits, this.#starts, this.#order]);
  }

  search(_fn: string, query: Mat, k: number, radius: number): ArrayLike<number> {
    return lshSearchKernel.run([
      this.#bits,
      this.#starts,
      this.#order,
      this.#rows,
      query,
      this.#level,
      k,
      radius,
    ]);
  }
}

/** Deals each table its bits from a shuffled deck, so that the tables share as few as they can. */
function dealBits(available: number, tables: number, length: number, rng: RNG): Mat {
  const deck = Int32Array.from({ length: available }, (_, bit) => bit);
  const bits = new Int32Array(tables * length);
  for (let table = 0, top = 0; table < tables; table++) {
    if (top + length > available) top = 0;
    for (let i = 0; i < length; i++, top++) {
      const drawn = rng.uniformInt(top, available);
      [deck[top], deck[drawn]] = [deck[drawn], deck[top]];
      bits[table * length + i] = deck[top];
    }
  }
  return Mat.wrap(bits, [tables, length]);
}
