import {
  DECOMP_CHOLESKY,
  DECOMP_SVD,
  type InputArray,
  Mat,
  type RotatedRect,
  solve,
} from '@cv/core';
import { minAreaRect } from './enclosing.js';
import { pointMomentsKernel } from './kernels.js';
import { overPoints, readPointSet, reported } from './point-set.js';

/** x², y², xy, x and y, as the powers of x and y. */
const X_POWERS = [2, 0, 1, 1, 0];
const Y_POWERS = [0, 2, 1, 0, 1];

/** A smaller share of a quantity is taken for rounding error. */
const NEGLIGIBLE = 1e-12;

/** Σ x^i y^j, from what the kernel reports. */
const sumOf = (sums: ArrayLike<number>, i: number, j: number): number =>
  sums[((i + j) * (i + j + 1)) / 2 + j];

/** The weights that bring the sum of the first `count` terms nearest to 1 over the points. */
function fitTerms(sums: ArrayLike<number>, count: number): number[] {
  // Lengths are divided by the spread of the points, which keeps the equations well scaled.
  const unit = Math.sqrt((sumOf(sums, 2, 0) + sumOf(sums, 0, 2)) / sums[0]);
  const scales = [unit * unit, unit * unit, unit * unit, unit, unit];
  const normal = new Float64Array(count * count);
  const sides = new Float64Array(count);
  for (let a = 0; a < count; a++) {
    sides[a] = sumOf(sums, X_POWERS[a], Y_POWERS[a]) / scales[a];
    for (let b = 0; b < count; b++) {
      const product = sumOf(sums, X_POWERS[a] + X_POWERS[b], Y_POWERS[a] + Y_POWERS[b]);
      normal[a * count + b] = product / (scales[a] * scales[b]);
    }
  }
  const equations = Mat.wrap(normal, [count, count]);
  const direct = solve(equations, sides, { flags: DECOMP_CHOLESKY });
  const { data } = (direct.success ? direct : solve(equations, sides, { flags: DECOMP_SVD })).dst;
  return scales.slice(0, count).map((scale, i) => data[i] / scale);
}

/**
 * The ellipse that fits five or more points best by algebraic least squares, as the rectangle around
 * it. Its `width` is the shorter axis, and lies at an `angle` from 0 up to 180 degrees. Points on a
 * line give a width of 0.
 */
export function fitEllipse(points: InputArray): RotatedRect {
  const fn = 'fitEllipse';
  const set = readPointSet(fn, 'points', points, 5);
  const sumsAbout = (x: number, y: number) =>
    reported((results) => pointMomentsKernel.run([set, x, y, results]));
  const raw = overPoints(fn, 'points', set, () => sumsAbout(0, 0));
  const [meanX, meanY] = [raw[1] / raw[0], raw[2] / raw[0]];

  // A general conic gives the centre, and one about that centre gives the axes.
  const central = sumsAbout(meanX, meanY);
  const [xx, xy, yy] = [central[3], central[4], central[5]];
  if (xx * yy - xy * xy <= NEGLIGIBLE * (xx + yy) ** 2) return flatEllipse(set);
  const [a, b, c, d, e] = fitTerms(central, 5);
  const determinant = 4 * a * b - c * c;
  if (Math.abs(determinant) <= NEGLIGIBLE * (a + b) ** 2) return flatEllipse(set);
  const x = meanX + (c * e - 2 * b * d) / determinant;
  const y = meanY + (c * d - 2 * a * e) / determinant;

  const [p, q, r] = fitTerms(sumsAbout(x, y), 3);
  const gap = Math.hypot(p - q, r);
  const steep = 2 * Math.sqrt(2 / Math.abs(p + q + gap));
  const gentle = 2 * Math.sqrt(2 / Math.abs(p + q - gap));
  if (!Number.isFinite(steep + gentle)) return flatEllipse(set);
  const angle = gap > NEGLIGIBLE * Math.abs(p + q) ? (Math.atan2(r, p - q) * 90) / Math.PI : 0;
  return narrowSideFirst({ center: { x, y }, size: { width: steep, height: gentle }, angle });
}

/** For points through which no conic has a centre. */
const flatEllipse = (points: Mat): RotatedRect => narrowSideFirst(minAreaRect(points));

function narrowSideFirst({ center, size: { width, height }, angle }: RotatedRect): RotatedRect {
  if (width <= height) return { center, size: { width, height }, angle: (angle + 180) % 180 };
  return { center, size: { width: height, height: width }, angle: (angle + 270) % 180 };
}
