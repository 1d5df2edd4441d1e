/** Other ways to look at the memory of a matrix. Nothing here copies. */
import { argumentError, checkInteger } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { readRange, readRect } from '../geometry/read.js';
import type { Point, Range, Size } from '../geometry/types.js';
import { isPacked, Layout, pixelBytes, product, readShape } from './layout.js';
import type { Mat } from './mat.js';
import { CV_CN_MAX, makeType } from './types.js';

export function requirePlane(fn: string, name: string, mat: Mat): void {
  if (mat.dims !== 2) throw argumentError(fn, name, 'two-dimensional', String(mat), 'BAD_SIZE');
}

/** Keeps a range of each dimension; all of it where the range is missing. */
function slice(mat: Mat, ranges: readonly (Range | undefined)[]): Layout {
  let offset = mat.offset;
  const shape = mat.shape.map((length, i) => {
    const { start, end } = ranges[i] ?? { start: 0, end: length };
    offset += start * mat.steps[i];
    return end - start;
  });
  return new Layout(mat.storage, offset, mat.type, shape, mat.steps);
}

export function sliceAxis(fn: string, mat: Mat, axis: 0 | 1, start: number, end: number): Layout {
  const range = readRange(fn, 'range', [start, end], mat.shape[axis]);
  return slice(mat, axis === 0 ? [range] : [undefined, range]);
}

export function region(mat: Mat, area: unknown): Layout {
  const fn = 'Mat.roi';
  if (Array.isArray(area) && typeof area[0] !== 'number') {
    checkInteger(fn, 'the number of ranges', area.length, mat.dims, mat.dims);
    const read = (range: unknown, i: number) =>
      range === null ? undefined : readRange(fn, `ranges[${i}]`, range, mat.shape[i]);
    return slice(mat, area.map(read));
  }
  requirePlane(fn, 'the matrix', mat);
  const { x, y, width, height } = readRect(fn, 'rect', area);
  if (x < 0 || y < 0 || x + width > mat.cols || y + height > mat.rows) {
    const accepted = `inside the matrix, which is ${mat.cols} wide and ${mat.rows} high`;
    throw argumentError(fn, 'rect', accepted, describe(area), 'BAD_SIZE');
  }
  return slice(mat, [
    { start: y, end: y + height },
    { start: x, end: x + width },
  ]);
}

export function diagonal(mat: Mat, index: number): Layout {
  requirePlane('Mat.diag', 'the matrix', mat);
  const d = checkInteger('Mat.diag', 'd', index, 1 - mat.rows, mat.cols - 1);
  const [rowStep, colStep] = mat.steps;
  const length = d >= 0 ? Math.min(mat.rows, mat.cols - d) : Math.min(mat.rows + d, mat.cols);
  const offset = mat.offset + (d >= 0 ? d * colStep : -d * rowStep);
  return new Layout(mat.storage, offset, mat.type, [length, 1], [rowStep + colStep, colStep]);
}

export function reshaped(
  mat: Mat,
  channelCount: number,
  target: number | readonly number[],
): Layout {
  const fn = 'Mat.reshape';
  const channels = checkInteger(fn, 'channels', channelCount, 0, CV_CN_MAX) || mat.channels;
  const type = makeType(mat.depth, channels);
  const values = mat.total() * mat.channels;
  const keepsRows = target === 0 || (mat.dims === 2 && target === mat.rows);
  let shape: number[];
  if (keepsRows) {
    shape = [...mat.shape.slice(0, -1), (mat.shape[mat.dims - 1] * mat.channels) / channels];
  } else if (typeof target === 'number') {
    shape = [checkInteger(fn, 'rows', target, 0), values / channels / target];
  } else {
    shape = readShape(fn, target);
  }
  if (!shape.every(Number.isInteger) || product(shape) * channels !== values) {
    const got = `${channels} channels and ${describe(target)} for ${mat}`;
    throw argumentError(fn, 'the new shape', `one that holds ${values} values`, got, 'BAD_SIZE');
  }
  if (keepsRows) {
    return new Layout(mat.storage, mat.offset, type, shape, [
      ...mat.steps.slice(0, -1),
      pixelBytes(type),
    ]);
  }
  if (!isPacked(mat)) {
    throw argumentError(
      fn,
      'the matrix',
      'continuous (clone it first)',
      `a view, ${mat}`,
      'BAD_SIZE',
    );
  }
  return new Layout(mat.storage, mat.offset, type, shape);
}

/** Where a view lies in the matrix that its storage holds, taking that to have the same step. */
export function locate(fn: string, mat: Mat): { wholeSize: Size; offset: Point } {
  requirePlane(fn, 'the matrix', mat);
  const [rowStep, colStep] = mat.steps;
  if (rowStep === 0) return { wholeSize: mat.size, offset: { x: 0, y: 0 } };
  const y = Math.floor(mat.offset / rowStep);
  const x = Math.floor((mat.offset - y * rowStep) / colStep);
  const bytes = mat.storage.elements.byteLength;
  const height = Math.max(
    Math.floor((bytes - (x + mat.cols) * colStep) / rowStep) + 1,
    y + mat.rows,
  );
  const lastRow = Math.min(bytes - (height - 1) * rowStep, rowStep);
  const width = Math.max(Math.floor(lastRow / colStep), x + mat.cols);
  return { wholeSize: { width, height }, offset: { x, y } };
}

export function adjusted(
  mat: Mat,
  top: number,
  bottom: number,
  left: number,
  right: number,
): Layout {
  const fn = 'Mat.adjustROI';
  const { wholeSize, offset } = locate(fn, mat);
  const move = (start: number, length: number, before: number, after: number, whole: number) => {
    const clamp = (edge: number) => Math.min(Math.max(edge, 0), whole);
    const first = clamp(start - checkInteger(fn, 'each margin', before));
    const last = clamp(start + length + checkInteger(fn, 'each margin', after));
    return [Math.min(first, last) - start, Math.abs(last - first)];
  };
  const [down, rows] = move(offset.y, mat.rows, top, bottom, wholeSize.height);
  const [across, cols] = move(offset.x, mat.cols, left, right, wholeSize.width);
  const start = mat.offset + down * mat.steps[0] + across * mat.steps[1];
  return new Layout(mat.storage, start, mat.type, [rows, cols], mat.steps);
}

/** The number of `width`-value vectors that the matrix lists, or -1 if it is no such list. */
export function vectorCount({ shape, channels }: Mat, width: number): number {
  const isLine = shape[0] === 1 || shape[1] === 1;
  if (shape.length === 2 && isLine && channels === width) return shape[0] * shape[1];
  if (channels !== 1 || shape.at(-1) !== width) return -1;
  if (shape.length === 2) return shape[0];
  return shape.length === 3 && isLine ? shape[0] * shape[1] : -1;
}
