import { inputMat, requireSameShape, requireSameType } from './input.js';
import type { Mat } from './mat.js';

/** Reads an InputArray of the shape and type of `like`. */
export function inputLike(
  fn: string,
  name: string,
  value: unknown,
  likeName: string,
  like: Mat,
): Mat {
  const mat = inputMat(fn, name, value);
  requireSameShape(fn, name, mat, likeName, like);
  requireSameType(fn, name, mat, likeName, like);
  return mat;
}
