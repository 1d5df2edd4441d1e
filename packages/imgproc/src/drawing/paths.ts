/** Every shape but a line and a circle is drawn as paths of straight segments. */
import { type InputArray, Mat, type Point } from '@cv/core';
import { argumentError, describe, inputPoints, MAX_INT, MIN_INT } from '@cv/core/internal';
import { drawSegmentsKernel } from './kernels.js';
import { type Pen, patchFor } from './pen.js';

/** The x and y of each vertex in turn, in pixels. */
export type Path = readonly number[];

/** A list of polygons or curves, each of which is a set of points. */
export type Polygons = readonly InputArray[];

const NO_OFFSET: Point = { x: 0, y: 0 };

export function readPath(
  { fn, scale }: Pen,
  name: string,
  value: unknown,
  offset = NO_OFFSET,
): Path {
  const { data } = inputPoints(fn, name, value);
  const path = new Array<number>(data.length);
  for (let i = 0; i < data.length; i++) {
    if (!(data[i] >= MIN_INT && data[i] <= MAX_INT)) {
      const accepted = 'within the range of 32-bit integers';
      throw argumentError(fn, `each coordinate of ${name}`, accepted, String(data[i]));
    }
    path[i] = data[i] * scale + (i % 2 === 0 ? offset.x : offset.y);
  }
  return path;
}

function isPoint(value: unknown): boolean {
  if (Array.isArray(value)) return typeof value[0] === 'number';
  return typeof value === 'object' && value !== null && 'x' in value;
}

export function readPaths(pen: Pen, name: string, value: unknown, offset?: Point): Path[] {
  if (!Array.isArray(value) || isPoint(value[0])) {
    const accepted = 'a list of point sets (for one polygon, write [points])';
    throw argumentError(pen.fn, name, accepted, describe(value));
  }
  return Array.from(value, (points, i) => readPath(pen, `${name}[${i}]`, points, offset));
}

/** Strokes the paths or, if the pen's thickness is negative, fills them; they must then be closed. */
export function drawPaths(pen: Pen, paths: readonly Path[], closed: boolean): void {
  const segmentsOf = ({ length }: Path) => (closed || length <= 2 ? length / 2 : length / 2 - 1);
  const count = paths.reduce((sum, path) => sum + segmentsOf(path), 0);
  const ends = new Float64Array(4 * count);
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  let at = 0;
  for (const path of paths) {
    for (let i = 0; i < path.length; i += 2) {
      minX = Math.min(minX, path[i]);
      maxX = Math.max(maxX, path[i]);
      minY = Math.min(minY, path[i + 1]);
      maxY = Math.max(maxY, path[i + 1]);
    }
    for (let i = 0, end = 2 * segmentsOf(path); i < end; i += 2) {
      const next = i + 2 < path.length ? i + 2 : 0;
      ends[at++] = path[i];
      ends[at++] = path[i + 1];
      ends[at++] = path[next];
      ends[at++] = path[next + 1];
    }
  }
  const patch = patchFor(pen, minX, minY, maxX, maxY);
  if (!patch) return;
  const { view, left, top } = patch;
  const segments = Mat.wrap(ends, [count, 4]);
  drawSegmentsKernel.run(
    [view, left, top, segments, pen.colour, pen.thickness, pen.lineType],
    pen.options,
  );
}
