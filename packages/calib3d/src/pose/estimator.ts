import type { Mat } from '@cv/core';
import { product, reflection } from '../camera/matrix3.js';
import { rotationMatrix } from '../camera/rotation.js';
import type { Estimator, Loss, ModelKind } from '../robust/estimator.js';
import { equationsOf, type NormalEquations } from '../robust/normal-equations.js';
import { poseErrorsKernel, poseMomentsKernel, poseScoresKernel } from './kernels.js';
import { threePointPoses } from './p3p.js';
import { type Pose, placeOf, poseThrough, rotationOf, type Scene } from './scene.js';
import { isFlat, type Shape, shapeOf } from './shape.js';

const POSE: ModelKind = {
  size: 12,
  sampleSize: 3,
  scores: poseScoresKernel,
  errors: poseErrorsKernel,
};

/** Points no thicker than this share of their width may look alike in two poses. */
export const NEARLY_FLAT = 0.25;

/** Fits poses by the error in pixels. */
export class PoseEstimator implements Estimator {
  readonly kind = POSE;
  readonly data: Mat;

  constructor(private readonly scene: Scene) {
    this.data = scene.data;
  }

  fitSample(sample: readonly number[], poses: Pose[]): void {
    threePointPoses(this.scene, sample, poses);
  }

  normalEquations(pose: Pose, { limit, scale }: Loss): NormalEquations {
    const { intrinsics } = this.scene.camera;
    return equationsOf(poseMomentsKernel.run([this.data, pose, intrinsics, limit, scale]), 6);
  }

  /** A step is a turn after the rotation, and a shift. */
  subtract(pose: Pose, step: readonly number[]): Pose {
    const result = product(rotationMatrix([-step[0], -step[1], -step[2]]), pose);
    result.push(pose[9] - step[3], pose[10] - step[4], pose[11] - step[5]);
    return result;
  }

  rivals(pose: Pose, inliers: Uint8Array): Pose[] {
    const shape = shapeOf(this.scene, indicesOf(inliers));
    return shape && isFlat(shape, NEARLY_FLAT) ? [tiltedAway(pose, shape)] : [];
  }
}

/** The indices of the entries that are 1. */
export function indicesOf(mask: Uint8Array): Int32Array {
  let count = 0;
  for (let i = 0; i < mask.length; i++) count += mask[i];
  const indices = new Int32Array(count);
  for (let i = 0, at = 0; at < count; i++) {
    indices[at] = i;
    at += mask[i];
  }
  return indices;
}

/** From afar, a plane looks the same when it leans the other way from the line of sight. */
function tiltedAway(pose: Pose, { centroid, axes }: Shape): Pose {
  const place = placeOf(pose, centroid);
  const rotation = product(reflection(place), product(rotationOf(pose), reflection(axes.slice(6))));
  return poseThrough(rotation, centroid, place);
}
