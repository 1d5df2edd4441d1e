/** The structure tensor's measures of how much a pixel is a corner. */
import { type BorderType, CV_8U, CV_32F, type Mat, type StreamOptions } from '@cv/core';
import { checkInteger } from '@cv/core/internal';
import { checkWindow } from '../filter/arguments.js';
import { derivativeWeights, FILTER_SCHARR } from '../filter/deriv-kernels.js';
import { cornerResponseKernel } from './kernels.js';

export const GREY = { depths: [CV_8U, CV_32F], channels: [1] } as const;

export const Measure = { LeastEigenvalue: 0, Harris: 1, Eigensystem: 2 } as const;

export interface Response {
  readonly measure: (typeof Measure)[keyof typeof Measure];
  readonly blockSize: number;
  readonly ksize: number;
  readonly k: number;
  readonly border: BorderType;
}

export function checkBlockSize(fn: string, value: unknown): number {
  const blockSize = checkInteger(fn, 'blockSize', value, 1);
  checkWindow(fn, 'blockSize', blockSize);
  return blockSize;
}

/** OpenCV's factor for the derivatives, under which bytes count from 0 to 1. */
export function derivativeScale(image: Mat, ksize: number): number {
  const gain = ksize === FILTER_SCHARR ? 8 : 2 ** (ksize - 1);
  return 1 / (gain * (image.depth === CV_8U ? 255 : 1));
}

export function writeResponse(
  image: Mat,
  dst: Mat,
  { measure, blockSize, ksize, k, border }: Response,
  options?: StreamOptions,
): Mat {
  const smooth = derivativeWeights(0, ksize);
  const slope = derivativeWeights(1, ksize);
  const scale = derivativeScale(image, ksize) / blockSize;
  cornerResponseKernel.run(
    [image, dst, measure, smooth, slope, scale, blockSize, k, border],
    options,
  );
  return dst;
}
