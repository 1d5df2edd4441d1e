import type { InputArray, Mat } from '@cv/core';
import { argumentError, inputMat, inputMatrix } from '@cv/core/internal';
import { determinantOf, scaled, toMat } from '../camera/matrix3.js';
import { matLike } from './results.js';
import { RQDecomp3x3 } from './rq-decomp-3x3.js';

/** What {@link decomposeProjectionMatrix} returns: CV_32F if the matrix is, and else CV_64F. */
export interface ProjectionParts {
  /** Upper triangular, at the scale of the projection matrix: divide it by its last entry. */
  cameraMatrix: Mat;
  rotMatrix: Mat;
  /** 4×1: the camera's position, as a homogeneous point of unit length. It is not `tvec`. */
  transVect: Mat;
  rotMatrixX: Mat;
  rotMatrixY: Mat;
  rotMatrixZ: Mat;
  /** 3×1 CV_64F: the angles of those three, in degrees. */
  eulerAngles: Mat;
}

/** Splits a 3×4 projection matrix into K R [I | −C]: a camera matrix, a rotation and a position. */
export function decomposeProjectionMatrix(projMatrix: InputArray): ProjectionParts {
  const fn = 'decomposeProjectionMatrix';
  const mat = inputMat(fn, 'projMatrix', projMatrix);
  const p = inputMatrix(fn, 'projMatrix', mat, 3, 4);
  // The position is the one point that projects to nothing, so it is made of the cofactors.
  const without = (column: number) => p.filter((_, i) => i % 4 !== column);
  const position = [0, 1, 2, 3].map(
    (column) => (column % 2 ? 1 : -1) * determinantOf(without(column)),
  );
  const length = Math.hypot(...position);
  if (length === 0) throw argumentError(fn, 'projMatrix', 'of rank 3', `[${p.join(', ')}]`);
  const { eulerAngles, R, Q, Qx, Qy, Qz } = RQDecomp3x3(mat.colRange(0, 3));
  return {
    cameraMatrix: R,
    rotMatrix: Q,
    transVect: matLike(mat, scaled(position, (position[3] < 0 ? -1 : 1) / length), 4),
    rotMatrixX: Qx,
    rotMatrixY: Qy,
    rotMatrixZ: Qz,
    eulerAngles: toMat(eulerAngles, 3),
  };
}
