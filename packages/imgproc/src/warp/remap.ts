import { CV_16S, type InputArray, type Mat } from '@cv/core';
import { argumentError, checkFlag } from '@cv/core/internal';
import type { Interpolation } from '../resize/flags.js';
import { inputMaps } from './input-maps.js';
import { remapKernel, remapOverKernel } from './kernels.js';
import { inputSource, readSampling, type SamplingOptions, WARP_METHODS } from './sampling.js';

const MAX_FIXED_SIDE = 32767;

/**
 * Gives each output pixel the value of `src` at the position that the maps hold for it. They are x
 * and y as two CV_32FC1 matrices, or as one CV_32FC2 and null, or the fixed-point pair from
 * `convertMaps`. A NaN counts as far outside the image. It takes any depth and channel count.
 */
export function remap(
  src: InputArray,
  map1: InputArray,
  map2: InputArray | null,
  interpolation: Interpolation,
  options: SamplingOptions = {},
): Mat {
  const fn = 'remap';
  const image = inputSource(fn, src);
  const [first, second] = inputMaps(fn, map1, map2);
  if (first.depth === CV_16S && Math.max(image.rows, image.cols) > MAX_FIXED_SIDE) {
    const accepted = `of floats for an image of more than ${MAX_FIXED_SIDE} pixels one way`;
    throw argumentError(fn, 'map1', accepted, String(first), 'BAD_TYPE');
  }
  const method = checkFlag(fn, 'interpolation', interpolation, WARP_METHODS);
  const { dst, border, borderValue, transparent } = readSampling(fn, image, first.shape, options);
  const kernel = transparent ? remapOverKernel : remapKernel;
  kernel.run([image, dst, first, second, method, border, borderValue], options);
  return dst;
}
