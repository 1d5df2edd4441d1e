/** What the four stereo matchers share: their inputs, their output and their memory limit. */
import {
  CV_8U,
  CV_16S,
  CV_32F,
  CV_32S,
  CvError,
  type InputArray,
  type Mat,
  type OutputOptions,
} from '@cv/core';
import {
  type AcceptedTypes,
  checkInteger,
  checkOptions,
  inputImage,
  MAX_INT,
  requireSameShape,
  requireSameType,
} from '@cv/core/internal';

/** The most disparities in a search; also the bound on each, as sixteenths must fit 16 bits. */
export const MAX_DISPARITIES = 2048;

/** The types that a disparity map may have. */
export const DISPARITY_MAP: AcceptedTypes = {
  depths: [CV_8U, CV_16S, CV_32S, CV_32F],
  channels: [1],
};

/** The options of a matcher's `compute`. */
export interface StereoComputeOptions extends OutputOptions {
  /** OpenCV's name for `dst`. */
  disparity?: Mat | null;
}

/** Finds, for each pixel of a rectified pair's left image, how far left it lies in the right one. */
export interface StereoMatcher {
  /** The disparity of each pixel of `left`, as CV_16S in the matcher's units. */
  compute(left: InputArray, right: InputArray, options?: StereoComputeOptions): Mat;
}

/** A setting of every stereo matcher. */
export interface MemoryLimit {
  /**
   * The most memory that a search may take, besides images and maps. One that needs more is refused
   * before it starts. Default: 2 GiB.
   */
  maxBytes?: number;
}

export function readMaxBytes(fn: string, { maxBytes }: MemoryLimit): number {
  return checkInteger(fn, 'maxBytes', maxBytes ?? 2 ** 31, 1, Number.MAX_SAFE_INTEGER);
}

/** How many threads may each take `bytes`. Throws if not even one may, and suggests `remedy`. */
export function bandsWithin(fn: string, maxBytes: number, bytes: number, remedy: string): number {
  if (bytes <= maxBytes) return Math.min(Math.floor(maxBytes / bytes), MAX_INT);
  const needed = `${Math.ceil(bytes / 2 ** 20)} MiB`;
  const limit = `${Number((maxBytes / 2 ** 20).toPrecision(4))} MiB`;
  const problem = `the search needs ${needed}, and the limit is ${limit}`;
  throw new CvError('LIMIT_EXCEEDED', `${fn}: ${problem}; ${remedy}, or raise maxBytes`);
}

/** Reads two 8-bit images of one size and type. */
export function readPair(
  fn: string,
  left: unknown,
  right: unknown,
  channels: readonly number[],
): [Mat, Mat] {
  const first = inputImage(fn, 'left', left, { depths: [CV_8U], channels });
  const second = inputImage(fn, 'right', right);
  requireSameShape(fn, 'right', second, 'left', first);
  requireSameType(fn, 'right', second, 'left', first);
  return [first, second];
}

/** The options, with `disparity` read as `dst`. */
export function readComputeOptions(fn: string, options: StereoComputeOptions): OutputOptions {
  checkOptions(fn, options);
  return { dst: options.dst ?? options.disparity, stream: options.stream };
}
