import type { Mat, ScalarLike } from '@cv/core';
import { argumentError, describe } from '@cv/core/internal';
import { drawPaths, type Polygons, readPaths } from './paths.js';
import { readPen, type StrokeOptions } from './pen.js';

/**
 * Draws lines through each set of points in `pts`, and back to its first point if `isClosed`. It
 * returns `img`.
 */
export function polylines<T extends Mat>(
  img: T,
  pts: Polygons,
  isClosed: boolean,
  color: ScalarLike,
  options: StrokeOptions = {},
): T {
  const fn = 'polylines';
  if (typeof isClosed !== 'boolean') {
    throw argumentError(fn, 'isClosed', 'true or false', describe(isClosed));
  }
  const pen = readPen(fn, img, color, options, 'stroke');
  drawPaths(pen, readPaths(pen, 'pts', pts), isClosed);
  return img;
}
