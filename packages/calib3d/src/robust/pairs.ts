/** Corresponding points: how they are read, and laid out for the kernels. */
import { CV_64F, type Mat } from '@cv/core';
import { argumentError, type Scope } from '@cv/core/internal';
import { readPointSet } from '../camera/arguments.js';

/** Two packed columns of finite doubles, of the same length, with a channel for each coordinate. */
export type PointSets = readonly [Mat, Mat];

/** An argument that holds points. */
type Argument = readonly [name: string, value: unknown, dimensions: number];

/** Reads two sets of corresponding points, at least `least` in each. */
export function readPairs(fn: string, first: Argument, second: Argument, least: number): PointSets {
  const [a, b] = [readPointSet(fn, ...first).points, readPointSet(fn, ...second).points];
  if (a.rows < least) {
    throw argumentError(fn, first[0], `at least ${least} points`, `${a.rows}`, 'BAD_SIZE');
  }
  if (b.rows !== a.rows) {
    const accepted = `${a.rows} points, like ${first[0]}`;
    throw argumentError(fn, second[0], accepted, `${b.rows}`, 'BAD_SIZE');
  }
  return [a, b];
}

/** The width and height of the box around 2-D points. */
export function extentOf({ data }: Mat): number[] {
  return [0, 1].map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let i = axis; i < data.length; i += 2) {
      if (data[i] < low) low = data[i];
      if (data[i] > high) high = data[i];
    }
    return high - low;
  });
}

/** Coordinates in which points are near the origin, at a size of about 1: (p − centre) × scale. */
export interface Frame {
  readonly centre: readonly number[];
  readonly scale: number;
}

/** Hartley's frame ("In defense of the eight-point algorithm", 1997), from the mean distance. */
export function meanFrame({ data, rows, channels }: Mat): Frame {
  const centre: number[] = [];
  for (let c = 0; c < channels; c++) {
    let sum = 0;
    for (let i = 0; i < rows; i++) sum += data[i * channels + c];
    centre.push(sum / rows);
  }
  let spread = 0;
  for (let i = 0; i < rows; i++) {
    let square = 0;
    for (let c = 0; c < channels; c++) square += (data[i * channels + c] - centre[c]) ** 2;
    spread += Math.sqrt(square);
  }
  return { centre, scale: spread > 0 ? (Math.sqrt(channels) * rows) / spread : 1 };
}

const MEDIAN_OF = 15;

/** A frame from the medians of a few points, for data whose outliers may be at any distance. */
export function medianFrame(points: Mat): Frame {
  const { data, rows, channels } = points;
  const count = Math.min(rows, MEDIAN_OF);
  const values = new Float64Array(count);
  const median = (valueAt: (start: number) => number): number => {
    for (let i = 0; i < count; i++)
      values[i] = valueAt(Math.floor(((i + 0.5) * rows) / count) * channels);
    return values.sort()[count >> 1];
  };
  const centre: number[] = [];
  for (let c = 0; c < channels; c++) centre.push(median((start) => data[start + c]));
  const spread = median((start) =>
    centre.reduce((sum, x, c) => sum + Math.abs(data[start + c] - x), 0),
  );
  return spread > 0 ? { centre, scale: channels / spread } : meanFrame(points);
}

/** Both sets in their frames. */
export interface Pairs {
  /** A row for each coordinate of the first set, then for each of the second. */
  readonly rows: Mat;
  readonly frames: readonly [Frame, Frame];
}

/** `spare` more rows are left for the caller to fill. */
export function pairsIn(scope: Scope, sets: PointSets, frames: Pairs['frames'], spare = 0): Pairs {
  const count = sets[0].rows;
  const rows = scope.temporary([sets[0].channels + sets[1].channels + spare, count], CV_64F);
  const values = rows.data;
  let at = 0;
  for (let side = 0; side < 2; side++) {
    const [{ data, channels }, { centre, scale }] = [sets[side], frames[side]];
    for (let c = 0; c < channels; c++) {
      const origin = centre[c];
      for (let i = 0; i < count; i++) values[at++] = (data[i * channels + c] - origin) * scale;
    }
  }
  return { rows, frames };
}

/** The homography that takes points of a plane into a frame. */
export function intoFrame({ centre: [x, y], scale }: Frame): number[] {
  return [scale, 0, -scale * x, 0, scale, -scale * y, 0, 0, 1];
}

/** Its inverse. */
export function outOfFrame({ centre: [x, y], scale }: Frame): number[] {
  return [1 / scale, 0, x, 0, 1 / scale, y, 0, 0, 1];
}
