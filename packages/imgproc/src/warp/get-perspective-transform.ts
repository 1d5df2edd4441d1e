import type { InputArray, Mat } from '@cv/core';
import { cofactorsOf, product, transposed } from '@cv/core/internal';
import { doubleArea, readCorners } from './corners.js';
import { toMat } from './matrices.js';

/**
 * The 3×3 CV_64F matrix that takes the four points of `src` to those of `dst`. No three of either
 * may lie on a line. Its last entry is 1, unless it has to be 0; the matrix then has a norm of 1.
 */
export function getPerspectiveTransform(src: InputArray, dst: InputArray): Mat {
  const fn = 'getPerspectiveTransform';
  const from = readCorners(fn, 'src', src, 4);
  const to = readCorners(fn, 'dst', dst, 4);
  const [[fromX, fromY], [toX, toY]] = [from[0], to[0]];
  const relative = product(
    fromBasis(fn, 'dst', to),
    transposed(cofactorsOf(fromBasis(fn, 'src', from))),
  );
  const matrix = [
    [1, 0, toX, 0, 1, toY, 0, 0, 1],
    relative,
    [1, 0, -fromX, 0, 1, -fromY, 0, 0, 1],
  ].reduce(product);
  // The last entry is the origin's denominator, and relative[8] is that of the first point.
  const vanishes = Math.abs(matrix[8]) < 1e-12 * Math.abs(relative[8]);
  const scale = vanishes ? Math.hypot(...matrix) : matrix[8];
  return toMat(matrix.map((value) => value / scale));
}

/**
 * The transform that takes the three unit vectors and (1, 1, 1) to four points, measured from the
 * first so that distant points lose no precision.
 */
function fromBasis(fn: string, name: string, [a, b, c, d]: number[][]): number[] {
  const whole = doubleArea(fn, name, a, b, c);
  const u = doubleArea(fn, name, d, b, c) / whole;
  const v = doubleArea(fn, name, a, d, c) / whole;
  const w = doubleArea(fn, name, a, b, d) / whole;
  return [
    0,
    v * (b[0] - a[0]),
    w * (c[0] - a[0]),
    0,
    v * (b[1] - a[1]),
    w * (c[1] - a[1]),
    u,
    v,
    w,
  ];
}
