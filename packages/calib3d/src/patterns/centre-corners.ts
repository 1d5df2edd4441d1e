import { type Mat, type Point, type Size, toPoints } from '@cv/core';
import { centreCornersKernel } from './kernels.js';
import { areaOf, normOf, pointColumn, stepBetween } from './plane.js';
import { shadesOf } from './shades.js';
import { Squares } from './squares.js';

export interface Centred {
  readonly corners: Mat;
  /** Whether there is no doubt of any corner. */
  readonly isClean: boolean;
  /** 0 for a perfect board. */
  readonly flaw: number;
}

/** The sine of the sharpest bend that a lens gives a row, and of one that only a stray corner does. */
const [CURVED, BROKEN] = [0.1, 0.3];
/** The asymmetry of a corner beyond doubt, and of what may be none; that of noise is 1. */
const [SYMMETRIC, LOST] = [0.2, 0.7];
/** The share of corners that glare or a shadow's edge may spoil. */
const MOST_LOST = 0.1;

/** Places a board's corners exactly; undefined if some prove not to be its corners. */
export function centreCorners(grey: Mat, board: Squares): Centred | undefined {
  const corners = pointColumn(board.corners);
  // The window holds as much of each corner's own edges as it can without meeting the next ones.
  const radius = Math.max(2.5, Math.min(0.3 * board.narrowest(), 40));
  const asymmetries = centreCornersKernel.run([grey, corners, radius]);
  const asymmetry = asymmetries.reduce((most, value) => Math.max(most, value));
  const lost = asymmetries.filter((value) => value > LOST).length;
  const points = toPoints(corners);
  const bend = sharpestBend(points, board.size);
  if (!(bend < BROKEN) || lost > MOST_LOST * corners.rows) return undefined;
  // Only exact corners tell surely where a further row would be.
  if (!new Squares(shadesOf(grey, 1), points, board.size).isWholeBoard()) return undefined;
  return {
    corners,
    isClean: asymmetry < SYMMETRIC && bend < CURVED,
    flaw: asymmetry + bend / BROKEN,
  };
}

function sharpestBend(corners: readonly Point[], { width }: Size): number {
  const bendAt = (i: number, step: number): number => {
    const before = stepBetween(corners[i - step], corners[i]);
    const after = stepBetween(corners[i], corners[i + step]);
    return Math.abs(areaOf(before, after)) / (normOf(before) * normOf(after));
  };
  let sharpest = 0;
  for (let i = 0; i < corners.length; i++) {
    if (i % width > 0 && i % width < width - 1) sharpest = Math.max(sharpest, bendAt(i, 1));
    if (i >= width && i < corners.length - width) sharpest = Math.max(sharpest, bendAt(i, width));
  }
  return sharpest;
}
