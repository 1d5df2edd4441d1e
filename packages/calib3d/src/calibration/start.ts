/** Where the calibration of one camera starts from. */
import type { Size } from '@cv/core';
import { valuesOf } from '@cv/core/internal';
import { type Camera, cameraOf, coefficientsOf, matrixOf } from '../camera/camera.js';
import { toMat } from '../camera/matrix3.js';
import { rotationMatrix } from '../camera/rotation.js';
import { solvePnP } from '../pose/index.js';
import type { Setup } from './bundle.js';
import { CALIB_FIX_ASPECT_RATIO } from './flags.js';
import { homographyOf, pinholeFrom, poseFrom, withAspectRatio } from './planes.js';
import type { Pose } from './poses.js';
import type { Settings } from './settings.js';
import { withinModel } from './unknowns.js';
import { unusableView, type View } from './views.js';

/** The pose of the pattern in each view of a known camera. */
export function posesSeenBy(fn: string, camera: Camera, views: readonly View[]): Pose[] {
  const [matrix, coefficients] = [toMat(matrixOf(camera.intrinsics), 3), coefficientsOf(camera)];
  return views.map((view) => {
    const { rvec, tvec } = solvePnP(view.objectPoints, view.imagePoints, matrix, coefficients);
    if (!rvec || !tvec) throw unusableView(fn, view);
    return { rotation: rotationMatrix(valuesOf(rvec)), shift: valuesOf(tvec) };
  });
}

/** A camera without distortion, and its poses, from views of a flat pattern alone. */
export function startFromPlanes(
  views: readonly View[],
  size: Size,
  aspectRatio: number,
  { fn, flags }: Settings,
): Setup {
  const homographies = views.map((view) => homographyOf(fn, view));
  const estimate = pinholeFrom(homographies, size) ?? [
    size.width,
    size.width,
    (size.width - 1) / 2,
    (size.height - 1) / 2,
  ];
  const pinhole =
    flags & CALIB_FIX_ASPECT_RATIO ? withAspectRatio(estimate, aspectRatio) : estimate;
  const poses = views.map((view, i) => {
    const pose = poseFrom(homographies[i], pinhole, view);
    if (!pose) throw unusableView(fn, view);
    return pose;
  });
  return { cameras: [withinModel(cameraOf(matrixOf(pinhole), []), flags)], poses };
}
