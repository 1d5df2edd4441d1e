/** Grey and the orders of channels, apart from the colour spaces so that a bundle can omit those. */
import { CV_8U, CV_16U, CV_32F, type Depth, type Mat, type OutputOptions } from '@cv/core';
import { makeType, outputLike, requireType } from '@cv/core/internal';
import { colourToGreyKernel, reorderColourKernel } from './kernels.js';

/** The depths that colours come in. */
export const COLOUR_DEPTHS: readonly Depth[] = [CV_8U, CV_16U, CV_32F];

/** In an order of channels, an alpha that is not in the source. */
export const OPAQUE = -1;

const GREY_OR_COLOUR = { channels: [1, 3, 4] };

/** The luma of an image of 3 or 4 channels. */
export function luma(fn: string, image: Mat, isRgb: boolean, options: OutputOptions): Mat {
  const dst = outputLike(fn, image, options, image.depth);
  colourToGreyKernel.run([image, dst, isRgb], options);
  return dst;
}

/** An image with the channels of `image` that `order` lists. */
export function reorder(
  fn: string,
  image: Mat,
  order: readonly number[],
  options: OutputOptions,
): Mat {
  const dst = outputLike(fn, image, options, makeType(image.depth, order.length));
  reorderColourKernel.run([image, dst, order], options);
  return dst;
}

/** A grey, BGR or BGRA image as grey. A grey one is returned as it is, and `dst` is then unused. */
export function toGrey(fn: string, image: Mat, options: OutputOptions = {}): Mat {
  if (image.channels === 1) return image;
  requireType(fn, 'image', image, { ...GREY_OR_COLOUR, depths: COLOUR_DEPTHS });
  return luma(fn, image, false, options);
}

/** A grey, BGR or BGRA image as BGR. A BGR one is returned as it is, unless there is a `dst`. */
export function toBgr(fn: string, image: Mat, options: OutputOptions = {}): Mat {
  if (image.channels === 3 && !options.dst) return image;
  requireType(fn, 'image', image, { ...GREY_OR_COLOUR, depths: COLOUR_DEPTHS });
  return reorder(fn, image, image.channels === 1 ? [0, 0, 0] : [0, 1, 2], options);
}
