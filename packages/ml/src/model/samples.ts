/** Reads the matrices that models take. Inside, samples are packed rows of floats; NaN is missing. */
import { CV_8S, CV_8U, CV_32F, CV_64F, CvError, Mat, transpose } from '@cv/core';
import {
  allocate,
  argumentError,
  checkFlag,
  describe,
  inputImage,
  inputMat,
  requireSameShape,
} from '@cv/core/internal';
import { COL_SAMPLE, ROW_SAMPLE } from './flags.js';

/** `mat` as a packed host matrix of `depth`, which is `mat` itself if it is one already. */
export function packedAs(mat: Mat, depth: number): Mat {
  const host = mat.getMat();
  if (host.depth !== depth) return host.convertTo(depth);
  return host.isContinuous() ? host : host.clone();
}

/** A copy of `samples` with NaN wherever `missing` is not zero. */
function withMissing(fn: string, samples: Mat, missing: Mat): Mat {
  requireSameShape(fn, 'missing', missing, 'samples', samples);
  const marks = missing.isContinuous() ? missing.data : missing.clone().data;
  const marked = samples.clone();
  const values = marked.data;
  for (let i = 0; i < marks.length; i++) if (marks[i] !== 0) values[i] = Number.NaN;
  return marked;
}

/** Reads samples in either layout. The channels of a list of points count as variables. */
export function inputSamples(fn: string, value: unknown, layout: unknown, missing?: unknown): Mat {
  const byColumn = checkFlag(fn, 'layout', layout, { ROW_SAMPLE, COL_SAMPLE }) === COL_SAMPLE;
  let samples = packedAs(inputImage(fn, 'samples', value), CV_32F).reshape(1);
  if (missing !== undefined && missing !== null) {
    const mask = inputMat(fn, 'missing', missing, CV_8U);
    if (!mask.empty()) samples = withMissing(fn, samples, mask.reshape(1));
  }
  return byColumn ? transpose(samples) : samples;
}

/** Whether `value` is one sample, as a flat list of numbers or a typed array. */
export function isPlainSample(value: unknown): boolean {
  return ArrayBuffer.isView(value) || (Array.isArray(value) && typeof value[0] === 'number');
}

/** Reads one row or one column of numbers, of which there must be `count` if that is given. */
export function inputVector(
  fn: string,
  name: string,
  value: unknown,
  count?: number,
): Float64Array {
  const mat = inputImage(fn, name, value, { channels: [1] });
  if ((mat.rows > 1 && mat.cols > 1) || mat.total() !== (count ?? mat.total())) {
    const accepted = `one row or column${count === undefined ? '' : ` of ${count} values`}`;
    throw argumentError(fn, name, accepted, String(mat), 'BAD_SIZE');
  }
  return mat.getMat().convertTo(CV_64F).data as Float64Array;
}

/**
 * Reads a choice among `count` things: a list of indices, or a mask of bytes or booleans. Undefined
 * if there is none, which stands for all of them.
 */
export function inputSelection(
  fn: string,
  name: string,
  value: unknown,
  count: number,
): Int32Array | undefined {
  if (value === undefined || value === null) return undefined;
  const isBooleans = Array.isArray(value) && typeof value[0] === 'boolean';
  const mat = inputMat(fn, name, isBooleans ? Uint8Array.from(value, Number) : value);
  if (mat.empty() && value instanceof Mat) return undefined;
  if (mat.depth === CV_8U || mat.depth === CV_8S) {
    const mask = inputVector(fn, `the mask ${name}`, mat, count);
    const chosen = indicesUpTo(count).filter((index) => mask[index] !== 0);
    if (chosen.length > 0) return chosen;
    throw argumentError(fn, name, 'a mask that selects something', 'only zeros');
  }
  const indices = inputVector(fn, name, mat);
  const bad = indices.find((index) => !Number.isInteger(index) || index < 0 || index >= count);
  if (bad === undefined) return Int32Array.from(indices);
  throw argumentError(fn, `each index of ${name}`, `from 0 to ${count - 1}`, describe(bad));
}

/** 0, 1, …, `count` − 1. */
export function indicesUpTo(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let i = 0; i < count; i++) indices[i] = i;
  return indices;
}

/** Some rows and columns of a packed matrix, which is not copied if both are left out. */
export function gather(fn: string, mat: Mat, rows?: Int32Array, columns?: Int32Array): Mat {
  if (!rows && !columns) return mat;
  const picked = columns ?? indicesUpTo(mat.cols);
  const result = allocate(fn, [rows?.length ?? mat.rows, picked.length], mat.type);
  const [from, to] = [mat.data, result.data];
  for (let row = 0, next = 0; row < result.rows; row++) {
    const start = (rows ? rows[row] : row) * mat.cols;
    for (let i = 0; i < picked.length; i++) to[next++] = from[start + picked[i]];
  }
  return result;
}

/** Refuses missing and infinite values. `rows` and `columns` say where they were gathered from. */
export function requireComplete(
  fn: string,
  samples: Mat,
  rows?: Int32Array,
  columns?: Int32Array,
): void {
  const values = samples.data;
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i])) continue;
    const [row, column] = [Math.floor(i / samples.cols), i % samples.cols];
    const place = `variable ${columns?.[column] ?? column} of sample ${rows?.[row] ?? row}`;
    const fault = Number.isNaN(values[i]) ? 'missing' : 'infinite';
    throw new CvError('BAD_ARGUMENT', `${fn}: ${place} is ${fault}, which only trees accept`);
  }
}
