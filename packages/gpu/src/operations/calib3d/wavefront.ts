/**
 * The schedule of hierarchical belief propagation. A sweep of one row needs only the sweep before it
 * of the rows on either side. So, as on the host, all sweeps and levels move down the image together
 * and each level is a ring of rows; but here they move many rows at a time. The result is that of
 * sweeping whole images.
 */
import type { Mat } from '@cv/core';
import type { Gpu } from '../../dispatch/device-kernel.js';

/** Some rows of one level of the hierarchy, under the names that the kernels give them. */
export type Stretch = {
  readonly level: number;
  readonly rows: number;
  readonly cols: number;
  readonly nodes: Mat;
  readonly top: number;
  readonly bottom: number;
};

/** A kind of belief propagation. */
export interface Propagation {
  /** How many values each node of a level holds. */
  nodeSize(level: number): number;
  /** Fills nodes in. The coarsest level has no parents. */
  start(stretch: Stretch, parents: Mat | null): void;
  send(stretch: Stretch, sweep: number): void;
  decide(stretch: Stretch): void;
}

export interface Schedule {
  readonly iters: number;
  readonly levels: number;
  readonly messageDepth: number;
  /** How many rings of `iters` + 2 rows the caller's memory limit allows for each level. */
  readonly maxBands: number;
}

/** The values in one step of the finest level. More would only take memory: these fill any GPU. */
const STEP_VALUES = 2 ** 24;

export function propagate(gpu: Gpu, image: Mat, schedule: Schedule, kind: Propagation): void {
  const { iters, levels, messageDepth, maxBands } = schedule;
  const allowed = maxBands * (iters + 2) - iters - 1;
  const finestStep = Math.min(Math.ceil(STEP_VALUES / (image.cols * kind.nodeSize(0))), allowed);

  const stages = Array.from({ length: levels }, (_, level) => {
    const [rows, cols] = [image.rows, image.cols].map((size) => Math.ceil(size / 2 ** level));
    // Enough for the parents of a step of the level below, wherever that starts.
    const step = Math.min((finestStep >> level) + 2, finestStep);
    const ring = [Math.min(step + iters + 1, rows), cols * kind.nodeSize(level)] as const;
    // `front` is the row that is next to have its first sweep.
    return { level, rows, cols, nodes: gpu.scratch(ring, messageDepth), step, front: -1 };
  });

  function stretchOf(level: number, top: number, bottom: number): Stretch {
    const { rows, cols, nodes } = stages[level];
    return { level, rows, cols, nodes, top: Math.max(top, 0), bottom: Math.min(bottom, rows) };
  }

  /** Works until the rows of a level above `bottom` have received their last messages. */
  function finish(level: number, bottom: number): Mat | null {
    if (level === levels) return null;
    const stage = stages[level];
    while (stage.front < bottom + iters) {
      const { front } = stage;
      stage.front = Math.min(front + stage.step, bottom + iters);
      const fresh = stretchOf(level, front + 1, stage.front + 1);
      if (fresh.top < fresh.bottom)
        kind.start(fresh, finish(level + 1, Math.ceil(fresh.bottom / 2)));
      for (let sweep = 0; sweep < iters; sweep++) {
        const senders = stretchOf(level, front - sweep, stage.front - sweep);
        if (senders.top < senders.bottom) kind.send(senders, sweep);
      }
    }
    return stage.nodes;
  }

  for (let top = 0; top < image.rows; top += finestStep) {
    const stretch = stretchOf(0, top, top + finestStep);
    finish(0, stretch.bottom);
    kind.decide(stretch);
  }
}
