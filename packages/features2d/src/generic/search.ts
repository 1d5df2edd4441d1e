import type { DMatch, KeyPoint, Mat } from '@cv/core';

/** An image and its keypoints. */
export interface Sample {
  readonly image: Mat;
  readonly keypoints: readonly KeyPoint[];
}

/** What one search asks for: the `k` nearest, or all within `radius`. */
export interface Search {
  readonly fn: string;
  readonly query: Sample;
  /** For each train image: null, or a row for each query keypoint and a column for each of its own. */
  readonly masks: readonly (Mat | null)[];
  readonly k: number;
  readonly radius: number;
}

/** What a matcher has learned of some images: it gives a list for each query keypoint. */
export type Searcher = (search: Search) => DMatch[][];

/** Query keypoints are measured this many at a time, which bounds the memory of a search. */
const BLOCK = 512;

/**
 * Searches by `measure`, which gives for each of some query keypoints its distance to every keypoint of
 * `samples`, row by row.
 */
export function rankByDistance(
  { query, masks, k, radius }: Search,
  samples: readonly Sample[],
  measure: (keypoints: readonly KeyPoint[]) => ArrayLike<number>,
): DMatch[][] {
  const lists: DMatch[][] = [];
  const allowed = masks.map((mask) => mask && { data: mask.data, step: mask.step });
  for (let first = 0; first < query.keypoints.length; first += BLOCK) {
    const block = query.keypoints.slice(first, first + BLOCK);
    const distances = measure(block);
    for (let queryIdx = first, i = 0; queryIdx < first + block.length; queryIdx++) {
      const list: DMatch[] = [];
      let limit = radius;
      const trim = (): DMatch[] => {
        list.sort((a, b) => a.distance - b.distance).splice(k);
        if (list.length === k) limit = list[k - 1].distance;
        return list;
      };
      for (const [imgIdx, { keypoints }] of samples.entries()) {
        const mask = allowed[imgIdx];
        for (let trainIdx = 0; trainIdx < keypoints.length; trainIdx++, i++) {
          if (distances[i] > limit || mask?.data[queryIdx * mask.step + trainIdx] === 0) continue;
          if (list.push({ queryIdx, trainIdx, imgIdx, distance: distances[i] }) >= 2 * k) trim();
        }
      }
      lists.push(trim());
    }
  }
  return lists;
}
