/** Device matrices that are made, or reused, for a purpose. */
import {
  argumentError,
  checkInteger,
  checkOptions,
  checkType,
  describe,
  layoutOf,
  RELEASED,
} from '@cv/core/internal';
import { GpuMat } from './gpu-mat.js';

/** The options of {@link createContinuous} and {@link ensureSizeIsEnough}. */
export interface BufferOptions {
  /** The matrix to change and return. Default: a new one. */
  arr?: GpuMat | null;
}

function readBuffer(
  fn: string,
  rows: number,
  cols: number,
  type: number,
  options: BufferOptions,
): GpuMat {
  checkInteger(fn, 'rows', rows, 0);
  checkInteger(fn, 'cols', cols, 0);
  checkType(fn, 'type', type);
  checkOptions(fn, options);
  const arr = options.arr ?? new GpuMat();
  if (!(arr instanceof GpuMat)) throw argumentError(fn, 'arr', 'a GpuMat', describe(arr));
  return arr;
}

/** A matrix of zeros whose rows have no gaps on the device, so that reshaping it moves nothing. */
export function createContinuous(
  rows: number,
  cols: number,
  type: number,
  options: BufferOptions = {},
): GpuMat {
  const arr = readBuffer('createContinuous', rows, cols, type, options);
  // A single row has no pitch.
  const row = new GpuMat([1, rows * cols], type);
  return arr.adopt(layoutOf(row.reshape(0, [rows, cols])));
}

/** Gives `arr` this shape and type. It takes new memory only if what it has is too small. */
export function ensureSizeIsEnough(
  rows: number,
  cols: number,
  type: number,
  options: BufferOptions = {},
): GpuMat {
  const arr = readBuffer('ensureSizeIsEnough', rows, cols, type, options);
  if (
    arr.type === type &&
    arr.dims === 2 &&
    arr.offset === 0 &&
    arr.storage.elements !== RELEASED
  ) {
    const { width, height } = arr.locateROI().wholeSize;
    if (rows <= height && cols <= width)
      return arr.adjustROI(0, rows - arr.rows, 0, cols - arr.cols);
  }
  return arr.adopt(layoutOf(new GpuMat([rows, cols], type)));
}
