/** Transforms of the plane, as their 6 or 9 values row by row. */
import { Mat } from '@cv/core';
import { argumentError, inverseOf } from '@cv/core/internal';

export type Values = readonly number[];

export function toMat(values: Values): Mat {
  return Mat.wrap(Float64Array.from(values), [values.length / 3, 3]);
}

/** The inverse of an affine or perspective transform, which must have one. */
export function inverse(fn: string, name: string, m: Values): number[] {
  const result = m.length === 6 ? affineInverse(m) : inverseOf(m);
  if (result.every(Number.isFinite)) return result;
  throw argumentError(fn, name, 'invertible', `the singular matrix [${m.join(', ')}]`);
}

function affineInverse([a, b, x, c, d, y]: Values): number[] {
  const scale = 1 / (a * d - b * c);
  const [p, q, r, s] = [d * scale, -b * scale, -c * scale, a * scale];
  return [p, q, -p * x - q * y, r, s, -r * x - s * y];
}
