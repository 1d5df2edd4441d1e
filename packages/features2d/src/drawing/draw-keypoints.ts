import type { InputArray, Mat, ScalarLike } from '@cv/core';
import { checkBits, checkOptions, inputImage, withScope } from '@cv/core/internal';
import { PICTURE, readKeypoints } from '../keypoints/input.js';
import type { KeyPointLike } from '../keypoints/interfaces.js';
import { canvasFor, FLAGS } from './canvas.js';
import { DRAW_MATCHES_FLAGS_DRAW_RICH_KEYPOINTS, type DrawMatchesFlags } from './flags.js';
import { colours, Pen } from './pen.js';

/** The options of {@link drawKeypoints}. */
export interface DrawKeypointsOptions {
  /** Receives the picture: CV_8UC3, of the image's size. It may be the image itself. */
  outImage?: Mat | null;
  /** Default: another for each keypoint. */
  color?: ScalarLike;
  /** `DRAW_MATCHES_FLAGS_DRAW_RICH_KEYPOINTS` shows sizes and directions. Default: small circles. */
  flags?: DrawMatchesFlags;
}

/** Draws keypoints on a BGR copy of an 8-bit image. */
export function drawKeypoints(
  image: InputArray,
  keypoints: readonly KeyPointLike[],
  options: DrawKeypointsOptions = {},
): Mat {
  const fn = 'drawKeypoints';
  checkOptions(fn, options);
  const source = inputImage(fn, 'image', image, PICTURE);
  const list = readKeypoints(fn, 'keypoints', keypoints);
  const flags = checkBits(fn, 'flags', options.flags ?? 0, FLAGS);
  const colourOf = colours(fn, 'color', options.color);
  return withScope(fn, (scope) => {
    const canvas = scope.keep(canvasFor(fn, [source], 'outImage', options.outImage, flags));
    const pen = new Pen(canvas, (flags & DRAW_MATCHES_FLAGS_DRAW_RICH_KEYPOINTS) !== 0);
    for (const [i, keypoint] of list.entries()) pen.mark(keypoint, colourOf(i));
    return canvas;
  });
}
