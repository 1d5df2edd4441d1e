/** How much of the undistorted plane an image covers. */
import { Mat, type Point, type Rect, type Size } from '@cv/core';
import type { Camera } from '../camera/camera.js';
import type { Matrix3 } from '../camera/matrix3.js';
import { unproject } from '../camera/undistort-points.js';

export interface Bounds {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export interface Field {
  /** Holds only points that the image shows. */
  readonly inner: Bounds;
  /** Holds all of them. */
  readonly outer: Bounds;
}

/** As in OpenCV, each side of the image is followed at this many points. */
const POINTS_PER_SIDE = 9;

/** The field of an image of `size`, undistorted and taken through `homography`. */
export function fieldOf(fn: string, camera: Camera, size: Size, homography?: Matrix3): Field {
  const [right, bottom] = [size.width - 1, size.height - 1];
  const side = (axis: number, at: (share: number) => number[]): number[] => {
    const pixels = Array.from({ length: POINTS_PER_SIDE }, (_, i) => at(i / (POINTS_PER_SIDE - 1)));
    const points = Mat.wrap(Float64Array.from(pixels.flat()), [POINTS_PER_SIDE, 1], 2);
    const { data } = unproject(fn, points, camera, homography);
    return pixels.map((_, i) => data[2 * i + axis]);
  };
  const [lefts, rights] = [0, right].map((x) => side(0, (share) => [x, share * bottom]));
  const [tops, bottoms] = [0, bottom].map((y) => side(1, (share) => [share * right, y]));
  const bounds = (low: typeof Math.min, high: typeof Math.max): Bounds => ({
    left: low(...lefts),
    top: low(...tops),
    right: high(...rights),
    bottom: high(...bottoms),
  });
  return { inner: bounds(Math.max, Math.min), outer: bounds(Math.min, Math.max) };
}

/** A field that is zoomed about the point `from`, which lands on `to` in the new image. */
export interface Placement extends Field {
  readonly from: Point;
  readonly to: Point;
}

/**
 * The zoom at which, for `alpha` 0, an image of `size` is filled by every one of `placements`, and
 * for 1 holds all of each.
 */
export function zoomFor(placements: readonly Placement[], size: Size, alpha: number): number {
  const zooms = (which: keyof Field): number[] =>
    placements.flatMap(({ from, to, [which]: bounds }) => [
      to.x / (from.x - bounds.left),
      to.y / (from.y - bounds.top),
      (size.width - 1 - to.x) / (bounds.right - from.x),
      (size.height - 1 - to.y) / (bounds.bottom - from.y),
    ]);
  return (1 - alpha) * Math.max(...zooms('inner')) + alpha * Math.min(...zooms('outer'));
}

/** The rectangle of an image of `size` in which every pixel is valid. */
export function validRegion({ inner, from, to }: Placement, zoom: number, size: Size): Rect {
  // A side that lies on a pixel but for rounding errors counts as on it.
  const slack = 1e-9;
  const region = {
    x: Math.ceil((inner.left - from.x) * zoom + to.x - slack),
    y: Math.ceil((inner.top - from.y) * zoom + to.y - slack),
    width: Math.floor((inner.right - inner.left) * zoom + slack),
    height: Math.floor((inner.bottom - inner.top) * zoom + slack),
  };
  return clipped(region, size);
}

export function clipped(region: Rect, size: Size): Rect {
  const [x, y] = [Math.max(region.x, 0), Math.max(region.y, 0)];
  const width = Math.min(region.x + region.width, size.width) - x;
  const height = Math.min(region.y + region.height, size.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : { x: 0, y: 0, width: 0, height: 0 };
}
