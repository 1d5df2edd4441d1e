import { CV_64F, type InputArray, type Mat } from '@cv/core';
import { allocate, checkNumber, checkOptions, inputMat, makeType } from '@cv/core/internal';
import { readPointSet, readRotation, readVector } from './arguments.js';
import { Intrinsic, readCamera } from './camera.js';
import { projectionJacobianKernel, projectPointsKernel } from './kernels.js';
import { rotationMatrix, rotationVector, turnByVector } from './rotation.js';

/** The options of {@link projectPoints}. */
export interface ProjectPointsOptions {
  /** If above 0, fx is taken to be this times fy, in the Jacobian too. Default: 0. */
  aspectRatio?: number;
}

/** What {@link projectPoints} returns. */
export interface Projection {
  /** N×1 of two channels: CV_32F if the points are, and else CV_64F. */
  imagePoints: Mat;
  /**
   * CV_64F, with rows for the x and y of each point. The columns are the derivatives by `rvec`,
   * `tvec`, fx, fy, cx, cy and each distortion coefficient. It is computed when first read.
   */
  readonly jacobian: Mat;
}

const fn = 'projectPoints';
const POSE_COLUMNS = 6;

/**
 * The pixels at which a camera sees points in space. `rvec` (a vector or a matrix) and `tvec` take
 * the points into the camera's frame. `distCoeffs` is null or
 * (k1, k2, p1, p2[, k3[, k4, k5, k6[, s1, s2, s3, s4[, τx, τy]]]]).
 */
export function projectPoints(
  objectPoints: InputArray,
  rvec: InputArray,
  tvec: InputArray,
  cameraMatrix: InputArray,
  distCoeffs: InputArray | null,
  options: ProjectPointsOptions = {},
): Projection {
  checkOptions(fn, options);
  const { points, depth } = readPointSet(fn, 'objectPoints', objectPoints, 3);
  const vector = readRotationVector(rvec);
  const pose = [...rotationMatrix(vector), ...readVector(fn, 'tvec', tvec)];
  const camera = readCamera(fn, cameraMatrix, distCoeffs);
  const aspectRatio = checkNumber(fn, 'aspectRatio', options.aspectRatio ?? 0, 0);
  const intrinsics = [...camera.intrinsics];
  if (aspectRatio > 0) intrinsics[Intrinsic.Fx] = aspectRatio * intrinsics[Intrinsic.Fy];

  const imagePoints = allocate(fn, points.shape, makeType(depth, 2));
  projectPointsKernel.run([points, imagePoints, pose, intrinsics]);

  const differentiate = (): Mat => {
    const columns = POSE_COLUMNS + Intrinsic.K1 + camera.coefficients;
    const result = allocate(fn, [2 * points.rows, columns], CV_64F);
    projectionJacobianKernel.run([points, result, pose, turnByVector(vector), intrinsics]);
    if (aspectRatio > 0) tieFocalLengths(result, aspectRatio);
    return result;
  };
  let jacobian: Mat | undefined;
  return {
    imagePoints,
    get jacobian() {
      jacobian ??= differentiate();
      return jacobian;
    },
  };
}

/** A vector stays as it came, even past a half turn, since the derivatives are by it. */
function readRotationVector(rvec: InputArray): number[] {
  const mat = inputMat(fn, 'rvec', rvec);
  if (mat.total() * mat.channels === 3) return readVector(fn, 'rvec', mat);
  return rotationVector(readRotation(fn, 'rvec', mat));
}

function tieFocalLengths({ data, cols }: Mat, aspectRatio: number): void {
  for (let byFx = POSE_COLUMNS; byFx < data.length; byFx += cols) {
    data[byFx + 1] += aspectRatio * data[byFx];
    data[byFx] = 0;
  }
}
