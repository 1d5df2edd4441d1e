import type { InputArray, Mat, SizeLike } from '@cv/core';
import { inputMatrix } from '@cv/core/internal';
import { type WarpOptions, warpByMatrix } from './warp-by-matrix.js';

/**
 * Moves each pixel to where the 2×3 affine transform `M` takes it, in an image of `dsize` (null
 * for the size of `src`). It takes any depth and channel count.
 */
export function warpAffine(
  src: InputArray,
  M: InputArray,
  dsize: SizeLike | null,
  options: WarpOptions = {},
): Mat {
  const fn = 'warpAffine';
  return warpByMatrix(fn, src, inputMatrix(fn, 'M', M, 2, 3), dsize, options);
}
