import type { InputArray, Mat } from '@cv/core';
import { inputMat, inputMatrix } from '@cv/core/internal';
import { type Matrix3, product, transposed } from '../camera/matrix3.js';
import { matLike } from './results.js';

/** What {@link RQDecomp3x3} returns. The matrices are 3×3: CV_32F if `src` is, and else CV_64F. */
export interface RQDecomposition {
  /** The angles of `Qx`, `Qy` and `Qz`, in degrees. */
  eulerAngles: [number, number, number];
  /** Upper triangular. The first two entries of its diagonal are not negative. */
  R: Mat;
  /** The rotation (Qx Qy Qz)ᵀ. */
  Q: Mat;
  Qx: Mat;
  Qy: Mat;
  Qz: Mat;
}

/** Splits a 3×3 matrix into R Q, an upper triangle times a rotation, by three Givens rotations. */
export function RQDecomp3x3(src: InputArray): RQDecomposition {
  const fn = 'RQDecomp3x3';
  const mat = inputMat(fn, 'src', src);
  const m = inputMatrix(fn, 'src', mat, 3, 3);

  // Each turn clears one entry below the diagonal.
  const x = Math.atan2(m[7], m[8] + 0);
  const afterX = product(m, turn(0, x));
  let y = Math.atan2(-afterX[6], afterX[8] + 0);
  const afterY = product(afterX, turn(1, y));
  let z = Math.atan2(afterY[3], afterY[4] + 0);
  if (product(afterY, turn(2, z))[0] < 0) {
    // A half turn about y moves the sign of the determinant to the last entry.
    y += y > 0 ? -Math.PI : Math.PI;
    z = -z;
  }

  const turns = [x, y, z].map((angle, axis) => turn(axis, angle));
  const whole = turns.reduce((first, second) => product(first, second));
  const triangle = product(m, whole).map((value, i) => (i % 3 < Math.floor(i / 3) ? 0 : value));
  const [R, Q, Qx, Qy, Qz] = [triangle, transposed(whole), ...turns].map((values) =>
    matLike(mat, values, 3),
  );
  const degrees = (angle: number) => (angle * 180) / Math.PI + 0;
  return { eulerAngles: [degrees(x), degrees(y), degrees(z)], R, Q, Qx, Qy, Qz };
}

/** The transpose of the rotation by `angle` about an axis. */
function turn(axis: number, angle: number): Matrix3 {
  const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
  const m = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  m[4 * axis] = 1;
  m[4 * i] = m[4 * j] = Math.cos(angle);
  m[3 * i + j] = Math.sin(angle);
  m[3 * j + i] = -Math.sin(angle);
  return m;
}
