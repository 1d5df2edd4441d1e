/** The places where four squares of a chessboard may meet. */
import type { Mat, Point } from '@cv/core';
import { chessJunctionsKernel } from './kernels.js';
import type { Neighbourhood } from './lattice.js';
import { areaOf, normOf, stepBetween } from './plane.js';
import { PointIndex } from './point-index.js';
import { shadesOf } from './shades.js';

export interface Junction extends Point {
  readonly strength: number;
  /** The width, in the image's pixels, of a pixel of the level where it was found. */
  readonly scale: number;
  /** How far off its neighbours may be, which grows if a coarser level has it too. */
  reach: number;
  /** Along the edge that leads clockwise from a dark square into a light one. */
  readonly rising: Point;
  /** Along the other edge. */
  readonly falling: Point;
}

/** One look at the image. */
export interface Pass {
  readonly level: Mat;
  readonly scale: number;
  /** Of the ring of pixels that tests each place. Squares must be somewhat larger. */
  readonly radius: number;
  /** Whether dark squares were grown, which makes false junctions at a board's rim. */
  readonly isEroded?: boolean;
}

const VALUES_PER_JUNCTION = 7;
/** In grey levels. */
const LEAST_STRENGTH = 4;
/** In a level's pixels. The corners of larger squares show on a coarser level too. */
const REACH = 40;

/** At most `most` junctions, the strongest first. */
export function findJunctions({ level, scale, radius }: Pass, most: number): Junction[] {
  const values = chessJunctionsKernel.run([level, radius, LEAST_STRENGTH, most]);
  const junctions: Junction[] = [];
  for (let i = 0; i < values.length; i += VALUES_PER_JUNCTION) {
    junctions.push({
      x: values[i] * scale,
      y: values[i + 1] * scale,
      strength: values[i + 2],
      scale,
      reach: REACH * scale,
      rising: { x: values[i + 3], y: values[i + 4] },
      falling: { x: values[i + 5], y: values[i + 6] },
    });
  }
  return junctions.sort((a, b) => b.strength - a.strength);
}

/** `fine`, and those of `coarse` that it lacks: the near end of a board may be out of focus. */
export function combined(fine: readonly Junction[], coarse: readonly Junction[]): Junction[] {
  const index = new PointIndex(fine);
  const all = [...fine];
  for (const point of coarse) {
    const same = index.nearest(point, 2.5 * point.scale, () => true);
    if (same) same.reach = Math.max(same.reach, point.reach);
    else all.push(point);
  }
  return all;
}

/** The sine of the most that an edge may stray from the line to the next junction. */
const STRAY = 0.42;

/** Junctions are neighbours if an edge runs between them, rising for one and falling for the other. */
export function chessNeighbourhood({ level, scale }: Pass): Neighbourhood<Junction> {
  const shadeAt = shadesOf(level, scale);

  const alongRising = (from: Junction, to: Junction): boolean => {
    const step = stepBetween(from, to);
    const length = normOf(step);
    const stray = Math.max(Math.abs(areaOf(step, from.rising)), Math.abs(areaOf(step, to.falling)));
    if (!(stray < STRAY * length)) return false;
    const aside = Math.min(0.25, (2.5 * Math.max(from.scale, to.scale)) / length);
    const dx = -aside * step.y;
    const dy = aside * step.x;
    const least = Math.min(from.strength, to.strength) / 4;
    for (let share = 0.2; share < 0.9; share += 0.2) {
      const x = from.x + share * step.x;
      const y = from.y + share * step.y;
      if (shadeAt(x + dx, y + dy) - shadeAt(x - dx, y - dy) < least) return false;
    }
    return true;
  };

  return {
    start(point, index) {
      // Most junctions of a noisy image are weak ones.
      const isPeer = (other: Junction) => 3 * other.strength > point.strength;
      const { reach } = point;
      const first = index.nearest(point, reach, (to) => isPeer(to) && alongRising(point, to));
      return [
        first,
        first && index.nearest(point, reach, (to) => isPeer(to) && alongRising(to, point)),
      ];
    },
    joins: (from, to) => alongRising(from, to) || alongRising(to, from),
  };
}
