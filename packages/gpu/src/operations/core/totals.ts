/** The one tree reduction behind sums, norms and `reduce`. */
import { CV_64F, type Mat } from '@cv/core';
import type { Gpu } from '../../dispatch/device-kernel.js';
import type { Grid } from '../../dispatch/grid.js';

/** What each value contributes. These two are as in cuda/kernels/core/totals.cu. */
export enum Term {
  Value,
  Magnitude,
  Square,
  NonZero,
  Bits,
  BitPairs,
  IndexIfOutside,
}

export enum Fold {
  Sum,
  Least,
  Greatest,
}

/**
 * The values of `a`, row after row, are taken as a segment for each row of the result. Each is a
 * run of items that have a value for each value in that row, and their totals go there.
 */
export interface Reduction {
  readonly a: Mat;
  /** Is subtracted from `a`. */
  readonly b?: Mat | null;
  readonly mask?: Mat | null;
  readonly term: Term;
  readonly fold: Fold;
  /** For `IndexIfOutside`: the least value that is inside, and the least that is above. */
  readonly range?: readonly [low: number, high: number];
  /** Divides each total. Default: 1. */
  readonly divisor?: number;
}

export const GROUP_THREADS = 256;
/** Enough to fill a large GPU. */
const ENOUGH_GROUPS = 512;
/** A thread reads at least this many values, which pays for its part in the tree. */
const LEAST_PER_THREAD = 16;
/** The most lanes that a group takes: a warp reads them at once. */
const MAX_WIDTH = 32;

/** How many groups should share `items`, if each takes `atOnce` and `others` more work beside it. */
export function slicesFor(items: number, atOnce: number, others = 1): number {
  return Math.ceil(Math.min(items / (atOnce * LEAST_PER_THREAD), ENOUGH_GROUPS / others));
}

/** Fills `dst`, of any depth. Long segments are cut into slices, which a second launch totals. */
export function reduceInto(gpu: Gpu, reduction: Reduction, dst: Mat): void {
  const lanes = dst.cols * dst.channels;
  const width = Math.min(lanes, MAX_WIDTH);
  const strips = Math.ceil(lanes / width);
  const itemsOf = (mat: Mat) => (mat.total() * mat.channels) / (dst.rows * lanes);

  function launch(stage: Reduction, slices: number, to: Mat): void {
    const {
      a,
      b = null,
      mask = null,
      term,
      fold,
      range: [low, high] = [0, 0],
      divisor = 1,
    } = stage;
    const grid: Grid = { groups: [strips, dst.rows * slices], group: [GROUP_THREADS, 1] };
    const source = { a, b, mask, depth: a.depth, term, low, high, fold };
    const shares = { items: itemsOf(a), lanes, width, slices };
    gpu.launch('core/totals.cu:foldLanes', {}, grid, {
      ...source,
      ...shares,
      dst: to,
      dstDepth: to.depth,
      divisor,
    });
  }

  const slices = slicesFor(itemsOf(reduction.a), GROUP_THREADS / width, strips * dst.rows);
  if (slices === 1) {
    launch(reduction, 1, dst);
  } else {
    const partial = gpu.scratch([dst.rows, slices * lanes], CV_64F);
    launch({ ...reduction, divisor: 1 }, slices, partial);
    launch(
      { a: partial, term: Term.Value, fold: reduction.fold, divisor: reduction.divisor },
      1,
      dst,
    );
  }
}

/** The total over all values and channels. It waits for the device. */
export function totalOf(gpu: Gpu, reduction: Reduction): number {
  const total = gpu.scratch([1, 1], CV_64F);
  reduceInto(gpu, reduction, total);
  return total.data[0];
}
