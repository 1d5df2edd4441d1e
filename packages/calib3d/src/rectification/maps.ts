import { argumentError } from '@cv/core/internal';
import { inverseOf, type Matrix3, scaled } from '../camera/matrix3.js';

/** The inverse of the homography from rays to new pixels, which the argument `name` gave. */
export function pixelsToRays(fn: string, name: string, toPixels: Matrix3): number[] {
  const inverse = inverseOf(toPixels);
  if (!inverse.every(Number.isFinite)) {
    throw argumentError(fn, name, 'invertible', `the singular matrix [${toPixels.join(', ')}]`);
  }
  // The kernel skips its division where the last row is (0, 0, 1).
  const isAffine = inverse[6] === 0 && inverse[7] === 0;
  return isAffine ? [...scaled(inverse.slice(0, 6), 1 / inverse[8]), 0, 0, 1] : inverse;
}
