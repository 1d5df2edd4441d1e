/** Finds a printed pattern in a lattice. */
import type { Point, Size } from '@cv/core';
import { type Cell, cellAt, type Lattice } from './lattice.js';
import { normOf, stepBetween } from './plane.js';

/** Where a step along a row of the pattern, and a step down it, go in the lattice. */
export type Basis = readonly [Cell, Cell];

export const QUARTER_TURNS: readonly Basis[] = [
  [cellAt(1, 0), cellAt(0, 1)],
  [cellAt(0, 1), cellAt(-1, 0)],
  [cellAt(-1, 0), cellAt(0, -1)],
  [cellAt(0, -1), cellAt(1, 0)],
];

/** The points of a pattern row by row, each as the whole steps of a basis that lead to it. */
export function patternOf({ width, height }: Size, at: (x: number, y: number) => Point): Point[] {
  return Array.from({ length: width * height }, (_, i) => at(i % width, Math.floor(i / width)));
}

/**
 * The ways, up to `most`, in which all of `pattern` lies on `lattice`: each as the lattice's points
 * in the pattern's order.
 */
export function placementsOf<P>(
  lattice: Lattice<P>,
  pattern: readonly Point[],
  bases: readonly Basis[],
  most: number,
): P[][] {
  const placements: P[][] = [];
  for (const [along, down] of bases) {
    const offsets = pattern.map(({ x, y }) => x * along + y * down);
    // The point that was last missing is likely to be missing again.
    let suspect = offsets[offsets.length - 1];
    for (const origin of lattice.keys()) {
      if (!lattice.has(origin + suspect)) continue;
      const missing = offsets.find((offset) => !lattice.has(origin + offset));
      suspect = missing ?? suspect;
      if (missing !== undefined) continue;
      placements.push(offsets.map((offset) => lattice.get(origin + offset) as P));
      if (placements.length === most) return placements;
    }
  }
  return placements;
}

/** Of placements of rows `width` long, the one whose rows run most nearly rightward and follow downward. */
export function mostUpright<P extends Point>(placements: readonly P[][], width: number): P[] {
  const uprightness = (points: readonly P[]): number => {
    const along = stepBetween(points[0], points[width - 1]);
    const down = stepBetween(points[0], points[points.length - width]);
    return along.x / normOf(along) + down.y / normOf(down);
  };
  return placements.reduce((best, other) =>
    uprightness(other) > uprightness(best) ? other : best,
  );
}
