import type { Mat } from '@cv/core';

/** An approximate search over the rows of one matrix. */
export interface RowIndex {
  /**
   * (query, row, distance) for the `k` nearest rows that it finds within `radius` of each query,
   * by query and then nearest first.
   */
  search(fn: string, query: Mat, k: number, radius: number): ArrayLike<number>;
}
