import { argumentError } from '../errors/arguments.js';
import { either } from '../errors/describe.js';
import type { Point } from '../geometry/types.js';
import { requireAttached } from './elements.js';
import { layoutOfData } from './input-layout.js';
import { forEachRow, sameShape } from './layout.js';
import { Mat } from './mat.js';
import { hostElements } from './storage.js';
import { CV_8U } from './type-names.js';
import { type Depth, depthName, type TypedArray } from './types.js';
import { requirePlane } from './views.js';

/** The pixels of a canvas, which become a CV_8UC4 matrix in their own order, RGBA. */
export interface ImageDataLike {
  readonly data: Uint8ClampedArray | Uint8Array;
  readonly width: number;
  readonly height: number;
}

/** Numbers or points, in lists nested to any depth. */
export type ArrayData = readonly (number | Readonly<Point> | TypedArray | ArrayData)[];

/**
 * Whatever can stand for a matrix.
 *
 * | value | matrix |
 * | --- | --- |
 * | Mat, UMat | itself |
 * | MatExpr | its value |
 * | typed array | a column of its depth, sharing its memory |
 * | `number[]`, `number[][]` | a column, or rows, of CV_64F |
 * | `number[][][]` | rows of pixels of CV_64F |
 * | list of points | N×1 of CV_64FC2 or CV_64FC3 |
 * | ImageData | CV_8UC4 in RGBA order, sharing its memory |
 */
export type InputArray =
  Mat | { eval(): Mat } | TypedArray | Uint8ClampedArray | ArrayData | ImageDataLike;

/** The matrix that an {@link InputArray} stands for. It copies only plain lists. */
export function asMat(value: InputArray): Mat {
  return inputMat('asMat', 'value', value);
}

/** Reads an InputArray of any shape. Plain lists take `listType`, if given, in place of CV_64F. */
export function inputMat(fn: string, name: string, value: unknown, listType?: number): Mat {
  if (value instanceof Mat) {
    requireAttached(fn, name, value);
    return value;
  }
  const evaluate = (value as { eval?: unknown } | null | undefined)?.eval;
  if (typeof evaluate === 'function') return inputMat(fn, name, evaluate.call(value));
  return new Mat(layoutOfData(fn, name, value, listType));
}

/** The types that an operation accepts. Whichever list is left out admits all. */
export interface AcceptedTypes {
  readonly depths?: readonly Depth[];
  readonly channels?: readonly number[];
}

export function requireType(
  fn: string,
  name: string,
  mat: Mat,
  { depths, channels }: AcceptedTypes,
): void {
  if (depths && !depths.includes(mat.depth)) {
    throw argumentError(
      fn,
      name,
      `of depth ${either(depths.map(depthName))}`,
      String(mat),
      'BAD_TYPE',
    );
  }
  if (channels && !channels.includes(mat.channels)) {
    const accepted = `of ${either(channels)} channel${channels.at(-1) === 1 ? '' : 's'}`;
    throw argumentError(fn, name, accepted, String(mat), 'BAD_TYPE');
  }
}

/** Reads an InputArray that has two dimensions and is not empty. */
export function inputImage(
  fn: string,
  name: string,
  value: unknown,
  accepted?: AcceptedTypes,
): Mat {
  const image = inputMat(fn, name, value);
  requirePlane(fn, name, image);
  if (image.empty()) throw argumentError(fn, name, 'non-empty', String(image), 'BAD_SIZE');
  if (accepted) requireType(fn, name, image, accepted);
  return image;
}

export function requireSameShape(
  fn: string,
  name: string,
  mat: Mat,
  likeName: string,
  like: Mat,
): void {
  if (sameShape(mat.shape, like.shape)) return;
  const accepted = `${like.shape.join('×')}, like ${likeName}`;
  throw argumentError(fn, name, accepted, String(mat), 'BAD_SIZE');
}

export function requireSameType(
  fn: string,
  name: string,
  mat: Mat,
  likeName: string,
  like: Mat,
): void {
  if (mat.type === like.type) return;
  throw argumentError(fn, name, `of the type of ${likeName} (${like})`, String(mat), 'BAD_TYPE');
}

export const ONE_BYTE: AcceptedTypes = { depths: [CV_8U], channels: [1] };

/** Reads an optional mask, a byte for each element of `image`. Null if it is absent or empty. */
export function inputMask(fn: string, value: unknown, image: Mat): Mat | null {
  if (value === undefined || value === null) return null;
  const mask = inputMat(fn, 'mask', value, CV_8U);
  if (mask.empty()) return null;
  requireType(fn, 'mask', mask, ONE_BYTE);
  requireSameShape(fn, 'mask', mask, 'the matrix that it masks', image);
  return mask;
}

/** Every value of a small matrix, row by row. */
export function valuesOf(mat: Mat): number[] {
  const elements = hostElements(mat.storage, false);
  const length = mat.shape[mat.dims - 1] * mat.channels;
  const values: number[] = [];
  forEachRow(mat, (offset) => {
    const start = offset / mat.elemSize1();
    for (let i = 0; i < length; i++) values.push(elements[start + i]);
  });
  return values;
}

/** Reads a small matrix of finite numbers and a fixed shape, such as a transform, row by row. */
export function inputMatrix(
  fn: string,
  name: string,
  value: unknown,
  rows: number,
  cols: number,
): number[] {
  const mat = inputMat(fn, name, value);
  if (mat.rows !== rows || mat.cols !== cols || mat.channels !== 1) {
    throw argumentError(fn, name, `a ${rows}×${cols} matrix`, String(mat), 'BAD_SIZE');
  }
  const values = valuesOf(mat);
  const bad = values.find((item) => !Number.isFinite(item));
  if (bad !== undefined) throw argumentError(fn, `each value of ${name}`, 'finite', String(bad));
  return values;
}
