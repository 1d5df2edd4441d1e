import type { Mat } from '@cv/core';
import type { Scope } from '@cv/core/internal';
import type { Camera } from '../camera/camera.js';
import { applied, type Matrix3, plus, scaled, type Vector3 } from '../camera/matrix3.js';
import { type Frame, medianFrame, type PointSets, pairsIn } from '../robust/pairs.js';
import { traceRaysKernel } from './kernels.js';

/** A rotation matrix, row by row, and then a translation: p ↦ R p + t. */
export type Pose = readonly number[];

export const rotationOf = (pose: Pose): Matrix3 => pose.slice(0, 9);
export const translationOf = (pose: Pose): Vector3 => pose.slice(9);

/** The pose with this rotation that takes `point` to `place`. */
export function poseThrough(rotation: Matrix3, point: Vector3, place: Vector3): Pose {
  return rotation.concat(plus(place, applied(rotation, point), -1));
}

export function placeOf(pose: Pose, point: Vector3): Vector3 {
  return plus(applied(pose, point), translationOf(pose));
}

/** Of the rows that `pose.cc` lists: the first of the pixels and of the ideal points, and their number. */
export const PIXEL = 3;
export const IDEAL = 5;
const ROWS = 11;
const AS_THEY_ARE: Frame = { centre: [0, 0], scale: 1 };

/** Points in space, normalised, and the rays on which a camera sees them. Poses are of these points. */
export class Scene {
  readonly data: Mat;
  readonly count: number;
  /** The data, for loops in TypeScript. */
  readonly values: ArrayLike<number>;
  readonly #frame: Frame;

  constructor(
    scope: Scope,
    sets: PointSets,
    readonly camera: Camera,
  ) {
    this.#frame = medianFrame(sets[0]);
    this.count = sets[0].rows;
    this.data = pairsIn(scope, sets, [this.#frame, AS_THEY_ARE], ROWS - IDEAL).rows;
    traceRaysKernel.run([this.data, camera.intrinsics]);
    this.values = this.data.data;
  }

  point(i: number): Vector3 {
    const { values, count } = this;
    return [values[i], values[count + i], values[2 * count + i]];
  }

  /** Where the ray of point `i` is at a depth of 1. */
  ray(i: number): Vector3 {
    const { values, count } = this;
    return [values[IDEAL * count + i], values[(IDEAL + 1) * count + i], 1];
  }

  isInFront(pose: Pose): boolean {
    const { values, count } = this;
    for (let i = 0; i < count; i++) {
      const depth =
        pose[6] * values[i] + pose[7] * values[count + i] + pose[8] * values[2 * count + i];
      if (!(depth + pose[11] > 0)) return false;
    }
    return true;
  }

  /** Turns a pose of the caller's points into one of these. */
  normalised(pose: Pose): Pose {
    const { centre, scale } = this.#frame;
    return rotationOf(pose).concat(scaled(placeOf(pose, centre), scale));
  }

  /** The reverse. */
  original(pose: Pose): Pose {
    const { centre, scale } = this.#frame;
    return poseThrough(rotationOf(pose), centre, scaled(translationOf(pose), 1 / scale));
  }
}
