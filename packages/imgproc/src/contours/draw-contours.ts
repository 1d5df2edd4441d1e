import { CV_32SC4, type InputArray, type Mat, type PointLike, type ScalarLike } from '@cv/core';
import {
  argumentError,
  checkInteger,
  describe,
  inputMat,
  MAX_INT,
  MIN_INT,
  valuesOf,
} from '@cv/core/internal';
import { drawPaths, type Polygons, readPath, readPaths } from '../drawing/paths.js';
import { readPen, readPosition, type StrokeOptions } from '../drawing/pen.js';

/** The options of {@link drawContours}. */
export interface DrawContoursOptions extends Omit<StrokeOptions, 'shift'> {
  /** From `findContours`. With it, the contours nested in those that were chosen are drawn too. */
  hierarchy?: InputArray | null;
  /** How many levels of nested contours are drawn; 0 ignores `hierarchy`. Default: all. */
  maxLevel?: number;
  /** Added to every point. Default: none. */
  offset?: PointLike;
}

/**
 * Draws the contour with the index `contourIdx`, or all of them if that is negative, and returns
 * `image`. A `thickness` of `FILLED` fills them, and one inside another makes a hole.
 */
export function drawContours<T extends Mat>(
  image: T,
  contours: Polygons,
  contourIdx: number,
  color: ScalarLike,
  options: DrawContoursOptions = {},
): T {
  const fn = 'drawContours';
  const pen = readPen(fn, image, color, options, 'either');
  if (!Array.isArray(contours)) {
    const accepted = 'a list of point sets (for one contour, write [contour])';
    throw argumentError(fn, 'contours', accepted, describe(contours));
  }
  checkInteger(fn, 'contourIdx', contourIdx, MIN_INT, contours.length - 1);
  const offset = readPosition(pen, 'offset', options.offset ?? [0, 0]);
  const maxLevel = checkInteger(fn, 'maxLevel', options.maxLevel ?? MAX_INT, 0);
  const links = maxLevel > 0 ? readLinks(fn, options.hierarchy, contours.length) : undefined;

  const pathOf = (i: number) => readPath(pen, `contours[${i}]`, contours[i], offset);
  if (links) drawPaths(pen, nested(fn, links, contourIdx, maxLevel).map(pathOf), true);
  else if (contourIdx >= 0) drawPaths(pen, [pathOf(contourIdx)], true);
  else drawPaths(pen, readPaths(pen, 'contours', contours, offset), true);
  return image;
}

const NEXT = 0;
const FIRST_CHILD = 2;
const PARENT = 3;

function readLinks(fn: string, value: unknown, count: number): ArrayLike<number> | undefined {
  if (value === undefined || value === null) return undefined;
  const hierarchy = inputMat(fn, 'hierarchy', value, CV_32SC4);
  if (hierarchy.empty()) return undefined;
  if (hierarchy.checkVector(4, { requireContinuous: false }) !== count) {
    const accepted = `4 links for each of the ${count} contours`;
    throw argumentError(fn, 'hierarchy', accepted, String(hierarchy), 'BAD_SIZE');
  }
  return hierarchy.isContinuous() ? hierarchy.data : valuesOf(hierarchy);
}

/** A contour, or all the outermost if `root` is negative, and those up to `maxLevel` deeper. */
function nested(fn: string, links: ArrayLike<number>, root: number, maxLevel: number): number[] {
  const count = links.length / 4;
  const found =
    root >= 0 ? [root] : [...Array(count).keys()].filter((i) => links[4 * i + PARENT] < 0);
  for (let level = 0, at = 0; level < maxLevel && at < found.length; level++) {
    for (const end = found.length; at < end; at++) {
      for (let i = links[4 * found[at] + FIRST_CHILD]; i >= 0; i = links[4 * i + NEXT]) {
        checkInteger(fn, 'each link of hierarchy', i, -1, count - 1);
        if (found.push(i) > count) throw argumentError(fn, 'hierarchy', 'a tree', 'a loop');
      }
    }
  }
  return found;
}
