import { type InputArray, Mat, type Point, type RotatedRect, type RotatedRectLike } from '@cv/core';
import { type Kernel, readRotatedRect } from '@cv/core/internal';
import { minAreaRectKernel, minEnclosingCircleKernel } from './kernels.js';
import { overPoints, readPointSet, reported } from './point-set.js';

function enclose(fn: string, points: InputArray, kernel: Kernel<readonly [Mat, Mat], void>) {
  const set = readPointSet(fn, 'points', points);
  if (set.empty()) return [0, 0, 0, 0, -90];
  return overPoints(fn, 'points', set, () => reported((results) => kernel.run([set, results])));
}

/**
 * The rectangle of least area around the points, turned by an angle from -90 up to, and not
 * including, 0 degrees. So an upright one has an angle of -90, and its height as its `width`.
 */
export function minAreaRect(points: InputArray): RotatedRect {
  const box = enclose('minAreaRect', points, minAreaRectKernel);
  return {
    center: { x: box[0], y: box[1] },
    size: { width: box[2], height: box[3] },
    angle: box[4],
  };
}

/** What {@link minEnclosingCircle} returns. */
export interface EnclosingCircle {
  center: Point;
  radius: number;
}

/** The smallest circle around the points. */
export function minEnclosingCircle(points: InputArray): EnclosingCircle {
  const circle = enclose('minEnclosingCircle', points, minEnclosingCircleKernel);
  return { center: { x: circle[0], y: circle[1] }, radius: circle[2] };
}

/**
 * The corners of a rotated rectangle as 4×2 CV_32FC1, clockwise on the screen from the one that is
 * bottom left at an angle of 0.
 */
export function boxPoints(box: RotatedRectLike): Mat {
  const { center, size, angle } = readRotatedRect('boxPoints', 'box', box);
  const cos = Math.cos((angle * Math.PI) / 180) / 2;
  const sin = Math.sin((angle * Math.PI) / 180) / 2;
  const corners = new Float32Array(8);
  for (let i = 0; i < 4; i++) {
    const along = i < 2 ? -size.width : size.width;
    const down = i === 1 || i === 2 ? -size.height : size.height;
    corners[2 * i] = center.x + along * cos - down * sin;
    corners[2 * i + 1] = center.y + along * sin + down * cos;
  }
  return Mat.wrap(corners, [4, 2]);
}
