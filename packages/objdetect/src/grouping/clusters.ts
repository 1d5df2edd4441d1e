import type { Rect, Size } from '@cv/core';
import { roundHalfEven } from '@cv/core/internal';

/** The mean of some similar rectangles, and their indices. */
export interface Cluster {
  rect: Rect;
  members: number[];
}

/** The `eps` that the detectors group their hits with. */
export const DETECTOR_EPS = 0.2;

/**
 * Clusters of more than `threshold` rectangles, less those inside a better supported one, in the order
 * of their first members. With a threshold of 0, each rectangle is its own cluster. `narrow` is the
 * precision of the means, which decides how their halves round.
 */
export function clustersOf(
  rects: readonly Rect[],
  threshold: number,
  eps: number,
  narrow: (value: number) => number = Math.fround,
): Cluster[] {
  if (threshold <= 0) return rects.map((rect, i) => ({ rect, members: [i] }));
  const clusters = similarSets(rects, eps)
    .filter((members) => members.length > threshold)
    .map((members) => {
      const share = narrow(1 / members.length);
      const mean = (key: keyof Rect) =>
        roundHalfEven(narrow(members.reduce((sum, i) => sum + rects[i][key], 0) * share));
      const rect = { x: mean('x'), y: mean('y'), width: mean('width'), height: mean('height') };
      return { rect, members };
    });
  return withoutNested(clusters, eps);
}

/** The part of `rect` within an image. */
export function clip(rect: Rect, image: Size): Rect {
  const [x, y] = [Math.max(rect.x, 0), Math.max(rect.y, 0)];
  return {
    x,
    y,
    width: Math.max(0, Math.min(rect.x + rect.width, image.width) - x),
    height: Math.max(0, Math.min(rect.y + rect.height, image.height) - y),
  };
}

/** Finds rectangles by their top-left corners: in strips by x, and in order of y within each. */
class CornerIndex {
  readonly #strips = new Map<number, number[]>();
  readonly #keys: number[];

  constructor(
    private readonly rects: readonly Rect[],
    private readonly stripWidth: number,
  ) {
    const byY = Array.from(rects.keys()).sort((a, b) => rects[a].y - rects[b].y);
    for (const i of byY) {
      const key = Math.floor(rects[i].x / stripWidth);
      if (!this.#strips.get(key)?.push(i)) this.#strips.set(key, [i]);
    }
    this.#keys = [...this.#strips.keys()].sort((a, b) => a - b);
  }

  /** Visits at least those within the bounds, which are inclusive. */
  forEachIn(left: number, top: number, right: number, bottom: number, visit: (i: number) => void) {
    const { rects, stripWidth } = this;
    const keys = this.#keys;
    const firstKey = Math.floor(left / stripWidth);
    for (let k = firstWhere(keys, (key) => key >= firstKey); keys[k] * stripWidth <= right; k++) {
      const strip = this.#strips.get(keys[k]) as number[];
      let at = firstWhere(strip, (i) => rects[i].y >= top);
      for (; at < strip.length && rects[strip[at]].y <= bottom; at++) visit(strip[at]);
    }
  }
}

function firstWhere(sorted: readonly number[], holds: (item: number) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(sorted[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

function indexOf(rects: readonly Rect[], eps: number): CornerIndex {
  const meanWidth = rects.reduce((sum, { width }) => sum + width, 0) / rects.length;
  return new CornerIndex(rects, Math.max(1, Math.ceil(eps * meanWidth)));
}

/** Joins rectangles whose edges all lie within `eps` of their size, and so on from those. */
function similarSets(rects: readonly Rect[], eps: number): number[][] {
  const parents = Int32Array.from(rects.keys());
  const rootOf = (start: number) => {
    let i = start;
    while (parents[i] !== i) i = parents[i] = parents[parents[i]];
    return i;
  };
  const index = indexOf(rects, eps);
  rects.forEach((a, i) => {
    const reach = (eps * (a.width + a.height)) / 2;
    index.forEachIn(a.x - reach, a.y, a.x + reach, a.y + reach, (j) => {
      if (parents[i] !== parents[j] && areSimilar(a, rects[j], eps)) parents[rootOf(j)] = rootOf(i);
    });
  });
  const sets = new Map<number, number[]>();
  for (let i = 0; i < rects.length; i++) {
    if (!sets.get(rootOf(i))?.push(i)) sets.set(rootOf(i), [i]);
  }
  return [...sets.values()];
}

function areSimilar(a: Rect, b: Rect, eps: number): boolean {
  const reach = (eps * (Math.min(a.width, b.width) + Math.min(a.height, b.height))) / 2;
  return (
    Math.abs(a.x - b.x) <= reach &&
    Math.abs(a.y - b.y) <= reach &&
    Math.abs(a.x + a.width - b.x - b.width) <= reach &&
    Math.abs(a.y + a.height - b.y - b.height) <= reach
  );
}

function withoutNested(clusters: readonly Cluster[], eps: number): Cluster[] {
  const index = indexOf(
    clusters.map(({ rect }) => rect),
    eps,
  );
  const nested = new Set<number>();
  clusters.forEach(({ rect: outer, members }, i) => {
    const [dx, dy] = [roundHalfEven(outer.width * eps), roundHalfEven(outer.height * eps)];
    const [left, right] = [outer.x - dx, outer.x + outer.width + dx];
    const bottom = outer.y + outer.height + dy;
    index.forEachIn(left, outer.y - dy, right, bottom, (j) => {
      const { x, y, width, height } = clusters[j].rect;
      const support = clusters[j].members.length;
      const isInside = j !== i && x >= left && x + width <= right && y + height <= bottom;
      if (isInside && (support < 3 || members.length > Math.max(3, support))) nested.add(j);
    });
  });
  return clusters.filter((_, i) => !nested.has(i));
}
