/** Correlation with a kernel of any size: tap by tap if it is small, and else through the DFT. */
import {
  type BorderType,
  CV_32F,
  CV_64F,
  copyMakeBorder,
  DFT_REAL_OUTPUT,
  dft,
  extractChannel,
  getOptimalDFTSize,
  idft,
  insertChannel,
  type Mat,
  mulSpectrums,
  type Point,
  type StreamOptions,
} from '@cv/core';
import type { Scope } from '@cv/core/internal';
import { inSteps } from '../filter/steps.js';
import { correlateKernel } from './kernels.js';

/** The transforms cost about as much, for each value that they read, as this many taps. */
const TAPS_OF_DFT = 200;
/** Tiles of this side stay in the cache. */
const TILE_SIDE = 384;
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
  return inSteps(fn, options, (scope) => {
    const queue = { stream: options.stream };
    // This copy also protects an image that `dst` overlaps.
    const padded = scope.temporary([rows, cols], src.type);
    const [bottom, right] = [rows - src.rows - anchor.y, cols - src.cols - anchor.x];
    copyMakeBorder(src, anchor.y, bottom, anchor.x, right, border, { ...queue, dst: padded });
    correlateTiles(scope, padded, scope.keep(dst), correlation, queue);
    return dst;
  });
}

/** An even length for the transforms along one axis, such that few tiles cover `outputs`. */
function tileLength(outputs: number, taps: number): number {
  const tiles = Math.ceil(outputs / Math.max(TILE_SIDE - taps, 3 * taps));
  return 2 * getOptimalDFTSize(Math.ceil((outputs / tiles + taps - 1) / 2));
}

/** Overlap-save: of each tile's circular correlation, the part that did not wrap around is kept. */
function correlateTiles(
  scope: Scope,
  src: Mat,
  dst: Mat,
  { kernel, delta }: Correlation,
  queue: StreamOptions,
): void {
  const depth = src.depth === CV_64F || dst.depth === CV_64F ? CV_64F : CV_32F;
  const shape = [tileLength(dst.rows, kernel.rows), tileLength(dst.cols, kernel.cols)];
  const [tile, spectrum, response] = [0, 1, 2].map(() => scope.temporary(shape, depth));
  const [sourcePlane, resultPlane] = [src, dst].map((mat) => scope.temporary(shape, mat.depth));
  const corner = (mat: Mat, { cols, rows }: Mat) => mat.roi([0, 0, cols, rows]);

  const transform = (values: Mat, alpha: number, into: Mat) => {
    if (values.total() < tile.total()) tile.setTo(0, queue);
    values.convertTo(depth, { ...queue, alpha, dst: corner(tile, values) });
    dft(tile, { ...queue, nonzeroRows: values.rows, dst: into });
  };
  const correlatePlane = (from: Mat, to: Mat) => {
    transform(from, 1, spectrum);
    mulSpectrums(spectrum, response, 0, { ...queue, conjB: true, dst: spectrum });
    idft(spectrum, { ...queue, flags: DFT_REAL_OUTPUT, nonzeroRows: to.rows, dst: tile });
    return corner(tile, to).convertTo(to.depth, { ...queue, beta: delta, dst: to });
  };

  transform(kernel, 1 / tile.total(), response);
  const [stepY, stepX] = [shape[0] - kernel.rows + 1, shape[1] - kernel.cols + 1];
  for (let y = 0; y < dst.rows; y += stepY) {
    for (let x = 0; x < dst.cols; x += stepX) {
      const to = dst.roi([x, y, Math.min(stepX, dst.cols - x), Math.min(stepY, dst.rows - y)]);
      const from = src.roi([x, y, to.cols + kernel.cols - 1, to.rows + kernel.rows - 1]);
      if (src.channels === 1) {
        correlatePlane(from, to);
        continue;
      }
      for (let channel = 0; channel < src.channels; channel++) {
        const plane = extractChannel(from, channel, { ...queue, dst: corner(sourcePlane, from) });
        insertChannel(correlatePlane(plane, corner(resultPlane, to)), to, channel, queue);
      }
    }
  }
}
