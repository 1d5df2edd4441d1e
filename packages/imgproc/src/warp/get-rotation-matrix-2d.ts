import type { Mat, PointLike } from '@cv/core';
import { checkNumber, readPoint } from '@cv/core/internal';
import { toMat } from './matrices.js';

/**
 * The 2×3 CV_64F matrix that turns an image about `center` by `angle` degrees, anticlockwise on the
 * screen, and enlarges it by `scale`.
 */
export function getRotationMatrix2D(center: PointLike, angle: number, scale: number): Mat {
  const fn = 'getRotationMatrix2D';
  const { x, y } = readPoint(fn, 'center', center);
  const radians = checkNumber(fn, 'angle', angle) * (Math.PI / 180);
  checkNumber(fn, 'scale', scale);
  const cos = Math.cos(radians) * scale;
  const sin = Math.sin(radians) * scale;
  return toMat([cos, sin, (1 - cos) * x - sin * y, -sin, cos, sin * x + (1 - cos) * y]);
}
