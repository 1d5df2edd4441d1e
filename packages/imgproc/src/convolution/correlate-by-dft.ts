/** Cross-correlation in time that hardly depends on the kernel's size, by overlap-save. */
import {
  DFT_REAL_OUTPUT,
  dft,
  idft,
  Mat,
  mulAndScaleSpectrums,
  type StreamOptions,
} from '@cv/core';
import { withScope } from '@cv/core/internal';

/**
 * Correlates one channel of any depth with `kernel`, at the places where that fits inside it. `dst`
 * is CV_32FC1 or CV_64FC1, which is also the precision of the work, and must not overlap `image`.
 */
export function correlateByDft(
  fn: string,
  image: Mat,
  kernel: Mat,
  dst: Mat,
  { stream }: StreamOptions,
): void {
  const rows = tileLength(dst.rows, kernel.rows);
  const cols = tileLength(dst.cols, kernel.cols);
  withScope(fn, (scope) => {
    const [response, tile, spectrum] = [0, 1, 2].map(() =>
      stream ? Mat.zeros([rows, cols], dst.type) : scope.temporary([rows, cols], dst.type),
    );
    const transform = (part: Mat, result: Mat): void => {
      if (part.rows < rows || part.cols < cols) tile.setTo(0, { stream });
      part.convertTo(dst.depth, { stream, dst: tile.roi([0, 0, part.cols, part.rows]) });
      dft(tile, { stream, dst: result, nonzeroRows: part.rows });
    };
    transform(kernel, response);
    for (let y = 0; y < dst.rows; y += rows - kernel.rows + 1) {
      for (let x = 0; x < dst.cols; x += cols - kernel.cols + 1) {
        const part = image.roi([
          x,
          y,
          Math.min(cols, image.cols - x),
          Math.min(rows, image.rows - y),
        ]);
        const [width, height] = [part.cols - kernel.cols + 1, part.rows - kernel.rows + 1];
        transform(part, spectrum);
        mulAndScaleSpectrums(spectrum, response, 0, 1 / (rows * cols), {
          stream,
          dst: spectrum,
          conjB: true,
        });
        idft(spectrum, { stream, dst: tile, flags: DFT_REAL_OUTPUT, nonzeroRows: height });
        tile.roi([0, 0, width, height]).copyTo(dst.roi([x, y, width, height]), { stream });
      }
    }
  });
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
