/** The settings that StereoBM and StereoSGBM share. */
import { argumentError, checkInteger } from '@cv/core/internal';
import { MAX_DISPARITIES, type MemoryLimit, readMaxBytes } from '../disparity/matcher.js';

/** Disparities are written in sixteenths of a pixel. */
export const SUBPIXELS = 16;

/** The settings of both StereoBM and StereoSGBM. */
export interface BlockMatcherOptions extends MemoryLimit {
  /** The least disparity to try, which may be negative. Default: 0. */
  minDisparity?: number;
  /** Patches of at most this many pixels are marked as unmatched. Default: 0. */
  speckleWindowSize?: number;
}

export function readShared(
  fn: string,
  options: BlockMatcherOptions,
  count: number,
): Required<BlockMatcherOptions> & { numDisparities: number } {
  const numDisparities = checkInteger(fn, 'numDisparities', count, 1, MAX_DISPARITIES);
  const [least, most] = [1 - MAX_DISPARITIES, MAX_DISPARITIES - numDisparities];
  return {
    numDisparities,
    minDisparity: checkInteger(fn, 'minDisparity', options.minDisparity ?? 0, least, most),
    speckleWindowSize: checkInteger(fn, 'speckleWindowSize', options.speckleWindowSize ?? 0, 0),
    maxBytes: readMaxBytes(fn, options),
  };
}

export function checkOdd(
  fn: string,
  name: string,
  value: unknown,
  min: number,
  max: number,
): number {
  const size = checkInteger(fn, name, value, min, max);
  if (size % 2 === 0) throw argumentError(fn, name, 'odd', String(size));
  return size;
}

/** The bytes of one pixel's 16-bit costs, which fill whole vectors of up to 64 bytes. */
export const costBytes = (numDisparities: number): number => 64 * Math.ceil(numDisparities / 32);
