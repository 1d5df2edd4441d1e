import { eigen } from '@cv/core';
import { valuesOf } from '@cv/core/internal';
import { cross, type Matrix3, toMat, type Vector3 } from '../camera/matrix3.js';
import { IDEAL, PIXEL, type Scene } from './scene.js';

/** The principal axes of points in space. */
export interface Shape {
  readonly centroid: Vector3;
  /** A rotation, whose rows go from the longest axis to the shortest. */
  readonly axes: Matrix3;
  /** The standard deviation along each. */
  readonly spreads: Vector3;
}

/** A spread this small beside the longest is the rounding of 32-bit points. */
const MIN_SPREAD = 1e-5;

/** Whether the thickness is at most this share of the width. */
export const isFlat = ({ spreads }: Shape, share: number): boolean =>
  spreads[2] <= share * spreads[1];

/** The mean and the covariance of `n` rows from `first` on, over the columns `chosen`. */
function scatter({ values, count }: Scene, first: number, n: number, chosen: ArrayLike<number>) {
  const { length } = chosen;
  const mean: number[] = [];
  const covariance = new Array<number>(n * n).fill(0);
  for (let a = 0; a < n; a++) {
    const rowA = (first + a) * count;
    let sum = 0;
    for (let i = 0; i < length; i++) sum += values[rowA + chosen[i]];
    mean.push(sum / length);
    for (let b = 0; b <= a; b++) {
      const [rowB, meanA, meanB] = [(first + b) * count, mean[a], mean[b]];
      sum = 0;
      for (let i = 0; i < length; i++)
        sum += (values[rowA + chosen[i]] - meanA) * (values[rowB + chosen[i]] - meanB);
      covariance[a * n + b] = covariance[b * n + a] = sum / length;
    }
  }
  return { mean, covariance };
}

function hasDistinctPoints(scene: Scene, chosen: ArrayLike<number>, wanted: number): boolean {
  const found: Vector3[] = [];
  for (let i = 0; i < chosen.length && found.length < wanted; i++) {
    const point = scene.point(chosen[i]);
    if (found.every((other) => other.some((value, c) => value !== point[c]))) found.push(point);
  }
  return found.length === wanted;
}

/**
 * The shape of the points `chosen`. It is null if they fix no pose: fewer than `least` differ, or
 * they lie on a line, in space or in the image.
 */
export function shapeOf(scene: Scene, chosen: ArrayLike<number>, least = 4): Shape | null {
  if (!hasDistinctPoints(scene, chosen, least)) return null;
  for (const row of [PIXEL, IDEAL]) {
    const [xx, xy, , yy] = scatter(scene, row, 2, chosen).covariance;
    if (!(xx * yy - xy * xy > (MIN_SPREAD * (xx + yy)) ** 2 && xx + yy > 1e-20)) return null;
  }

  const { mean, covariance } = scatter(scene, 0, 3, chosen);
  const { eigenvalues, eigenvectors } = eigen(toMat(covariance, 3));
  const spreads = valuesOf(eigenvalues).map((variance) => Math.sqrt(Math.max(variance, 0)));
  if (!(spreads[1] > MIN_SPREAD * spreads[0])) return null;
  const plane = valuesOf(eigenvectors).slice(0, 6);
  return { centroid: mean, axes: plane.concat(cross(plane, plane.slice(3))), spreads };
}
