import { CV_8UC1, CV_32F, type InputArray, type PointLike, type Rect } from '@cv/core';
import { checkOptions, inputMat, readPoint, requirePlane } from '@cv/core/internal';
import {
  arcLengthKernel,
  isConvexKernel,
  pixelBoundsKernel,
  pointBoundsKernel,
  pointPolygonTestKernel,
  signedAreaKernel,
} from './kernels.js';
import { checkSwitch, overPoints, readPointSet, reported } from './point-set.js';

/** The length of the line through the points, and back to the first if `closed`. */
export function arcLength(curve: InputArray, closed: boolean): number {
  const fn = 'arcLength';
  const points = readPointSet(fn, 'curve', curve);
  checkSwitch(fn, 'closed', closed);
  return overPoints(fn, 'curve', points, () => arcLengthKernel.run([points, closed]));
}

/** The options of {@link contourArea}. */
export interface ContourAreaOptions {
  /** Makes the area negative if the points run anticlockwise on the screen. Default: false. */
  oriented?: boolean;
}

/**
 * The area of a polygon that does not cross itself. A contour runs through the centres of its
 * pixels, so this is less than the number of pixels that it fills.
 */
export function contourArea(contour: InputArray, options: ContourAreaOptions = {}): number {
  const fn = 'contourArea';
  const points = readPointSet(fn, 'contour', contour);
  checkOptions(fn, options);
  const area = overPoints(fn, 'contour', points, () => signedAreaKernel.run([points]));
  return options.oriented ? area : Math.abs(area);
}

/**
 * The smallest upright rectangle of whole pixels that holds a set of points, or the non-zero pixels
 * of a CV_8UC1 image. It is all zeros if there are none.
 */
export function boundingRect(array: InputArray): Rect {
  const fn = 'boundingRect';
  const mat = inputMat(fn, 'array', array);
  if (mat.empty()) return { x: 0, y: 0, width: 0, height: 0 };
  const bounds = reported((results) => {
    if (mat.type === CV_8UC1) {
      requirePlane(fn, 'array', mat);
      pixelBoundsKernel.run([mat, results]);
    } else {
      const points = readPointSet(fn, 'array', mat);
      overPoints(fn, 'array', points, () => pointBoundsKernel.run([points, results]));
    }
  });
  const x = Math.floor(bounds[0]);
  const y = Math.floor(bounds[1]);
  return { x, y, width: Math.floor(bounds[2]) - x + 1, height: Math.floor(bounds[3]) - y + 1 };
}

/**
 * Whether a polygon turns the same way at every point. As in OpenCV, a point in the middle of a
 * straight side makes it false, so simplify a contour first.
 */
export function isContourConvex(contour: InputArray): boolean {
  const fn = 'isContourConvex';
  const points = readPointSet(fn, 'contour', contour);
  return overPoints(fn, 'contour', points, () => isConvexKernel.run([points])) !== 0;
}

/**
 * 1 if `pt` is inside a polygon, -1 if it is outside and 0 if it is on an edge. With `measureDist`,
 * that is multiplied by its distance to the nearest edge.
 */
export function pointPolygonTest(contour: InputArray, pt: PointLike, measureDist: boolean): number {
  const fn = 'pointPolygonTest';
  const points = readPointSet(fn, 'contour', contour);
  const { x, y } = readPoint(fn, 'pt', pt);
  checkSwitch(fn, 'measureDist', measureDist);
  // Rounded as the corners were, a corner that is given again lies on the polygon.
  const round = points.depth === CV_32F ? Math.fround : Number;
  return overPoints(fn, 'contour', points, () =>
    pointPolygonTestKernel.run([points, round(x), round(y), measureDist]),
  );
}
