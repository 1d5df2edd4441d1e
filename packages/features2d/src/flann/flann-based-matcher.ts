import {
  CV_8U,
  type DMatch,
  type Mat,
  NORM_HAMMING,
  NORM_L2,
  type NormType,
  vconcat,
} from '@cv/core';
import { requireComparable } from '@cv/core/internal';
import { emptyLists, nearestOfAll, withinOfAll } from '../matching/brute-force.js';
import { DescriptorMatcher, type TrainSet } from '../matching/descriptor-matcher.js';
import { HashTables } from './hash-tables.js';
import { KdForest } from './kd-forest.js';
import {
  FLANN_CHECKS_UNLIMITED,
  FLANN_INDEX_LINEAR,
  FLANN_INDEX_LSH,
  type FlannBasedMatcherOptions,
  type FlannSettings,
  readFlannOptions,
} from './options.js';
import type { RowIndex } from './row-index.js';

/** Up to this many rows, brute force is about as quick as an index that is built already. */
const FEW_ROWS = 8192;

/**
 * Matches descriptors approximately, through an index: much quicker than {@link BFMatcher} among
 * many, at the price of sometimes missing the nearest. The distances that it reports are exact.
 *
 * The index of what was added is kept until the next `add` or `clear`; that of a `train` argument is
 * built for each call. A search with masks, or among at most 8,192 rows, is exact.
 */
export class FlannBasedMatcher extends DescriptorMatcher {
  /** The settings in use, with the defaults filled in. */
  readonly options: FlannSettings;
  #kept: { index: RowIndex; matrices: number } | undefined;

  constructor(options: FlannBasedMatcherOptions = {}) {
    super('FlannBasedMatcher');
    this.options = readFlannOptions('FlannBasedMatcher', options);
  }

  /** Builds the index of what was added, unless that is done. */
  train(): void {
    const fn = 'FlannBasedMatcher.train';
    const sets = this.getTrainDescriptors()
      .map((descriptors, imgIdx) => ({ descriptors, imgIdx, mask: null, added: true }))
      .filter(({ descriptors }) => !descriptors.empty());
    for (const { descriptors, imgIdx } of sets) {
      const first = sets[0].descriptors;
      const names = [`descriptors[${sets[0].imgIdx}]`, `descriptors[${imgIdx}]`] as const;
      requireComparable(fn, names, first, descriptors, this.#normOf(first));
    }
    if (!this.#isExact(sets)) this.#indexOf(fn, sets);
  }

  /** Forgets the matrices that were added, and their index. */
  override clear(): void {
    super.clear();
    this.#kept = undefined;
  }

  /** @hidden */
  protected blank(): FlannBasedMatcher {
    return new FlannBasedMatcher(this.options);
  }

  /** @hidden */
  protected nearest(fn: string, query: Mat, sets: readonly TrainSet[], k: number): DMatch[][] {
    if (this.#isExact(sets)) return nearestOfAll(fn, query, sets, this.#normOf(query), k);
    return this.#approximate(fn, query, sets, k, Infinity);
  }

  /** @hidden */
  protected within(fn: string, query: Mat, sets: readonly TrainSet[], radius: number): DMatch[][] {
    if (this.#isExact(sets)) return withinOfAll(fn, query, sets, this.#normOf(query), radius);
    return this.#approximate(fn, query, sets, countRows(sets), radius);
  }

  #normOf(descriptors: Mat): NormType {
    const { algorithm } = this.options.indexParams;
    const binary =
      algorithm === undefined ? descriptors.depth === CV_8U : algorithm === FLANN_INDEX_LSH;
    return binary ? NORM_HAMMING : NORM_L2;
  }

  #isExact(sets: readonly TrainSet[]): boolean {
    return (
      this.options.indexParams.algorithm === FLANN_INDEX_LINEAR ||
      this.options.searchParams.checks === FLANN_CHECKS_UNLIMITED ||
      sets.some(({ mask }) => mask) ||
      countRows(sets) <= FEW_ROWS
    );
  }

  #indexOf(fn: string, sets: readonly TrainSet[]): RowIndex {
    const { added } = sets[0];
    // The collection only grows, until `clear`.
    if (added && this.#kept?.matrices === sets.length) return this.#kept.index;
    const parts = sets.map(({ descriptors }) => descriptors.reshape(1));
    const rows = added ? vconcat(parts) : parts[0];
    const Index = this.#normOf(rows) === NORM_HAMMING ? HashTables : KdForest;
    const index = new Index(fn, rows, this.options);
    if (added) this.#kept = { index, matrices: sets.length };
    return index;
  }

  #approximate(
    fn: string,
    query: Mat,
    sets: readonly TrainSet[],
    k: number,
    radius: number,
  ): DMatch[][] {
    const lists = emptyLists(fn, query, sets, this.#normOf(query));
    const found = this.#indexOf(fn, sets).search(fn, query.reshape(1), k, radius);
    const starts = [0];
    for (const { descriptors } of sets) starts.push(starts[starts.length - 1] + descriptors.rows);
    for (let i = 0; i < found.length; i += 3) {
      const queryIdx = found[i];
      const set = lastAtMost(starts, found[i + 1]);
      const trainIdx = found[i + 1] - starts[set];
      lists[queryIdx].push({
        queryIdx,
        trainIdx,
        imgIdx: sets[set].imgIdx,
        distance: found[i + 2],
      });
    }
    return lists;
  }
}

const countRows = (sets: readonly TrainSet[]): number =>
  sets.reduce((sum, { descriptors }) => sum + descriptors.rows, 0);

function lastAtMost(ascending: readonly number[], value: number): number {
  let [low, high] = [0, ascending.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}
