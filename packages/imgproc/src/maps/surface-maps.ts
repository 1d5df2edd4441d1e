/** The maps that lay a camera's picture on a panorama's surface. */
import type { InputArray, Rect, RectLike, SizeLike } from '@cv/core';
import {
  argumentError,
  checkPositive,
  inputMat,
  inputMatrix,
  product,
  readRect,
  readSize,
} from '@cv/core/internal';
import { inverse } from '../warp/matrices.js';
import { projectSurface, type WarpMaps, type WarpMapsOptions } from './rays.js';

/**
 * The maps with which `remap` lays a picture on the plane z = 1.
 *
 * @param srcSize The picture's size. The maps do not depend on it.
 * @param dstRoi The part of the panorama that the maps cover, in pixels.
 * @param K The camera's 3×3 intrinsic matrix.
 * @param R The 3×3 rotation from the camera's axes to the panorama's.
 * @param T The camera's position: three numbers.
 * @param scale Pixels per unit of the plane; usually the focal length.
 */
export function buildWarpPlaneMaps(
  srcSize: SizeLike,
  dstRoi: RectLike,
  K: InputArray,
  R: InputArray,
  T: InputArray,
  scale: number,
  options: WarpMapsOptions = {},
): WarpMaps {
  const fn = 'buildWarpPlaneMaps';
  const { roi, projection, u, v } = readView(fn, srcSize, dstRoi, K, R, scale);
  const position = inputMat(fn, 'T', T);
  const [tx, ty, tz] =
    position.rows === 1
      ? inputMatrix(fn, 'T', position, 1, 3)
      : inputMatrix(fn, 'T', position, 3, 1);
  return projectSurface(
    fn,
    roi,
    { column: (x) => [u(x) - tx, 0, 0], row: (y) => [0, v(y) - ty, 1 - tz] },
    projection,
    options,
  );
}

/**
 * The maps with which `remap` lays a picture on a cylinder about the y axis: x is `scale` × the
 * angle in radians, and y is `scale` × the height. What lies behind the camera maps to (-1, -1).
 * The arguments are those of {@link buildWarpPlaneMaps}.
 */
export function buildWarpCylindricalMaps(
  srcSize: SizeLike,
  dstRoi: RectLike,
  K: InputArray,
  R: InputArray,
  scale: number,
  options: WarpMapsOptions = {},
): WarpMaps {
  const fn = 'buildWarpCylindricalMaps';
  const { roi, projection, u, v } = readView(fn, srcSize, dstRoi, K, R, scale);
  return projectSurface(
    fn,
    roi,
    { column: (x) => heading(u(x)), row: (y) => [0, v(y), 0], forwardOnly: true },
    projection,
    options,
  );
}

/**
 * The maps with which `remap` lays a picture on a sphere: x is `scale` × the longitude in radians,
 * and y is `scale` × the angle down from the upper pole. What lies behind the camera maps to
 * (-1, -1). The arguments are those of {@link buildWarpPlaneMaps}.
 */
export function buildWarpSphericalMaps(
  srcSize: SizeLike,
  dstRoi: RectLike,
  K: InputArray,
  R: InputArray,
  scale: number,
  options: WarpMapsOptions = {},
): WarpMaps {
  const fn = 'buildWarpSphericalMaps';
  const { roi, projection, u, v } = readView(fn, srcSize, dstRoi, K, R, scale);
  return projectSurface(
    fn,
    roi,
    {
      column: (x) => heading(u(x)),
      row: (y) => [0, -Math.cos(v(y)), 0],
      radius: (y) => Math.sin(v(y)),
      forwardOnly: true,
    },
    projection,
    options,
  );
}

const heading = (angle: number): number[] => [Math.sin(angle), 0, Math.cos(angle)];

interface View {
  roi: Rect;
  /** From the panorama's axes to the picture. */
  projection: number[];
  /** The surface's coordinates at a column and at a row of the maps. */
  u(x: number): number;
  v(y: number): number;
}

function readView(
  fn: string,
  srcSize: unknown,
  dstRoi: unknown,
  K: unknown,
  R: unknown,
  scale: number,
): View {
  readSize(fn, 'srcSize', srcSize);
  const roi = readRect(fn, 'dstRoi', dstRoi);
  if (roi.width === 0 || roi.height === 0)
    throw argumentError(fn, 'dstRoi', 'at least 1×1', `${roi.width}×${roi.height}`);
  const projection = product(
    inputMatrix(fn, 'K', K, 3, 3),
    inverse(fn, 'R', inputMatrix(fn, 'R', R, 3, 3)),
  );
  checkPositive(fn, 'scale', scale);
  return { roi, projection, u: (x) => (roi.x + x) / scale, v: (y) => (roi.y + y) / scale };
}
