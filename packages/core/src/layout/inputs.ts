/** Readers for the operations that rearrange matrices. */
import { argumentError } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { inputMat } from '../mat/input.js';
import { overlaps } from '../mat/layout.js';
import type { Mat } from '../mat/mat.js';
import { requirePlane } from '../mat/views.js';
import type { StreamOptions } from '../stream/stream.js';

/** Reads an InputArray of two dimensions, which may be empty. */
export function inputPlane(fn: string, name: string, value: unknown): Mat {
  const mat = inputMat(fn, name, value);
  requirePlane(fn, name, mat);
  return mat;
}

/** Reads a list of at least one InputArray. */
export function inputList(fn: string, name: string, value: unknown): Mat[] {
  if (!Array.isArray(value) || value.length === 0) {
    throw argumentError(fn, name, 'a list of one or more arrays', describe(value));
  }
  return Array.from(value, (item, i) => inputMat(fn, `${name}[${i}]`, item));
}

/** `src`, or a copy if writing `targets` in several steps could change it before it is read. */
export function apartFrom(src: Mat, targets: readonly Mat[], options: StreamOptions): Mat {
  return targets.some((target) => overlaps(src, target))
    ? src.clone({ stream: options.stream })
    : src;
}
