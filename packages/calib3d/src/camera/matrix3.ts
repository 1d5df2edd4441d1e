/** Arithmetic on 3-vectors and 3×3 matrices, row by row, where a kernel would cost more than it. */
import { Mat } from '@cv/core';
import type { Matrix3, Vector3 } from '@cv/core/internal';

export {
  applied,
  cofactorsOf,
  inverseOf,
  type Matrix3,
  product,
  transposed,
  type Vector3,
} from '@cv/core/internal';

export const IDENTITY: Matrix3 = [1, 0, 0, 0, 1, 0, 0, 0, 1];

export const dot = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export function cross(a: Vector3, b: Vector3): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export const lengthOf = (a: Vector3): number => Math.sqrt(dot(a, a));

/** A vector or a matrix times a number. */
export function scaled(values: readonly number[], factor: number): number[] {
  return values.map((value) => value * factor);
}

/** a + factor × b, of vectors or matrices. */
export function plus(a: readonly number[], b: readonly number[], factor = 1): number[] {
  return a.map((value, i) => value + factor * b[i]);
}

/** The matrix that takes b to a × b. */
export function crossMatrix(a: Vector3): number[] {
  return [0, -a[2], a[1], a[2], 0, -a[0], -a[1], a[0], 0];
}

/** The reflection in the plane at right angles to `v`. */
export function reflection(v: Vector3): number[] {
  const factor = 2 / dot(v, v);
  return IDENTITY.map((entry, i) => entry - factor * v[Math.floor(i / 3)] * v[i % 3]);
}

export function determinantOf(m: Matrix3): number {
  return dot(m, cross(m.slice(3, 6), m.slice(6)));
}

/** Values, row by row, as a matrix of doubles. */
export function toMat(values: readonly number[], rows: number): Mat {
  return Mat.wrap(Float64Array.from(values), [rows, values.length / rows]);
}
