import type { InputArray, Mat } from '@cv/core';
import { doubleArea, readCorners } from './corners.js';
import { toMat } from './matrices.js';

/**
 * The 2×3 CV_64F matrix that takes the three points of `src`, which must not lie on a line, to those
 * of `dst`.
 */
export function getAffineTransform(src: InputArray, dst: InputArray): Mat {
  const fn = 'getAffineTransform';
  const [a, b, c] = readCorners(fn, 'src', src, 3);
  const to = readCorners(fn, 'dst', dst, 3);
  const area = doubleArea(fn, 'src', a, b, c);
  const row = (axis: number): number[] => {
    const towardsB = to[1][axis] - to[0][axis];
    const towardsC = to[2][axis] - to[0][axis];
    const perX = (towardsB * (c[1] - a[1]) - towardsC * (b[1] - a[1])) / area;
    const perY = (towardsC * (b[0] - a[0]) - towardsB * (c[0] - a[0])) / area;
    return [perX, perY, to[0][axis] - perX * a[0] - perY * a[1]];
  };
  return toMat([...row(0), ...row(1)]);
}
