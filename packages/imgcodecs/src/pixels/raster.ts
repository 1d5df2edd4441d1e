import { CV_8U, CV_16U, type Mat } from '@cv/core';
import { allocate, makeType } from '@cv/core/internal';
import { decodedToGreyKernel, reorderDecodedKernel } from './kernels.js';

/** Pixels of 1, 3 or 4 channels: grey, colour, or colour with alpha. */
export interface Raster {
  readonly pixels: Mat;
  /** Whether red comes first, and not blue. */
  readonly isRgb: boolean;
}

/** The channels that are asked of a raster. */
export interface Channels {
  readonly count: number;
  readonly isRgb: boolean;
}

const OPAQUE = -1;

/** A new, packed matrix with the raster's pixels in these channels. */
export function arrange(fn: string, { pixels, isRgb }: Raster, wanted: Channels): Mat {
  const dst = allocate(fn, pixels.shape, makeType(pixels.depth, wanted.count));
  const isColour = pixels.channels >= 3;
  if (isColour && wanted.count === 1) {
    decodedToGreyKernel.run([pixels, dst, isRgb]);
    return dst;
  }
  const colours = isRgb === wanted.isRgb ? [0, 1, 2] : [2, 1, 0];
  const alpha = pixels.channels === 4 ? 3 : OPAQUE;
  const order = [...(isColour ? colours : [0, 0, 0]), alpha].slice(0, wanted.count);
  reorderDecodedKernel.run([pixels, dst, order]);
  return dst;
}

/** The high byte of 16-bit values, or 255 times floats. */
export function toBytes(pixels: Mat): Mat {
  if (pixels.depth === CV_8U) return pixels;
  if (pixels.depth !== CV_16U) return pixels.convertTo(CV_8U, { alpha: 255 });
  return pixels.convertTo(CV_8U, { alpha: 1 / 256, beta: -127.5 / 256 });
}
