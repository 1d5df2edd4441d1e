import type { InputArray, Mat, SizeLike } from '@cv/core';
import { argumentError, readSize } from '@cv/core/internal';
import { readRotation, readVector } from '../camera/arguments.js';
import { type Camera, coefficientsOf, matrixOf, readCamera } from '../camera/camera.js';
import { crossMatrix, inverseOf, product, scaled, toMat, transposed } from '../camera/matrix3.js';
import { nearestRotation } from '../camera/rotation.js';
import { adjust } from './adjust.js';
import type { Setup } from './bundle.js';
import {
  CALIB_FIX_INTRINSIC,
  CALIB_SAME_FOCAL_LENGTH,
  CALIB_USE_EXTRINSIC_GUESS,
  CALIB_USE_INTRINSIC_GUESS,
} from './flags.js';
import { type Pose, remainder } from './poses.js';
import { type CalibrationOptions, readAspectRatio, readSettings } from './settings.js';
import { posesSeenBy, startFromPlanes } from './start.js';
import { withinModel } from './unknowns.js';
import { readViews } from './views.js';

/** The options of {@link stereoCalibrate}. By default `flags` is `CALIB_FIX_INTRINSIC`. */
export interface StereoCalibrateOptions extends CalibrationOptions {
  /** The guess for `CALIB_USE_EXTRINSIC_GUESS`, as a matrix or a vector. */
  R?: InputArray | null;
  /** The guess for `CALIB_USE_EXTRINSIC_GUESS`. */
  T?: InputArray | null;
}

/** What {@link stereoCalibrate} returns. The matrices are new, and CV_64F. */
export interface RigCalibration {
  /** The root mean square of the distances, in pixels, from points to their projections. */
  rms: number;
  /** The first camera's 3×3 matrix. */
  cameraMatrix1: Mat;
  /** The first camera's distortion. */
  distCoeffs1: Mat;
  /** The second camera's 3×3 matrix. */
  cameraMatrix2: Mat;
  /** The second camera's distortion. */
  distCoeffs2: Mat;
  /** 3×3. A point p in the first camera's frame is R p + T in the second's. */
  R: Mat;
  /** 3×1, in the units of `objectPoints`. */
  T: Mat;
  /** The 3×3 essential matrix. */
  E: Mat;
  /** The 3×3 fundamental matrix, for undistorted pixels. */
  F: Mat;
}

const fn = 'stereoCalibrate';

/**
 * Finds the pose between the two cameras of a rig from views of a pattern that both saw at once.
 * By default the cameras stay as they are given. With `CALIB_USE_INTRINSIC_GUESS` they are refined,
 * and with neither flag they are found, and may be null.
 */
export function stereoCalibrate(
  objectPoints: readonly InputArray[],
  imagePoints1: readonly InputArray[],
  imagePoints2: readonly InputArray[],
  cameraMatrix1: InputArray | null,
  distCoeffs1: InputArray | null,
  cameraMatrix2: InputArray | null,
  distCoeffs2: InputArray | null,
  imageSize: SizeLike,
  options: StereoCalibrateOptions = {},
): RigCalibration {
  const settings = readSettings(fn, options, CALIB_FIX_INTRINSIC);
  const { flags } = settings;
  const views = [imagePoints1, imagePoints2].map((points, k) =>
    readViews(fn, objectPoints, `imagePoints${k + 1}`, points),
  );
  const size = readSize(fn, 'imageSize', imageSize);
  const guess =
    flags & CALIB_USE_EXTRINSIC_GUESS
      ? { rotation: readRotation(fn, 'R', options.R), shift: readVector(fn, 'T', options.T) }
      : undefined;

  const alone = (k: number, matrix: unknown, coefficients: unknown): Setup => {
    if (flags & (CALIB_FIX_INTRINSIC | CALIB_USE_INTRINSIC_GUESS)) {
      if (matrix === null) {
        const accepted = 'a 3×3 matrix, unless { flags: 0 } asks for the cameras to be found too';
        throw argumentError(fn, `cameraMatrix${k + 1}`, accepted, 'null');
      }
      const given = readCamera(fn, matrix, coefficients, `${k + 1}`);
      const camera = flags & CALIB_FIX_INTRINSIC ? given : withinModel(given, flags);
      return { cameras: [camera], poses: posesSeenBy(fn, camera, views[k]) };
    }
    const aspectRatio = readAspectRatio(settings, `cameraMatrix${k + 1}`, matrix);
    const start = startFromPlanes(
      views[k],
      readSize(fn, 'imageSize', size, 1),
      aspectRatio,
      settings,
    );
    return adjust([views[k]], start, {
      ...settings,
      stopping: { maxIterations: 50, tolerance: 1e-6 },
    });
  };
  const [first, second] = [
    alone(0, cameraMatrix1, distCoeffs1),
    alone(1, cameraMatrix2, distCoeffs2),
  ];
  const both = [...first.cameras, ...second.cameras];
  const sharesFocus = flags & CALIB_SAME_FOCAL_LENGTH && !(flags & CALIB_FIX_INTRINSIC);
  const start = {
    cameras: sharesFocus ? withMeanFocalLengths(both) : both,
    rig: guess ?? medianPose(first.poses.map((pose, i) => remainder(pose, second.poses[i]))),
    poses: first.poses,
  };
  const { rms, cameras, rig = start.rig } = adjust(views, start, settings);

  const [K1, K2] = cameras.map(({ intrinsics }) => matrixOf(intrinsics));
  const E = product(crossMatrix(rig.shift), rig.rotation);
  const F = product(transposed(inverseOf(K2)), product(E, inverseOf(K1)));
  return {
    rms,
    cameraMatrix1: toMat(K1, 3),
    distCoeffs1: coefficientsOf(cameras[0]),
    cameraMatrix2: toMat(K2, 3),
    distCoeffs2: coefficientsOf(cameras[1]),
    R: toMat(rig.rotation, 3),
    T: toMat(rig.shift, 3),
    E: toMat(E, 3),
    F: toMat(scaled(F, 1 / (F[8] || 1)), 3),
  };
}

function withMeanFocalLengths(cameras: readonly Camera[]): Camera[] {
  const focal = [0, 1].map((i) => (cameras[0].intrinsics[i] + cameras[1].intrinsics[i]) / 2);
  return cameras.map((camera) => ({
    ...camera,
    intrinsics: [...focal, ...camera.intrinsics.slice(2)],
  }));
}

function medianPose(poses: readonly Pose[]): Pose {
  const medianOf = (part: keyof Pose): number[] =>
    poses[0][part].map(
      (_, i) => poses.map((pose) => pose[part][i]).sort((a, b) => a - b)[poses.length >> 1],
    );
  return {
    rotation: nearestRotation(medianOf('rotation')) ?? poses[0].rotation,
    shift: medianOf('shift'),
  };
}
