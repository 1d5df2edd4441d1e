/** Transforms of the plane, as their 6 or 9 values row by row. */
import { Mat } from '@cv/core';
import { argumentError } from '@cv/core/internal';

export type Values = readonly number[];

export function toMat(values: Values): Mat {
  return Mat.wrap(Float64Array.from(values), [values.length / 3, 3]);
}

/** The inverse of a 3×3 matrix, times its determinant. */
export function adjugate([a, b, c, d, e, f, g, h, i]: Values): number[] {
  // biome-ignore format: the rows of a matrix
  return [
    e * i - f * h, c * h - b * i, b * f - c * e,
    f * g - d * i, a * i - c * g, c * d - a * f,
    d * h - e * g, b * g - a * h, a * e - b * d,
  ];
}

/** A 3×3 matrix times a vector. */
export function apply(m: Values, [x, y, z]: Values): number[] {
  return [0, 3, 6].map((row) => m[row] * x + m[row + 1] * y + m[row + 2] * z);
}

/** The product of two 3×3 matrices. */
export function product(a: Values, b: Values): number[] {
  return a.map((_, i) => {
    const [row, col] = [i - (i % 3), i % 3];
    return a[row] * b[col] + a[row + 1] * b[col + 3] + a[row + 2] * b[col + 6];
  });
}

/** The inverse of an affine or perspective transform, which must have one. */
export function inverse(fn: string, name: string, m: Values): number[] {
  const result = m.length === 6 ? affineInverse(m) : fullInverse(m);
  if (result.every(Number.isFinite)) return result;
  throw argumentError(fn, name, 'invertible', `the singular matrix [${m.join(', ')}]`);
}

function affineInverse([a, b, x, c, d, y]: Values): number[] {
  const scale = 1 / (a * d - b * c);
  const [p, q, r, s] = [d * scale, -b * scale, -c * scale, a * scale];
  return [p, q, -p * x - q * y, r, s, -r * x - s * y];
}

function fullInverse(m: Values): number[] {
  const cofactors = adjugate(m);
  const scale = 1 / (m[0] * cofactors[0] + m[1] * cofactors[3] + m[2] * cofactors[6]);
  return cofactors.map((value) => value * scale);
}
