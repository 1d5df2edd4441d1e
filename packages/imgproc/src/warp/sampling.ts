/** The arguments that every warp shares. */
import {
  BORDER_CONSTANT,
  BORDER_REFLECT,
  BORDER_REFLECT_101,
  BORDER_REPLICATE,
  BORDER_TRANSPARENT,
  BORDER_WRAP,
  type BorderType,
  type Mat,
  type OutputOptions,
  type ScalarLike,
} from '@cv/core';
import {
  argumentError,
  checkBorder,
  checkOptions,
  inputImage,
  output,
  readScalar,
} from '@cv/core/internal';
import {
  INTER_AREA,
  INTER_CUBIC,
  INTER_LANCZOS4,
  INTER_LINEAR,
  INTER_NEAREST,
} from '../resize/flags.js';

/** The options of every warp. */
export interface SamplingOptions extends OutputOptions {
  /**
   * What lies outside the source. Default: `BORDER_CONSTANT`. `BORDER_TRANSPARENT` leaves those
   * pixels of `dst` as they were, or zero if there is no `dst`.
   */
  borderMode?: BorderType;
  /** The colour of a constant border. Default: 0. */
  borderValue?: ScalarLike;
}

export const WARP_METHODS = {
  INTER_NEAREST,
  INTER_LINEAR,
  INTER_CUBIC,
  INTER_AREA,
  INTER_LANCZOS4,
};

const BORDERS = {
  BORDER_CONSTANT,
  BORDER_REPLICATE,
  BORDER_REFLECT,
  BORDER_WRAP,
  BORDER_REFLECT_101,
  BORDER_TRANSPARENT,
};

/** Positions are 32-bit, with five bits of fraction and room to lie outside. */
const MAX_SIDE = 2 ** 24;

/** Reads the image that a warp samples. */
export function inputSource(fn: string, src: unknown): Mat {
  const image = inputImage(fn, 'src', src);
  if (Math.max(image.rows, image.cols) > MAX_SIDE) {
    throw argumentError(
      fn,
      'src',
      `at most ${MAX_SIDE} pixels each way`,
      String(image),
      'LIMIT_EXCEEDED',
    );
  }
  return image;
}

interface Sampling {
  dst: Mat;
  border: BorderType;
  borderValue: number[];
  transparent: boolean;
}

/** Reads the border, and finds the matrix for a result of `shape`. */
export function readSampling(
  fn: string,
  image: Mat,
  shape: readonly number[],
  options: SamplingOptions,
): Sampling {
  checkOptions(fn, options);
  const border = checkBorder(fn, 'borderMode', options.borderMode ?? BORDER_CONSTANT, BORDERS);
  const borderValue = readScalar(fn, 'borderValue', options.borderValue ?? 0, image.channels);
  const transparent = border === BORDER_TRANSPARENT;
  const dst = output(fn, image, shape, image.type, options.dst, { zeroed: transparent });
  return { dst, border, borderValue, transparent };
}
