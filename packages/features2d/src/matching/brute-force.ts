/** Exact search over several matrices of train descriptors. Each result has a list for each query. */
import type { DMatch, Mat, NormType } from '@cv/core';
import { nearestRows, requireComparable, rowsWithinKernel } from '@cv/core/internal';
import type { TrainSet } from './descriptor-matcher.js';

/** The sort is stable, so among equal distances the earlier image and row stay first. */
const byDistance = (a: DMatch, b: DMatch): number => a.distance - b.distance;

/** Requires descriptors that `norm` can compare, and gives an empty list for each query. */
export function emptyLists(
  fn: string,
  query: Mat,
  sets: readonly TrainSet[],
  norm: NormType,
): DMatch[][] {
  for (const { descriptors } of sets)
    requireComparable(fn, ['query', 'train'], query, descriptors, norm);
  const lists: DMatch[][] = [];
  while (lists.length < query.rows) lists.push([]);
  return lists;
}

export function nearestOfAll(
  fn: string,
  query: Mat,
  sets: readonly TrainSet[],
  norm: NormType,
  k: number,
): DMatch[][] {
  const lists = emptyLists(fn, query, sets, norm);
  for (const { descriptors, mask, imgIdx } of sets) {
    const count = Math.min(k, descriptors.rows);
    const found = nearestRows(fn, query, descriptors, mask, norm, count);
    const [indices, distances] = [found.indices.data, found.distances.data];
    for (let queryIdx = 0, i = 0; queryIdx < lists.length; queryIdx++) {
      const list = lists[queryIdx];
      for (let rank = 0; rank < count; rank++, i++) {
        if (indices[i] >= 0)
          list.push({ queryIdx, trainIdx: indices[i], imgIdx, distance: distances[i] });
      }
      if (sets.length > 1) list.sort(byDistance).splice(k);
    }
  }
  return lists;
}

export function withinOfAll(
  fn: string,
  query: Mat,
  sets: readonly TrainSet[],
  norm: NormType,
  radius: number,
): DMatch[][] {
  const lists = emptyLists(fn, query, sets, norm);
  for (const { descriptors, mask, imgIdx } of sets) {
    const pairs = rowsWithinKernel.run([query, descriptors, mask, norm, radius]);
    for (let i = 0; i < pairs.length; i += 3) {
      const queryIdx = pairs[i];
      lists[queryIdx].push({ queryIdx, trainIdx: pairs[i + 1], imgIdx, distance: pairs[i + 2] });
    }
  }
  return lists.map((list) => list.sort(byDistance));
}
