/** Copies between a matrix and a packed run of its elements in another typed array of its depth. */
import { extent, forEachRow, isPacked } from '../mat/layout.js';
import type { Mat } from '../mat/mat.js';
import type { TypedArray } from '../mat/types.js';

/** Shorter runs are copied in a loop, which costs less than making a subarray. */
const SHORT_RUN = 32;

export function copyRun(
  from: TypedArray,
  start: number,
  to: TypedArray,
  at: number,
  length: number,
): void {
  // A loop would not keep the bits of a NaN, so only narrow integers take it.
  if (length === from.length) to.set(from, at);
  else if (length > SHORT_RUN || from.BYTES_PER_ELEMENT > 2)
    to.set(from.subarray(start, start + length), at);
  else for (let i = 0; i < length; i++) to[at + i] = from[start + i];
}

function forEachRun(
  mat: Mat,
  visit: (start: number, packedStart: number, length: number) => void,
): void {
  const size = mat.elemSize1();
  if (isPacked(mat)) {
    visit(mat.offset / size, 0, extent(mat) / size);
    return;
  }
  const length = mat.shape[mat.dims - 1] * mat.channels;
  let row = 0;
  forEachRow(mat, (offset) => visit(offset / size, length * row++, length));
}

export function pack(mat: Mat, packed: TypedArray, at: number): void {
  forEachRun(mat, (start, position, length) =>
    copyRun(mat.storage.elements, start, packed, at + position, length),
  );
}

export function unpack(packed: TypedArray, at: number, mat: Mat): void {
  forEachRun(mat, (start, position, length) =>
    copyRun(packed, at + position, mat.storage.elements, start, length),
  );
}

/** Bytes in a packed row of the last dimension. */
export const rowBytes = (mat: Mat): number => mat.shape[mat.dims - 1] * mat.elemSize();
