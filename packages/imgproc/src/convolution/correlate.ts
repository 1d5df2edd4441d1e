/** Correlation with a kernel of any size: tap by tap if it is small, and else through the DFT. */
import {
  type BorderType,
  copyMakeBorder,
  type Mat,
  type Point,
  type StreamOptions,
} from '@cv/core';
import { inSteps } from '../filter/steps.js';
import { correlateByDft } from './correlate-by-dft.js';
import { correlateKernel } from './kernels.js';

/** The transforms cost about as much, for each value that they read, as this many taps. */
const TAPS_OF_DFT = 200;
/** A row of fewer outputs takes no less time tap by tap. */
const LEAST_ROW = 64;

export interface Correlation {
  /** Packed doubles. */
  readonly kernel: Mat;
  readonly anchor: Point;
  readonly delta: number;
  readonly border: BorderType;
}

/** `dst` is as large as `src` or, with the anchor at 0, has only the places where the kernel fits. */
export function correlate(
  fn: string,
  src: Mat,
  dst: Mat,
  correlation: Correlation,
  options: StreamOptions,
): Mat {
  const { kernel, anchor, delta, border } = correlation;
  const rows = dst.rows + kernel.rows - 1;
  const cols = dst.cols + kernel.cols - 1;
  let taps = 0;
  for (const weight of kernel.data) if (weight !== 0) taps++;
  if (
    taps <= TAPS_OF_DFT ||
    taps * dst.rows * Math.max(dst.cols, LEAST_ROW) <= TAPS_OF_DFT * rows * cols
  ) {
    correlateKernel.run([src, dst, kernel, anchor.x, anchor.y, delta, border], options);
    return dst;
  }
  return inSteps(fn, { stream: options.stream, source: src }, (scope) => {
    const queue = { stream: options.stream };
    // This copy also protects an image that `dst` overlaps.
    const padded = scope.temporary([rows, cols], src.type);
    const [bottom, right] = [rows - src.rows - anchor.y, cols - src.cols - anchor.x];
    copyMakeBorder(src, anchor.y, bottom, anchor.x, right, border, { ...queue, dst: padded });
    correlateByDft(scope, padded, scope.keep(dst), correlation, queue);
    return dst;
  });
}
