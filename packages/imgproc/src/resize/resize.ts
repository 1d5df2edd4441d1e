import type { InputArray, Mat, OutputOptions, SizeLike } from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkOptions,
  checkPositive,
  inputImage,
  MAX_INT,
  output,
  readSize,
  roundHalfEven,
} from '@cv/core/internal';
import {
  INTER_AREA,
  INTER_CUBIC,
  INTER_LANCZOS4,
  INTER_LINEAR,
  INTER_LINEAR_EXACT,
  INTER_NEAREST,
  INTER_NEAREST_EXACT,
  type Interpolation,
} from './flags.js';
import { resizeKernel } from './kernels.js';

const METHODS = {
  INTER_NEAREST,
  INTER_LINEAR,
  INTER_CUBIC,
  INTER_AREA,
  INTER_LANCZOS4,
  INTER_LINEAR_EXACT,
  INTER_NEAREST_EXACT,
};

/** The options of {@link resize}. */
export interface ResizeOptions extends OutputOptions {
  /** The factor for the width, used if `dsize` is null or `[0, 0]`. */
  fx?: number;
  /** The factor for the height, used if `dsize` is null or `[0, 0]`. */
  fy?: number;
  /** Default: `INTER_LINEAR`. `INTER_AREA` shrinks without aliasing. */
  interpolation?: Interpolation;
}

/**
 * Scales an image to `dsize` (width, then height) or, if that is null or `[0, 0]`, by the factors
 * `fx` and `fy`. It takes any depth and channel count.
 */
export function resize(src: InputArray, dsize: SizeLike | null, options: ResizeOptions = {}): Mat {
  const fn = 'resize';
  const image = inputImage(fn, 'src', src);
  checkOptions(fn, options);
  const method = checkFlag(fn, 'interpolation', options.interpolation ?? INTER_LINEAR, METHODS);
  let { width, height } = readSize(fn, 'dsize', dsize ?? [0, 0]);
  let zoomX = width / image.cols;
  let zoomY = height / image.rows;
  if (width === 0 || height === 0) {
    if (width !== height || (options.fx === undefined && options.fy === undefined)) {
      const accepted = 'at least 1×1, or null with the options fx and fy';
      throw argumentError(fn, 'dsize', accepted, `${width}×${height}`);
    }
    zoomX = checkPositive(fn, 'fx', options.fx);
    zoomY = checkPositive(fn, 'fy', options.fy);
    width = scaledLength('fx', image.cols, zoomX);
    height = scaledLength('fy', image.rows, zoomY);
  }
  const dst = output(fn, image, [height, width], image.type, options.dst);
  const unchanged = width === image.cols && height === image.rows;
  resizeKernel.run(
    unchanged ? [image, dst, 1, 1, INTER_NEAREST] : [image, dst, zoomX, zoomY, method],
    options,
  );
  return dst;
}

function scaledLength(name: string, length: number, zoom: number): number {
  const scaled = roundHalfEven(length * zoom);
  if (scaled >= 1 && scaled <= MAX_INT) return scaled;
  const accepted = `a factor that turns ${length} pixels into 1 to ${MAX_INT}`;
  throw argumentError('resize', name, accepted, String(zoom));
}
