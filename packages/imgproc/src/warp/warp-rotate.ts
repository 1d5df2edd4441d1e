import type { InputArray, Mat, SizeLike } from '@cv/core';
import { checkFlag, checkNumber, checkOptions } from '@cv/core/internal';
import { INTER_LINEAR, type Interpolation } from '../resize/flags.js';
import { getRotationMatrix2D } from './get-rotation-matrix-2d.js';
import { type SamplingOptions, WARP_METHODS } from './sampling.js';
import { warpByMatrix } from './warp-by-matrix.js';

/** The options of {@link warpRotate}. */
export interface WarpRotateOptions extends SamplingOptions {
  /** Pixels to move right after turning. Default: 0. */
  xShift?: number;
  /** Pixels to move down after turning. Default: 0. */
  yShift?: number;
  /** Default: `INTER_LINEAR`. */
  interpolation?: Interpolation;
}

/**
 * Turns an image about its top-left pixel by `angle` degrees, anticlockwise on the screen, and then
 * shifts it, into an image of `dsize`. It is `gpu::rotate` in OpenCV, and takes any depth and channel
 * count.
 */
export function warpRotate(
  src: InputArray,
  dsize: SizeLike | null,
  angle: number,
  options: WarpRotateOptions = {},
): Mat {
  const fn = 'warpRotate';
  checkOptions(fn, options);
  const flags = checkFlag(fn, 'interpolation', options.interpolation ?? INTER_LINEAR, WARP_METHODS);
  const matrix = [...getRotationMatrix2D([0, 0], checkNumber(fn, 'angle', angle), 1).data];
  matrix[2] = checkNumber(fn, 'xShift', options.xShift ?? 0);
  matrix[5] = checkNumber(fn, 'yShift', options.yShift ?? 0);
  return warpByMatrix(fn, src, matrix, dsize, { ...options, flags });
}
