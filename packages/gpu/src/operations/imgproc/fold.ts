/** The sum, the least or the greatest of the values under a window. */
import type { Depth, Mat } from '@cv/core';
import { makeType } from '@cv/core/internal';
import type { Gpu } from '../../dispatch/device-kernel.js';
import { eachValue } from '../../dispatch/grid.js';
import { floatFor, typeOf } from '../../programs/types.js';
import { fitsHalo, WIDE_GROUP, type Window } from './window.js';

export interface Fold {
  readonly operation: 'kSum' | 'kLeast' | 'kGreatest';
  /** The depth of the partial results. */
  readonly depth: Depth;
  /** The channels of a constant border. Default: zeros. */
  readonly outside?: readonly number[];
  /** Divides each result, a whole number, with halves rounded up. */
  readonly divisor?: number;
  /** Multiplies each result, if there is no divisor. */
  readonly factor?: number;
}

/** Up to this side, reading every value costs less than another launch. */
const MAX_DIRECT = 32;

function macrosFor(src: Mat, dst: Mat, fold: Fold) {
  const WORK = typeOf(fold);
  const REAL = WORK === 'i32' ? 'f32' : floatFor(fold);
  return { FOLD: fold.operation, SRC: typeOf(src), WORK, REAL, DST: typeOf(dst) };
}

const argumentsOf = ({ outside = [], divisor = 0, factor = 1 }: Fold) => ({
  outside,
  divisor,
  factor,
});

/** The same fold, for results that are still to be folded further. */
const partial = (fold: Fold): Fold => ({ ...fold, divisor: 0, factor: 1 });

/** `dst` may be smaller than `src`. The time for each value grows as the root of the sides. */
export function foldRectangles(gpu: Gpu, src: Mat, dst: Mat, window: Window, fold: Fold): void {
  const { width, height, anchorX, anchorY, border } = window;
  if (fitsHalo(src, width) && Math.max(width, height) <= MAX_DIRECT) {
    const args = { src, dst, ...window, ...argumentsOf(fold) };
    const grid = eachValue(dst, WIDE_GROUP);
    gpu.launch('imgproc/fold.cu:foldRectangle', macrosFor(src, dst, fold), grid, args);
    return;
  }
  const columns = gpu.scratch([dst.rows, src.cols], makeType(fold.depth, src.channels));
  const down = { isDown: true, size: height, anchor: anchorY, border };
  foldLines(gpu, src, columns, down, partial(fold));
  foldLines(gpu, columns, dst, { isDown: false, size: width, anchor: anchorX, border }, fold);
}

interface Line {
  readonly isDown: boolean;
  readonly size: number;
  readonly anchor: number;
  readonly border: number;
}

function foldLines(gpu: Gpu, src: Mat, dst: Mat, line: Line, fold: Fold): void {
  const blockSize = Math.ceil(Math.sqrt(line.size));
  const launch = (
    to: Mat,
    how: Fold,
    more: { size: number; stride: number; blocks: Mat | null },
  ) => {
    const args = { src, dst: to, blockSize, ...line, ...more, ...argumentsOf(how) };
    gpu.launch('imgproc/fold.cu:foldLine', macrosFor(src, to, how), eachValue(to), args);
  };
  let blocks: Mat | null = null;
  if (line.size > MAX_DIRECT) {
    const count = (outputs: number) => Math.floor((outputs + line.size - 1) / blockSize);
    const [rows, cols] = line.isDown ? [count(dst.rows), dst.cols] : [dst.rows, count(dst.cols)];
    blocks = gpu.scratch([rows, cols], makeType(fold.depth, src.channels));
    launch(blocks, partial(fold), { size: blockSize, stride: blockSize, blocks: null });
  }
  launch(dst, fold, { size: line.size, stride: 1, blocks });
}

/** `points` has the window's values row by row, and those that are not 0 make up the shape. */
export function foldShapes(
  gpu: Gpu,
  src: Mat,
  dst: Mat,
  window: Window & { readonly points: readonly number[] },
  fold: Fold,
): void {
  const { points, width, height } = window;
  const runs: number[] = [];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const first = x;
      while (x < width && points[y * width + x] !== 0) x++;
      if (x > first) runs.push(y, first, x);
    }
  }
  const args = { src, dst, runs, runCount: runs.length / 3, ...window, ...argumentsOf(fold) };
  gpu.launch('imgproc/fold.cu:foldShape', macrosFor(src, dst, fold), eachValue(dst), args);
}
