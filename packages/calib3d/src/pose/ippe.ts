/** Collins and Bartoli, "Infinitesimal plane-based pose estimation", 2014. */
import { CV_64F } from '@cv/core';
import type { Scope } from '@cv/core/internal';
import {
  applied,
  cross,
  inverseOf,
  type Matrix3,
  product,
  scaled,
  transposed,
  type Vector3,
} from '../camera/matrix3.js';
import { rotationMatrix } from '../camera/rotation.js';
import { HomographyEstimator } from '../homography/estimator.js';
import { SQUARES } from '../robust/estimator.js';
import { optimise, ROUGHLY } from '../robust/optimise.js';
import { outOfFrame } from '../robust/pairs.js';
import { IDEAL, type Pose, type Scene } from './scene.js';
import type { Shape } from './shape.js';

/** The two poses of a plane that agree with its image about its centroid; none without a homography. */
export function ippePoses(scope: Scope, scene: Scene, shape: Shape): Pose[] {
  const h = homographyOf(scope, scene, shape);
  if (!h) return [];
  const [x, y] = [h[2] / h[8], h[5] / h[8]];
  // How the image changes along each of the plane's axes, in a camera that looks at the centroid.
  const facing = rotationToward(x, y);
  const [[a, c], [b, d]] = [0, 1].map((k) =>
    applied(transposed(facing), [
      (h[k] - h[6 + k] * x) / h[8],
      (h[3 + k] - h[6 + k] * y) / h[8],
      0,
    ]),
  );
  // That is a corner of the rotation at some scale, and such a corner's larger singular value is 1.
  const scale = (Math.hypot(a + d, b - c) + Math.hypot(a - d, b + c)) / 2;
  const [xx, xy, yx, yy] = scaled([a, c, b, d], 1 / scale);
  const xz = Math.sqrt(Math.max(0, 1 - xx * xx - xy * xy));
  const yz = Math.sqrt(Math.max(0, 1 - yx * yx - yy * yy)) * (xx * yx + xy * yy > 0 ? -1 : 1);
  return [1, -1].map((side) => {
    const [first, second] = [
      [xx, xy, side * xz],
      [yx, yy, side * yz],
    ];
    const inView = transposed([...first, ...second, ...cross(first, second)]);
    const rotation = product(facing, product(inView, shape.axes));
    return rotation.concat(translationFor(scene, rotation));
  });
}

/** The least rotation that takes the optical axis to the ray of an ideal point. */
function rotationToward(x: number, y: number): Matrix3 {
  const radius = Math.hypot(x, y);
  return rotationMatrix(scaled([-y, x, 0], radius === 0 ? 0 : Math.atan(radius) / radius));
}

/** The homography from the plane, in its own axes about its centroid, to the ideal points. */
function homographyOf(
  scope: Scope,
  { values, count }: Scene,
  { centroid, axes, spreads }: Shape,
): Matrix3 | null {
  const pairs = scope.temporary([4, count], CV_64F);
  const rows = pairs.data;
  const centre = [0, 0];
  for (let k = 0; k < 2; k++) {
    for (let i = 0; i < count; i++) {
      let along = 0;
      for (let c = 0; c < 3; c++) along += axes[3 * k + c] * (values[c * count + i] - centroid[c]);
      rows[k * count + i] = along / spreads[k];
      centre[k] += values[(IDEAL + k) * count + i] / count;
    }
  }
  const offset = (i: number) => values[IDEAL * count + i] - centre[i < count ? 0 : 1];
  let spread = 0;
  for (let i = 0; i < 2 * count; i++) spread += Math.abs(offset(i)) / (2 * count);
  for (let i = 0; i < 2 * count; i++) rows[2 * count + i] = offset(i) / spread;

  const estimator = new HomographyEstimator(pairs);
  const start = estimator.fitAll();
  if (!start || !estimator.isDetermined(start)) return null;
  const h = count > 4 ? optimise(estimator, start, SQUARES, ROUGHLY).model : start;
  const fromPlane = [1 / spreads[0], 0, 0, 0, 1 / spreads[1], 0, 0, 0, 1];
  return product(outOfFrame({ centre, scale: 1 / spread }), product(h, fromPlane));
}

/** The least-squares t in (1, 0, −x; 0, 1, −y)(R p + t) = 0. */
function translationFor(scene: Scene, rotation: Matrix3): Vector3 {
  const { count } = scene;
  const right = [0, 0, 0];
  let [sumX, sumY, squares] = [0, 0, 0];
  for (let i = 0; i < count; i++) {
    const ray = scene.ray(i);
    const turned = applied(rotation, scene.point(i));
    const dx = ray[0] * turned[2] - turned[0];
    const dy = ray[1] * turned[2] - turned[1];
    right[0] += dx;
    right[1] += dy;
    right[2] -= ray[0] * dx + ray[1] * dy;
    sumX += ray[0];
    sumY += ray[1];
    squares += ray[0] ** 2 + ray[1] ** 2;
  }
  return applied(inverseOf([count, 0, -sumX, 0, count, -sumY, -sumX, -sumY, squares]), right);
}
