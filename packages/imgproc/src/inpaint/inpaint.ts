import {
  CV_8U,
  CV_16U,
  CV_32F,
  type Flag,
  type InputArray,
  type Mat,
  type OutputOptions,
} from '@cv/core';
import {
  checkFlag,
  checkNumber,
  inputImage,
  ONE_BYTE,
  outputLike,
  requireSameShape,
  roundHalfEven,
} from '@cv/core/internal';
import { requireCountable } from '../contours/binary-image.js';
import { inpaintKernel } from './kernels.js';

/** How {@link inpaint} weighs the known pixels around one that it fills. */
export type InpaintMethod = Flag<'InpaintMethod', 0 | 1>;
/** Continues lines of equal brightness into the hole, after Bertalmío's Navier–Stokes method. */
export const INPAINT_NS: InpaintMethod = 0;
/** Carries colours straight in from the rim, by Telea's fast marching method. */
export const INPAINT_TELEA: InpaintMethod = 1;

const MAX_RADIUS = 100;

/**
 * Replaces the pixels where the CV_8UC1 `inpaintMask` is not zero, each from the known ones within
 * `inpaintRadius` pixels (3 is usual, and 100 the most). It suits scratches, text and other thin
 * damage. It takes CV_8U, CV_16U and CV_32F with up to 4 channels.
 */
export function inpaint(
  src: InputArray,
  inpaintMask: InputArray,
  inpaintRadius: number,
  flags: InpaintMethod,
  options: OutputOptions = {},
): Mat {
  const fn = 'inpaint';
  const accepted = { depths: [CV_8U, CV_16U, CV_32F], channels: [1, 2, 3, 4] } as const;
  const image = inputImage(fn, 'src', src, accepted);
  const mask = inputImage(fn, 'inpaintMask', inpaintMask, ONE_BYTE);
  requireSameShape(fn, 'inpaintMask', mask, 'src', image);
  checkNumber(fn, 'inpaintRadius', inpaintRadius, 0, MAX_RADIUS);
  checkFlag(fn, 'flags', flags, { INPAINT_NS, INPAINT_TELEA });
  const radius = Math.max(roundHalfEven(inpaintRadius), 1);
  requireCountable(fn, 'src', image, radius + 1);
  const dst = outputLike(fn, image, options);
  inpaintKernel.run([image, mask, dst, radius, flags === INPAINT_TELEA], options);
  return dst;
}
