import type { Mat, Point } from '@cv/core';
import { roundHalfEven } from '@cv/core/internal';
import {
  arcLength,
  CHAIN_APPROX_NONE,
  contourArea,
  convexHull,
  findContours,
  type Moments,
  moments,
  RETR_LIST,
} from '@cv/imgproc';
import type { Settings } from '../parameters/configurable.js';
import type { SimpleBlobOptions } from './options.js';

/** A blob at one threshold. */
export interface Shape extends Point {
  readonly radius: number;
  /** How much its position counts towards the blob's. */
  readonly weight: number;
}

type Filters = Settings<SimpleBlobOptions>;

/** OpenCV keeps the limits as 32-bit floats, which decides for shapes that lie right on one. */
const within = (value: number, min: number, max: number): boolean =>
  value >= Math.fround(min) && value < Math.fround(max);

/** The shapes and holes of a binary image that pass the filters. */
export function findShapes(binary: Mat, filters: Filters): Shape[] {
  const shapes: Shape[] = [];
  // No outline of n steps, each at most √2 long, holds more than the circle of n² / 2π.
  const fewestPoints = filters.filterByArea ? Math.sqrt(2 * Math.PI * filters.minArea) : 3;
  for (const outline of findContours(binary, RETR_LIST, CHAIN_APPROX_NONE).contours) {
    const shape = outline.rows >= fewestPoints && measure(outline, binary, filters);
    if (shape) shapes.push(shape);
  }
  return shapes;
}

function measure(outline: Mat, binary: Mat, filters: Filters): Shape | undefined {
  const sums = moments(outline);
  const area = sums.m00;
  if (area === 0) return;
  if (filters.filterByArea && !within(area, filters.minArea, filters.maxArea)) return;
  const [x, y] = [sums.m10 / area, sums.m01 / area];
  if (filters.filterByColor) {
    const colour = binary.data[roundHalfEven(y) * binary.step + roundHalfEven(x)];
    if (colour !== filters.blobColor) return;
  }
  const inertia = filters.filterByInertia ? inertiaRatio(sums) : 1;
  if (filters.filterByInertia && !within(inertia, filters.minInertiaRatio, filters.maxInertiaRatio))
    return;
  if (filters.filterByCircularity) {
    const circularity = (4 * Math.PI * area) / arcLength(outline, true) ** 2;
    if (!within(circularity, filters.minCircularity, filters.maxCircularity)) return;
  }
  if (filters.filterByConvexity) {
    const convexity = area / contourArea(convexHull(outline));
    if (!within(convexity, filters.minConvexity, filters.maxConvexity)) return;
  }
  return { x, y, radius: medianDistance(outline, x, y), weight: inertia ** 2 };
}

function inertiaRatio({ mu20, mu11, mu02 }: Moments): number {
  const spread = Math.hypot(2 * mu11, mu20 - mu02);
  return spread > 0.01 ? (mu20 + mu02 - spread) / (mu20 + mu02 + spread) : 1;
}

function medianDistance({ data, rows }: Mat, x: number, y: number): number {
  const squares = new Float64Array(rows);
  for (let i = 0; i < rows; i++) squares[i] = (data[2 * i] - x) ** 2 + (data[2 * i + 1] - y) ** 2;
  squares.sort();
  return (Math.sqrt(squares[(rows - 1) >> 1]) + Math.sqrt(squares[rows >> 1])) / 2;
}
