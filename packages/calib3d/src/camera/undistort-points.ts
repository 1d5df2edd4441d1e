import { CV_64FC2, type InputArray, type Mat } from '@cv/core';
import { allocate, checkOptions, inputMat, inputMatrix, makeType } from '@cv/core/internal';
import { isAbsent, readNewCameraMatrix, readPointSet, readRotation } from './arguments.js';
import { type Camera, readCamera } from './camera.js';
import { unprojectPointsKernel } from './kernels.js';
import { IDENTITY, type Matrix3, product } from './matrix3.js';

/** The options of {@link undistortPoints}. */
export interface UndistortPointsOptions {
  /** The rectifying transform, such as `R1` of `stereoRectify`. Default: none. */
  R?: InputArray | null;
  /** The new 3×3 camera matrix or 3×4 projection matrix, to get pixels. Default: none. */
  P?: InputArray | null;
}

/**
 * Removes a camera's distortion from pixels, and gives their (x / z, y / z), or pixels again if
 * there is a `P`. The result is N×1 of two channels: CV_32F if `src` is, and else CV_64F.
 *
 * It is the inverse of `projectPoints` to full precision, where OpenCV stops after five rough
 * steps. A pixel that the lens cannot reach gets the ray at the rim of what it can.
 */
export function undistortPoints(
  src: InputArray,
  cameraMatrix: InputArray,
  distCoeffs: InputArray | null,
  options: UndistortPointsOptions = {},
): Mat {
  const fn = 'undistortPoints';
  checkOptions(fn, options);
  const { points, depth } = readPointSet(fn, 'src', src, 2);
  const camera = readCamera(fn, cameraMatrix, distCoeffs);
  const P = isAbsent(fn, 'P', options.P) ? IDENTITY : readNewCameraMatrix(fn, 'P', options.P);
  const homography = product(P, readRectification(fn, options.R));
  return unproject(fn, points, camera, homography, makeType(depth, 2));
}

/** Reads `R`: nothing, a rotation vector, or any 3×3 homography between ideal points. */
export function readRectification(fn: string, value: unknown): Matrix3 {
  if (isAbsent(fn, 'R', value)) return IDENTITY;
  const mat = inputMat(fn, 'R', value);
  return mat.total() === 9 ? inputMatrix(fn, 'R', mat, 3, 3) : readRotation(fn, 'R', mat);
}

/** The ideal points of packed CV_64FC2 `pixels`, taken through `homography`. */
export function unproject(
  fn: string,
  pixels: Mat,
  camera: Camera,
  homography = IDENTITY,
  type: number = CV_64FC2,
): Mat {
  const results = allocate(fn, pixels.shape, type);
  unprojectPointsKernel.run([pixels, results, camera.intrinsics, homography]);
  return results;
}
