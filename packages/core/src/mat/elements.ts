/** Reading and writing single elements. */
import { argumentError, checkInteger } from '../errors/arguments.js';
import { CvError } from '../errors/cv-error.js';
import { readScalar } from '../geometry/read.js';
import { extent, type Placement } from './layout.js';
import type { Mat } from './mat.js';
import { saturate } from './saturate.js';
import { hostElements, RELEASED } from './storage.js';
import type { TypedArray } from './types.js';

/** Throws if the matrix has been released, or its buffer transferred to another thread. */
export function requireAttached(fn: string, name: string, mat: Placement): void {
  const { elements } = mat.storage;
  if (elements.length === 0 && extent(mat) > 0) {
    const problem =
      elements === RELEASED
        ? `${name} has been released`
        : `the buffer of ${name} is detached; was it transferred?`;
    throw new CvError('BAD_STATE', `${fn}: ${problem}`);
  }
}

export function attachedElements(fn: string, mat: Mat, writes = true): TypedArray {
  requireAttached(fn, 'the matrix', mat);
  return hostElements(mat.storage, writes);
}

/** The position in the storage that the first `count` of `indices` name. */
function positionOf(fn: string, mat: Mat, indices: readonly unknown[], count: number): number {
  const { shape, steps, dims } = mat;
  if (count !== dims && count !== dims + 1) {
    throw argumentError(fn, 'the indices', `${dims} numbers and an optional channel`, `${count}`);
  }
  let bytes = mat.offset;
  for (let i = 0; i < dims; i++) {
    bytes += checkInteger(fn, 'each index', indices[i], 0, shape[i] - 1) * steps[i];
  }
  const channel =
    count > dims ? checkInteger(fn, 'channel', indices[dims], 0, mat.channels - 1) : 0;
  return bytes / mat.elemSize1() + channel;
}

export function readValue(mat: Mat, indices: readonly number[]): number {
  return attachedElements('Mat.at', mat, false)[positionOf('Mat.at', mat, indices, indices.length)];
}

export function readChannels(mat: Mat, indices: readonly number[]): number[] {
  checkInteger('Mat.pixel', 'the number of indices', indices.length, mat.dims, mat.dims);
  const start = positionOf('Mat.pixel', mat, indices, indices.length);
  return Array.from(
    attachedElements('Mat.pixel', mat, false).subarray(start, start + mat.channels),
  );
}

export function writeValue(mat: Mat, indicesAndValue: readonly unknown[]): void {
  const count = indicesAndValue.length - 1;
  const start = positionOf('Mat.set', mat, indicesAndValue, count);
  const values = readScalar(
    'Mat.set',
    'value',
    indicesAndValue[count],
    count > mat.dims ? 1 : mat.channels,
  );
  const elements = attachedElements('Mat.set', mat);
  for (let c = 0; c < values.length; c++) elements[start + c] = saturate(values[c], mat.depth);
}
