import type { InputArray, Mat, PointLike, ScalarLike } from '@cv/core';
import { LINE_AA } from './flags.js';
import { drawPaths, type Polygons, readPath, readPaths } from './paths.js';
import { type FillOptions, readPen, readPosition } from './pen.js';

/** The options of {@link fillPoly}. */
export interface FillPolyOptions extends FillOptions {
  /** Is added to every point, in the points' own units. Default: `[0, 0]`. */
  offset?: PointLike;
}

/**
 * Fills the area that the polygons in `pts` bound, outlines included, and returns `img`. They may
 * cross, and one inside another makes a hole (the even-odd rule).
 */
export function fillPoly<T extends Mat>(
  img: T,
  pts: Polygons,
  color: ScalarLike,
  options: FillPolyOptions = {},
): T {
  const pen = readPen('fillPoly', img, color, options, 'fill');
  const offset = readPosition(pen, 'offset', options.offset ?? [0, 0]);
  const paths = readPaths(pen, 'pts', pts, offset);
  // As in OpenCV, only anti-aliasing makes use of the vertices' fractions here.
  drawPaths(
    pen,
    pen.lineType === LINE_AA ? paths : paths.map((path) => path.map(Math.round)),
    true,
  );
  return img;
}

/** Fills one polygon, outline included, and returns `img`. It is right for a concave one too. */
export function fillConvexPoly<T extends Mat>(
  img: T,
  points: InputArray,
  color: ScalarLike,
  options: FillOptions = {},
): T {
  const pen = readPen('fillConvexPoly', img, color, options, 'fill');
  drawPaths(pen, [readPath(pen, 'points', points)], true);
  return img;
}
