import { type DMatch, type Mat, NORM_L2, type NormType } from '@cv/core';
import {
  argumentError,
  checkOptions,
  checkRowNorm,
  nearestQueries,
  nearestRows,
  requireComparable,
  rowsWithinKernel,
} from '@cv/core/internal';
import { DescriptorMatcher, type TrainSet } from './descriptor-matcher.js';

/** The settings of {@link BFMatcher}. */
export interface BFMatcherOptions {
  /**
   * `NORM_L1`, `NORM_L2` or `NORM_L2SQR` for CV_32F or CV_8U descriptors; `NORM_HAMMING` or
   * `NORM_HAMMING2` for binary ones, such as ORB's. Default: `NORM_L2`.
   */
  normType?: NormType;
  /** Keeps a nearest match only if the query is also the nearest to it. Default: false. */
  crossCheck?: boolean;
}

const NAMES = ['query', 'train'] as const;

/** The sort is stable, so among equal distances the earlier image and row stay first. */
const byDistance = (a: DMatch, b: DMatch): number => a.distance - b.distance;

/** Matches descriptors exactly, by comparing each query with every train descriptor. */
export class BFMatcher extends DescriptorMatcher {
  /** The settings in use, with the defaults filled in. */
  readonly options: Readonly<Required<BFMatcherOptions>>;

  constructor(options: BFMatcherOptions = {}) {
    super('BFMatcher');
    checkOptions('BFMatcher', options);
    this.options = Object.freeze({
      normType: checkRowNorm('BFMatcher', options.normType ?? NORM_L2),
      crossCheck: Boolean(options.crossCheck),
    });
  }

  /** Brute force has no index to build, so this does nothing. */
  train(): void {}

  /** @hidden */
  protected nearest(fn: string, query: Mat, sets: readonly TrainSet[], k: number): DMatch[][] {
    const { normType, crossCheck } = this.options;
    if (crossCheck && k > 1) throw argumentError(fn, 'k', '1 when crossCheck is on', String(k));
    const lists = this.#emptyLists(fn, query, sets);
    for (const { descriptors, mask, imgIdx } of sets) {
      const count = Math.min(k, descriptors.rows);
      const found = nearestRows(fn, query, descriptors, mask, normType, count);
      const [indices, distances] = [found.indices.data, found.distances.data];
      for (let queryIdx = 0, i = 0; queryIdx < query.rows; queryIdx++) {
        for (let rank = 0; rank < count; rank++, i++) {
          if (indices[i] >= 0)
            lists[queryIdx].push({
              queryIdx,
              trainIdx: indices[i],
              imgIdx,
              distance: distances[i],
            });
        }
      }
    }
    const nearest =
      sets.length > 1 ? lists.map((list) => list.sort(byDistance).slice(0, k)) : lists;
    if (!crossCheck) return nearest;
    const answers = new Map(
      sets.map(({ descriptors, mask, imgIdx }) => [
        imgIdx,
        nearestQueries(fn, query, descriptors, mask, normType).data,
      ]),
    );
    return nearest.map((list) =>
      list.filter(({ queryIdx, trainIdx, imgIdx }) => answers.get(imgIdx)?.[trainIdx] === queryIdx),
    );
  }

  /** @hidden */
  protected within(fn: string, query: Mat, sets: readonly TrainSet[], radius: number): DMatch[][] {
    const lists = this.#emptyLists(fn, query, sets);
    for (const { descriptors, mask, imgIdx } of sets) {
      const pairs = rowsWithinKernel.run([query, descriptors, mask, this.options.normType, radius]);
      for (let i = 0; i < pairs.length; i += 3) {
        lists[pairs[i]].push({
          queryIdx: pairs[i],
          trainIdx: pairs[i + 1],
          imgIdx,
          distance: pairs[i + 2],
        });
      }
    }
    return lists.map((list) => list.sort(byDistance));
  }

  #emptyLists(fn: string, query: Mat, sets: readonly TrainSet[]): DMatch[][] {
    for (const { descriptors } of sets)
      requireComparable(fn, NAMES, query, descriptors, this.options.normType);
    const lists: DMatch[][] = [];
    while (lists.length < query.rows) lists.push([]);
    return lists;
  }
}
