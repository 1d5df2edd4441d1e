import type { Mat, PointLike, ScalarLike } from '@cv/core';
import { drawSegmentKernel } from './kernels.js';
import { patchFor, readPen, readPosition, type StrokeOptions } from './pen.js';

/**
 * Draws the segment from `pt1` to `pt2`, with round ends if it is thick, and returns `img`. Like
 * every drawing function, it takes an image of any type, and coordinates that are fractional or lie
 * outside the image.
 */
export function line<T extends Mat>(
  img: T,
  pt1: PointLike,
  pt2: PointLike,
  color: ScalarLike,
  options: StrokeOptions = {},
): T {
  const pen = readPen('line', img, color, options, 'stroke');
  const a = readPosition(pen, 'pt1', pt1);
  const b = readPosition(pen, 'pt2', pt2);
  const { min, max } = Math;
  const patch = patchFor(pen, min(a.x, b.x), min(a.y, b.y), max(a.x, b.x), max(a.y, b.y));
  if (!patch) return img;
  const { view, left, top } = patch;
  const ends = [a.x, a.y, b.x, b.y];
  drawSegmentKernel.run([view, left, top, ends, pen.colour, pen.thickness, pen.lineType], options);
  return img;
}
