import type { Point } from '@cv/core';

/** Finds the points near a place, by sorting them into square buckets of a few each. */
export class PointIndex<P extends Point> {
  readonly #left: number;
  readonly #top: number;
  readonly #side: number;
  readonly #columns: number;
  readonly #rows: number;
  /** Bucket by bucket, row by row. */
  readonly #points: P[];
  /** Where each bucket starts, and where the last ends. */
  readonly #starts: number[];

  constructor(points: readonly P[]) {
    let [left, top, right, bottom] = [0, 0, 1, 1];
    for (const { x, y } of points) {
      left = Math.min(left, x);
      top = Math.min(top, y);
      right = Math.max(right, x);
      bottom = Math.max(bottom, y);
    }
    this.#left = left;
    this.#top = top;
    this.#side = Math.max(right - left, bottom - top) / Math.sqrt(points.length + 1);
    this.#columns = Math.floor((right - left) / this.#side) + 1;
    this.#rows = Math.floor((bottom - top) / this.#side) + 1;

    const buckets = points.map(({ x, y }) => this.#rowOf(y) * this.#columns + this.#columnOf(x));
    const starts = new Array<number>(this.#columns * this.#rows + 1).fill(0);
    for (const bucket of buckets) starts[bucket]++;
    for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
    this.#points = points.slice();
    for (let i = 0; i < points.length; i++) this.#points[--starts[buckets[i]]] = points[i];
    this.#starts = starts;
  }

  /** The nearest point within `reach` of `place` that `accepts` agrees to. */
  nearest(place: Point, reach: number, accepts: (point: P) => boolean): P | undefined {
    const farthest = Math.min(reach, this.#side * (this.#columns + this.#rows));
    for (let inner = 0, outer = 2 * this.#side; inner < farthest; inner = outer, outer *= 2) {
      const best = this.#nearestBetween(place, inner, Math.min(outer, farthest), accepts);
      if (best) return best;
    }
    return undefined;
  }

  #nearestBetween(
    { x, y }: Point,
    inner: number,
    outer: number,
    accepts: (point: P) => boolean,
  ): P | undefined {
    const first = this.#columnOf(x - outer);
    const end = this.#columnOf(x + outer) + 1;
    let least = outer * outer;
    let best: P | undefined;
    for (let row = this.#rowOf(y - outer), last = this.#rowOf(y + outer); row <= last; row++) {
      const stop = this.#starts[row * this.#columns + end];
      for (let i = this.#starts[row * this.#columns + first]; i < stop; i++) {
        const point = this.#points[i];
        const squared = (point.x - x) * (point.x - x) + (point.y - y) * (point.y - y);
        if (squared < least && squared >= inner * inner && accepts(point)) {
          least = squared;
          best = point;
        }
      }
    }
    return best;
  }

  #columnOf(x: number): number {
    return Math.max(0, Math.min(Math.floor((x - this.#left) / this.#side), this.#columns - 1));
  }

  #rowOf(y: number): number {
    return Math.max(0, Math.min(Math.floor((y - this.#top) / this.#side), this.#rows - 1));
  }
}
