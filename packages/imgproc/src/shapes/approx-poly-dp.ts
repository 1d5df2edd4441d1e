import type { InputArray, Mat } from '@cv/core';
import { checkNumber } from '@cv/core/internal';
import { approxPolyDPKernel } from './kernels.js';
import { checkSwitch, overPoints, pickPoints, readPointSet } from './point-set.js';

/**
 * Simplifies a curve, or a polygon if `closed`, to those of its points that keep it within about
 * `epsilon` pixels (Douglas–Peucker). It returns them as N×1 with two channels, in their own depth.
 */
export function approxPolyDP(curve: InputArray, epsilon: number, closed: boolean): Mat {
  const fn = 'approxPolyDP';
  const points = readPointSet(fn, 'curve', curve);
  checkNumber(fn, 'epsilon', epsilon, 0);
  checkSwitch(fn, 'closed', closed);
  if (points.empty()) return points;
  const kept = overPoints(fn, 'curve', points, () =>
    approxPolyDPKernel.run([points, epsilon, closed]),
  );
  return pickPoints(fn, points, kept);
}
