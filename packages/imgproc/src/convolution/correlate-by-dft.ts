/** Cross-correlation in time that hardly depends on the kernel's size, by overlap-save. */
import {
  CV_32F,
  CV_64F,
  DFT_REAL_OUTPUT,
  dft,
  extractChannel,
  idft,
  insertChannel,
  type Mat,
  mulSpectrums,
  type StreamOptions,
} from '@cv/core';
import type { Scope } from '@cv/core/internal';

/**
 * Correlates each channel with `kernel` at the places where that fits inside `src`, and adds `delta`.
 * Of each tile's circular correlation, the part that did not wrap around is kept. `dst` must not
 * overlap `src`.
 */
export function correlateByDft(
  scope: Scope,
  src: Mat,
  dst: Mat,
  { kernel, delta }: { kernel: Mat; delta: number },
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

/** The length of transform that gives `results` values along one axis at the least cost. */
function tileLength(results: number, taps: number): number {
  /** Tiles longer than this leave the cache, and shorter ones spend their time on calls. */
  const ideal = 256;
  let best = 0;
  let least = Infinity;
  for (let power = 4; power < 2 * (results + taps) + 4; power *= 2) {
    for (const length of [power, 1.25 * power, 1.5 * power]) {
      if (length < taps) continue;
      const tiles = Math.ceil(results / (length - taps + 1));
      const cost = (tiles + 0.5) * length * (1 + 0.2 * Math.abs(Math.log2(length / ideal)));
      if (cost < least) [best, least] = [length, cost];
    }
  }
  return best;
}
