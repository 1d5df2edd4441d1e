/** Joins scattered points into grids, step by step, so that a grid may bend with the lens. */
import type { Point } from '@cv/core';
import { areaOf, moved, normOf, stepBetween } from './plane.js';
import { PointIndex } from './point-index.js';

/** A place in a grid, as one number. Adding two of them adds their columns and their rows. */
export type Cell = number;
export const cellAt = (column: number, row: number): Cell => column + row * 2 ** 15;

/** The points of a grid, by cell. Its rows follow clockwise from its columns, as on the screen. */
export type Lattice<P> = ReadonlyMap<Cell, P>;

/** What makes points of one kind neighbours. */
export interface Neighbourhood<P extends Point> {
  /** Two neighbours of `point`, in different directions, from which a grid may start. */
  start(point: P, index: PointIndex<P>): readonly (P | undefined)[];
  /** Whether `to` may be next to `from`. */
  joins(from: P, to: P): boolean;
}

interface Node<P> {
  readonly cell: Cell;
  readonly point: P;
  /** About how far the next column and the next row are from here. */
  readonly steps: readonly Point[];
}

const AXES = [cellAt(1, 0), cellAt(0, 1)];
/** How far a point may be from where it is expected, as a share of a step. */
const TOLERANCE = 0.33;
/** Chance alignments this small may have taken points of a real grid, which get their own try. */
const SMALLEST_GRID = 6;

/** The grids among `points`, starting from each point in turn that is in none yet. */
export function* latticesOf<P extends Point>(
  points: readonly P[],
  neighbourhood: Neighbourhood<P>,
): Generator<Lattice<P>> {
  const index = new PointIndex(points);
  const taken = new Set<P>();
  for (const point of points) {
    if (taken.has(point)) continue;
    const [first, second] = neighbourhood.start(point, index);
    if (!first || !second) continue;
    const steps = [stepBetween(point, first), stepBetween(point, second)];
    if (areaOf(steps[0], steps[1]) < 0) steps.reverse();
    // Three points and the fourth of their parallelogram make a start that is seldom chance.
    const opposite = expected(
      index,
      moved(first, stepBetween(point, second)),
      steps,
      (other) => neighbourhood.joins(first, other) && neighbourhood.joins(second, other),
    );
    if (!opposite) continue;
    const lattice = grow({ cell: 0, point, steps }, index, neighbourhood);
    if (lattice.size >= SMALLEST_GRID) for (const member of lattice.values()) taken.add(member);
    yield lattice;
  }
}

/** The point nearest to `place`, if it is near as `steps` measure. */
function expected<P extends Point>(
  index: PointIndex<P>,
  place: Point,
  steps: readonly Point[],
  accepts: (point: P) => boolean,
): P | undefined {
  const limit = TOLERANCE * areaOf(steps[0], steps[1]);
  return index.nearest(place, TOLERANCE * (normOf(steps[0]) + normOf(steps[1])), (point) => {
    const miss = stepBetween(place, point);
    const isNear =
      Math.abs(areaOf(miss, steps[0])) < limit && Math.abs(areaOf(miss, steps[1])) < limit;
    return isNear && accepts(point);
  });
}

function grow<P extends Point>(
  seed: Node<P>,
  index: PointIndex<P>,
  neighbourhood: Neighbourhood<P>,
): Lattice<P> {
  const lattice = new Map([[seed.cell, seed.point]]);
  const members = new Set([seed.point]);
  const queue = [seed];

  /** The step from `cell` along `axis`, measured on a side where it has already been taken. */
  const stepBeside = (cell: Cell, axis: number, sign: number): Point | undefined => {
    for (let side = -1; side <= 1; side += 2) {
      const from = lattice.get(cell + side * AXES[1 - axis]);
      const to = from && lattice.get(cell + side * AXES[1 - axis] + sign * AXES[axis]);
      if (from && to) return sign > 0 ? stepBetween(from, to) : stepBetween(to, from);
    }
    return undefined;
  };

  const extend = (node: Node<P>, axis: number, sign: number): void => {
    const cell = node.cell + sign * AXES[axis];
    if (lattice.has(cell)) return;
    const steps = [...node.steps];
    steps[axis] = stepBeside(node.cell, axis, sign) ?? steps[axis];
    const point = expected(
      index,
      moved(node.point, steps[axis], sign),
      steps,
      (other) => !members.has(other) && neighbourhood.joins(node.point, other),
    );
    if (!point) return;
    steps[axis] = sign > 0 ? stepBetween(node.point, point) : stepBetween(point, node.point);
    lattice.set(cell, point);
    members.add(point);
    queue.push({ cell, point, steps });
  };

  for (const node of queue) {
    for (let axis = 0; axis < 2; axis++) {
      extend(node, axis, 1);
      extend(node, axis, -1);
    }
  }
  return lattice;
}

/** The points that are corners of a whole square of the lattice, and so are no strays. */
export function bodyOf<P>(lattice: Lattice<P>): P[] {
  const body = new Set<P>();
  for (const cell of lattice.keys()) {
    const square = [0, AXES[0], AXES[1], AXES[0] + AXES[1]].map((step) => lattice.get(cell + step));
    if (square.every((point) => point !== undefined)) for (const point of square) body.add(point);
  }
  return [...body];
}
