import type { Mat } from '@cv/core';
import { argumentError, checkFlag, checkOptions, readSize } from '@cv/core/internal';
import { INTER_LINEAR, type Interpolation } from '../resize/flags.js';
import { WARP_FILL_OUTLIERS, WARP_INVERSE_MAP, type WarpFlag } from './flags.js';
import { warpKernel, warpOverKernel } from './kernels.js';
import { inverse, type Values } from './matrices.js';
import { inputSource, readSampling, type SamplingOptions, WARP_METHODS } from './sampling.js';

/** The options of `warpAffine` and `warpPerspective`. */
export interface WarpOptions extends SamplingOptions {
  /**
   * `INTER_NEAREST`, `INTER_LINEAR` (the default), `INTER_CUBIC` or `INTER_LANCZOS4`, to which
   * `WARP_INVERSE_MAP` may be added with `|`.
   */
  flags?: Interpolation | WarpFlag;
}

/** Warps by the 6 or 9 values of a transform. */
export function warpByMatrix(
  fn: string,
  src: unknown,
  matrix: Values,
  dsize: unknown,
  options: WarpOptions,
): Mat {
  const image = inputSource(fn, src);
  checkOptions(fn, options);
  const { flags = INTER_LINEAR } = options;
  const bare = Number.isInteger(flags) ? flags & ~(WARP_INVERSE_MAP | WARP_FILL_OUTLIERS) : flags;
  const method = checkFlag(fn, 'flags', bare, WARP_METHODS);
  const toSource = flags & WARP_INVERSE_MAP ? matrix : inverse(fn, 'M', matrix);
  const { width, height } = readSize(fn, 'dsize', dsize ?? [0, 0]);
  if ((width === 0) !== (height === 0)) {
    throw argumentError(
      fn,
      'dsize',
      'at least 1×1, or null for the size of src',
      `${width}×${height}`,
    );
  }
  const shape = width === 0 ? image.shape : [height, width];
  const { dst, border, borderValue, transparent } = readSampling(fn, image, shape, options);
  const kernel = transparent ? warpOverKernel : warpKernel;
  kernel.run([image, dst, toSource, method, border, borderValue], options);
  return dst;
}
