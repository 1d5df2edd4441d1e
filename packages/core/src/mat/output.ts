import { argumentError, checkOptions } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import type { StreamOptions } from '../stream/stream.js';
import { requireAttached } from './elements.js';
import { freshLayout, sameShape } from './layout.js';
import { Mat } from './mat.js';
import { typeToString } from './types.js';

/** The options of every operation that gives one matrix. */
export interface OutputOptions extends StreamOptions {
  /**
   * Receives the result, which saves an allocation. It must have the result's shape and type, or be
   * empty, in which case it is allocated. It may be a view, and may overlap the input.
   */
  dst?: Mat | null;
}

/** What `output` may be told beyond the shape and type. */
export interface OutputRequest {
  /** The option's name in error messages. Default: `dst`. */
  name?: string;
  /** Whether a new matrix is cleared, for a kernel that does not write all of it. */
  zeroed?: boolean;
}

/**
 * The matrix for a result: the caller's `dst` if there is one, or else a new, uninitialised one of
 * the same class as `source`.
 */
export function output(
  fn: string,
  source: Mat,
  shape: readonly number[],
  type: number,
  dst?: Mat | null,
  request?: OutputRequest,
): Mat {
  const zeroed = request?.zeroed ?? false;
  if (dst === undefined || dst === null)
    return source.sibling(freshLayout(fn, shape, type, zeroed));
  const name = request?.name ?? 'dst';
  if (!(dst instanceof Mat)) throw argumentError(fn, name, 'a Mat', describe(dst));
  if (dst.type === type && sameShape(dst.shape, shape)) {
    requireAttached(fn, name, dst);
    return dst;
  }
  if (dst.empty()) return dst.adopt(freshLayout(fn, shape, type, zeroed));
  const accepted = `empty or ${shape.join('×')} ${typeToString(type)}`;
  throw argumentError(fn, name, accepted, String(dst), dst.type === type ? 'BAD_SIZE' : 'BAD_TYPE');
}

/** The matrix for a result with the shape of `source` and, unless `type` is given, its type. */
export function outputLike(
  fn: string,
  source: Mat,
  options: OutputOptions,
  type = source.type,
): Mat {
  checkOptions(fn, options);
  return output(fn, source, source.shape, type, options.dst);
}

/** Refuses one matrix, or two views that start at the same element, for two results. */
export function requireApart(
  fn: string,
  name: string,
  mat: Mat,
  otherName: string,
  other: Mat,
): void {
  if (mat.storage !== other.storage || mat.offset !== other.offset || mat.empty()) return;
  throw argumentError(fn, name, `another matrix than ${otherName}`, 'the same one');
}

/** A new, uninitialised Mat on the host. */
export function allocate(fn: string, shape: readonly number[], type: number): Mat {
  return new Mat(freshLayout(fn, shape, type, false));
}
