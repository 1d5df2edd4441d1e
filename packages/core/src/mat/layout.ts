import { argumentError, checkInteger } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { readSize } from '../geometry/read.js';
import type { Size } from '../geometry/types.js';
import { allocateElements, type Storage, storageOver } from './storage.js';
import { BYTES_OF_DEPTH, channelsOf, depthOf } from './types.js';

/** `[rows, cols]`, the lengths of any number of dimensions, or `{ width, height }`. */
export type Shape = readonly number[] | Readonly<Size>;

/** Where the elements of a matrix lie. A Mat has these fields too. */
export interface Placement {
  readonly storage: Storage;
  /** Bytes from the start of the storage to the first element. */
  readonly offset: number;
  readonly type: number;
  readonly shape: readonly number[];
  /** Bytes between neighbours along each dimension. */
  readonly steps: readonly number[];
}

/** A placement that has been checked, from which a Mat is made. */
export class Layout implements Placement {
  constructor(
    readonly storage: Storage,
    readonly offset: number,
    readonly type: number,
    readonly shape: readonly number[],
    readonly steps: readonly number[] = packedSteps(shape, type),
  ) {}
}

export function layoutOf({ storage, offset, type, shape, steps }: Placement): Layout {
  return new Layout(storage, offset, type, shape, steps);
}

const MAX_DIMENSIONS = 32;

/** A shape with at least two dimensions: as in OpenCV, `[n]` is a column. */
export function readShape(fn: string, shape: unknown): number[] {
  if (!Array.isArray(shape)) {
    if (typeof shape !== 'object' || shape === null || !('width' in shape)) {
      throw argumentError(fn, 'shape', '[rows, cols] or { width, height }', describe(shape));
    }
    const { width, height } = readSize(fn, 'shape', shape);
    return [height, width];
  }
  checkInteger(fn, 'the number of dimensions', shape.length, 1, MAX_DIMENSIONS);
  const lengths = Array.from(shape, (length) =>
    checkInteger(fn, 'each length of shape', length, 0),
  );
  return lengths.length === 1 ? [lengths[0], 1] : lengths;
}

export function product(shape: readonly number[]): number {
  let total = 1;
  for (let i = 0; i < shape.length; i++) total *= shape[i];
  return total || 0;
}

export function sameShape(a: readonly number[], b: readonly number[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export const pixelBytes = (type: number): number =>
  channelsOf(type) * BYTES_OF_DEPTH[depthOf(type)];

export function packedSteps(shape: readonly number[], type: number): number[] {
  const bytes = pixelBytes(type);
  if (shape.length === 2) return [shape[1] * bytes, bytes];
  return shape.map((_, i) => product(shape.slice(i + 1)) * bytes);
}

/** The layout of a new matrix. */
export function freshLayout(
  fn: string,
  shape: readonly number[],
  type: number,
  zeroed: boolean,
): Layout {
  const elements = allocateElements(fn, depthOf(type), product(shape) * channelsOf(type), zeroed);
  return new Layout(storageOver(elements), 0, type, shape);
}

/** Bytes from the first element to the end of the last. */
export function extent({ shape, steps, type }: Placement): number {
  let bytes = pixelBytes(type);
  for (let i = 0; i < shape.length; i++) {
    if (shape[i] === 0) return 0;
    bytes += (shape[i] - 1) * steps[i];
  }
  return bytes;
}

export function isPacked(placement: Placement): boolean {
  return extent(placement) === product(placement.shape) * pixelBytes(placement.type);
}

/** Whether the stretches of memory that two matrices span have a byte in common. */
export function overlaps(a: Placement, b: Placement): boolean {
  const [first, second] = [a.storage.elements, b.storage.elements];
  if (first.buffer !== second.buffer) return false;
  const gap = first.byteOffset + a.offset - (second.byteOffset + b.offset);
  return gap < extent(b) && -gap < extent(a);
}

/** Calls `visit` with the byte offset of each row of the last dimension, in order. */
export function forEachRow(
  { shape, steps, offset }: Placement,
  visit: (offset: number) => void,
): void {
  if (product(shape) === 0) return;
  const walk = (dimension: number, start: number): void => {
    if (dimension === shape.length - 1) visit(start);
    else
      for (let i = 0; i < shape[dimension]; i++) walk(dimension + 1, start + i * steps[dimension]);
  };
  walk(0, offset);
}
