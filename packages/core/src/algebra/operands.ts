/** Reads the matrices that linear algebra works on. */
import { argumentError } from '../errors/arguments.js';
import { type AcceptedTypes, inputImage, inputMat, requireSameType } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { CV_32F, CV_64F } from '../mat/type-names.js';
import { requirePlane } from '../mat/views.js';

export const ONE_CHANNEL: AcceptedTypes = { channels: [1] };
export const REAL: AcceptedTypes = { depths: [CV_32F, CV_64F], channels: [1] };
export const REAL_OR_COMPLEX: AcceptedTypes = { depths: [CV_32F, CV_64F], channels: [1, 2] };

export function inputSquare(fn: string, name: string, value: unknown, accepted = REAL): Mat {
  const mat = inputImage(fn, name, value, accepted);
  if (mat.rows !== mat.cols) throw argumentError(fn, name, 'square', String(mat), 'BAD_SIZE');
  return mat;
}

/** A matrix of the type of `like`, which a plain list takes on. */
export function inputOfSameType(
  fn: string,
  name: string,
  value: unknown,
  likeName: string,
  like: Mat,
): Mat {
  const mat = inputMat(fn, name, value, like.type);
  requirePlane(fn, name, mat);
  requireSameType(fn, name, mat, likeName, like);
  return mat;
}

/** The right-hand sides of a system whose matrix has the rows and the type of `like`. */
export function inputSides(
  fn: string,
  name: string,
  value: unknown,
  likeName: string,
  like: Mat,
): Mat {
  const sides = inputOfSameType(fn, name, value, likeName, like);
  if (sides.rows === like.rows && sides.cols > 0) return sides;
  const accepted = `non-empty and ${like.rows} high, like ${likeName}`;
  throw argumentError(fn, name, accepted, String(sides), 'BAD_SIZE');
}

/** `mat` itself if it has this depth, and otherwise a converted copy. */
export function inDepth(mat: Mat, depth: number): Mat {
  return mat.depth === depth ? mat : mat.convertTo(depth);
}

/** A matrix of one channel that may be left out. Null if it is absent or empty. */
export function inputOptional(fn: string, name: string, value: unknown): Mat | null {
  if (value === undefined || value === null) return null;
  const mat = inputMat(fn, name, value);
  return mat.empty() ? null : inputImage(fn, name, mat, ONE_CHANNEL);
}
