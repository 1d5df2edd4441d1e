/** What views of a flat pattern say of a pinhole camera (Zhang, "A flexible new technique", 2000). */
import type { Size } from '@cv/core';
import { argumentError, valuesOf } from '@cv/core/internal';
import { matrixOf } from '../camera/camera.js';
import {
  applied,
  cross,
  inverseOf,
  lengthOf,
  type Matrix3,
  plus,
  product,
  scaled,
  transposed,
} from '../camera/matrix3.js';
import { nearestRotation } from '../camera/rotation.js';
import { findHomography } from '../homography/find-homography.js';
import type { Pose } from './poses.js';
import { isPlanar, unusableView, type View } from './views.js';

/** From the pattern's plane to the image. */
export function homographyOf(fn: string, view: View): Matrix3 {
  if (!isPlanar(view)) {
    const accepted = 'on the plane z = 0, unless calibration starts from CALIB_USE_INTRINSIC_GUESS';
    throw argumentError(fn, 'objectPoints', accepted, `others for ${view.name}`);
  }
  const { rows } = view.objectPoints;
  const { H } = findHomography(view.objectPoints.reshape(1, rows).colRange(0, 2), view.imagePoints);
  if (!H) throw unusableView(fn, view);
  return valuesOf(H);
}

/**
 * The fx, fy, cx and cy, with the principal point in the middle, for which the pattern's axes are
 * most nearly at right angles, and its diagonals too. Null if the views do not say.
 */
export function pinholeFrom(homographies: readonly Matrix3[], size: Size): number[] | null {
  const [cx, cy] = [(size.width - 1) / 2, (size.height - 1) / 2];
  // The normal equations of a / fx² + b / fy² = c.
  let [aa, ab, bb, ac, bc] = [0, 0, 0, 0, 0];
  for (const h of homographies) {
    const columns = transposed(product([1, 0, -cx, 0, 1, -cy, 0, 0, 1], h));
    const [across, down] = [columns.slice(0, 3), columns.slice(3, 6)];
    for (const [p, q] of [
      [across, down],
      [plus(across, down), plus(across, down, -1)],
    ]) {
      const [a, b, c] = scaled(
        [p[0] * q[0], p[1] * q[1], -p[2] * q[2]],
        1 / (lengthOf(p) * lengthOf(q)),
      );
      aa += a * a;
      ab += a * b;
      bb += b * b;
      ac += a * c;
      bc += b * c;
    }
  }
  const determinant = aa * bb - ab * ab;
  const focal = [bb * ac - ab * bc, aa * bc - ab * ac].map((value) =>
    Math.sqrt(Math.abs(determinant / value)),
  );
  const isSound =
    determinant > 1e-14 * aa * bb && focal.every((f) => f > 0 && f < 1e4 * size.width);
  return isSound ? [...focal, cx, cy] : null;
}

export function withAspectRatio([fx, fy, ...rest]: readonly number[], ratio: number): number[] {
  const focal = (fx + fy) / (ratio + 1);
  return [ratio * focal, focal, ...rest];
}

/** The pose of a view's plane, exact at the middle of its points. */
export function poseFrom(homography: Matrix3, pinhole: readonly number[], view: View): Pose | null {
  const { data, rows } = view.objectPoints;
  const middle = [0, 0, 0];
  for (let i = 0; i < data.length; i++) middle[i % 3] += data[i] / rows;
  const ideal = product(inverseOf(matrixOf(pinhole)), homography);
  const ray = applied(ideal, [middle[0], middle[1], 1]);
  const columns = transposed(ideal);
  const axes = [columns.slice(0, 3), columns.slice(3, 6)];
  const scale = Math.sign(ray[2]) / Math.sqrt(lengthOf(axes[0]) * lengthOf(axes[1]));
  const [across, down] = axes.map((axis) => scaled(axis, scale));
  const rotation = nearestRotation(transposed([...across, ...down, ...cross(across, down)]));
  return rotation && { rotation, shift: plus(scaled(ray, scale), applied(rotation, middle), -1) };
}
