/** How many threads a launch has, and how they are grouped. */
import type { Mat } from '@cv/core';

type Pair = readonly [x: number, y: number];

export interface Grid {
  readonly groups: Pair;
  /** The threads in each group, at most 256. The source sees them as BLOCK_X and BLOCK_Y. */
  readonly group: Pair;
}

/** As wide as a warp, so that one reads a stretch of one row. */
const TILE: Pair = [32, 8];

/** Enough groups for this many threads along each axis. */
export function threads([x, y]: Pair, group = TILE): Grid {
  return { groups: [Math.ceil(x / group[0]), Math.ceil(y / group[1])], group };
}

export const eachPixel = (mat: Mat, group = TILE): Grid => threads([mat.cols, mat.rows], group);

/** A thread for each channel of each pixel. */
export const eachValue = (mat: Mat, group = TILE): Grid =>
  threads([mat.cols * mat.channels, mat.rows], group);

/** CUDA's limit on the second axis. More groups than this spill into the third, with some to spare. */
const MAX_GROUPS_Y = 65535;

/** The groups along three axes, then the threads of a group along each. */
export function geometryOf({
  groups,
  group,
}: Grid): [number, number, number, number, number, number] {
  const layers = Math.ceil(groups[1] / MAX_GROUPS_Y);
  return [groups[0], Math.ceil(groups[1] / layers), layers, group[0], group[1], 1];
}
