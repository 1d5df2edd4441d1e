import { argumentError } from '@cv/core/internal';
import { inverseOf, type Matrix3 } from '../camera/matrix3.js';

/** The inverse of the homography from rays to new pixels, which the argument `name` gave. */
export function pixelsToRays(fn: string, name: string, toPixels: Matrix3): number[] {
  const inverse = inverseOf(toPixels);
  if (!inverse.every(Number.isFinite)) {
    throw argumentError(fn, name, 'invertible', `the singular matrix [${toPixels.join(', ')}]`);
  }
  return inverse;
}
