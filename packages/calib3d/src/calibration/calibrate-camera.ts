import type { InputArray, Mat, SizeLike } from '@cv/core';
import { argumentError, readSize } from '@cv/core/internal';
import { coefficientsOf, matrixOf, readCamera } from '../camera/camera.js';
import { toMat } from '../camera/matrix3.js';
import { rotationVector } from '../camera/rotation.js';
import { adjust } from './adjust.js';
import type { Setup } from './bundle.js';
import { CALIB_FIX_INTRINSIC, CALIB_USE_INTRINSIC_GUESS } from './flags.js';
import { type CalibrationOptions, readAspectRatio, readSettings } from './settings.js';
import { posesSeenBy, startFromPlanes } from './start.js';
import { withinModel } from './unknowns.js';
import { readViews } from './views.js';

/** The options of {@link calibrateCamera}. By default there are no flags. */
export interface CalibrateCameraOptions extends CalibrationOptions {
  /** The guess for `CALIB_USE_INTRINSIC_GUESS`, or the ratio for `CALIB_FIX_ASPECT_RATIO`. */
  cameraMatrix?: InputArray | null;
  /** The guess for `CALIB_USE_INTRINSIC_GUESS`. Default: no distortion. */
  distCoeffs?: InputArray | null;
}

/** What {@link calibrateCamera} returns. The matrices are new, and CV_64F. */
export interface CameraCalibration {
  /** The root mean square of the distances, in pixels, from points to their projections. */
  rms: number;
  /** 3×3: [[fx, 0, cx], [0, fy, cy], [0, 0, 1]]. */
  cameraMatrix: Mat;
  /** One row: k1, k2, p1, p2 and k3, or 12 or 14 values for the larger models. */
  distCoeffs: Mat;
  /** For each view, the 3×1 rotation vector from the pattern's frame to the camera's. */
  rvecs: Mat[];
  /** For each view, the 3×1 translation, in the units of `objectPoints`. */
  tvecs: Mat[];
}

/**
 * Finds a camera's focal lengths, principal point and distortion from views of a known pattern.
 * Each view has the pattern's 3-D points, and the pixels at which they were seen. Without a guess
 * the pattern must be flat, with a z of 0.
 *
 * It throws where the views do not determine the camera, as when none is tilted.
 */
export function calibrateCamera(
  objectPoints: readonly InputArray[],
  imagePoints: readonly InputArray[],
  imageSize: SizeLike,
  options: CalibrateCameraOptions = {},
): CameraCalibration {
  const fn = 'calibrateCamera';
  const settings = readSettings(fn, options, 0);
  const { flags } = settings;
  const views = readViews(fn, objectPoints, 'imagePoints', imagePoints);
  const size = readSize(fn, 'imageSize', imageSize, 1);
  if (flags & CALIB_FIX_INTRINSIC) {
    throw argumentError(fn, 'flags', 'those for one camera', 'CALIB_FIX_INTRINSIC');
  }

  let start: Setup;
  if (flags & CALIB_USE_INTRINSIC_GUESS) {
    const guess = withinModel(readCamera(fn, options.cameraMatrix, options.distCoeffs), flags);
    start = { cameras: [guess], poses: posesSeenBy(fn, guess, views) };
  } else {
    const aspectRatio = readAspectRatio(settings, 'cameraMatrix', options.cameraMatrix);
    start = startFromPlanes(views, size, aspectRatio, settings);
  }
  const { rms, cameras, poses } = adjust([views], start, settings);
  return {
    rms,
    cameraMatrix: toMat(matrixOf(cameras[0].intrinsics), 3),
    distCoeffs: coefficientsOf(cameras[0]),
    rvecs: poses.map(({ rotation }) => toMat(rotationVector(rotation), 3)),
    tvecs: poses.map(({ shift }) => toMat(shift, 3)),
  };
}
