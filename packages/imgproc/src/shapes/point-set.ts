/** How the shape functions take their points and get short results back from their kernels. */
import { CV_32F, CV_32S, CV_64F, Mat, type TypedArray } from '@cv/core';
import { allocate, argumentError, describe, inputPoints, valuesOf } from '@cv/core/internal';

const MAX_FLOAT = 3.4028234663852886e38;
const PLANE = [2];

/** At least `fewest` points, packed, in a depth that the kernels read. */
export function readPointSet(
  fn: string,
  name: string,
  value: unknown,
  fewest = 0,
  dimensions: readonly number[] = PLANE,
): Mat {
  const points = inputPoints(fn, name, value, dimensions);
  if (points.rows < fewest) {
    const accepted = `at least ${fewest} point${fewest > 1 ? 's' : ''}`;
    throw argumentError(fn, name, accepted, String(points.rows), 'BAD_SIZE');
  }
  const { depth } = points;
  return depth === CV_32S || depth === CV_32F || depth === CV_64F
    ? points
    : points.convertTo(CV_32S);
}

/** Kernels check coordinates as they read them. This words the error if one was refused. */
export function overPoints<T>(fn: string, name: string, points: Mat, compute: () => T): T {
  try {
    return compute();
  } catch (error) {
    const bad = valuesOf(points).find((value) => !(Math.abs(value) <= MAX_FLOAT));
    if (bad === undefined) throw error;
    throw argumentError(fn, `each coordinate of ${name}`, 'a finite float', String(bad));
  }
}

let results: Mat | undefined;

/** The numbers that `run` has a kernel report. They last until the next call. */
export function reported(run: (results: Mat) => void): TypedArray {
  results ??= new Mat([1, 16], CV_64F);
  run(results);
  return results.data;
}

/** A new list of the points with these indices. */
export function pickPoints(fn: string, points: Mat, indices: Int32Array): Mat {
  const picked = allocate(fn, [indices.length, 1], points.type);
  const from = points.data;
  const to = picked.data;
  for (let i = 0; i < indices.length; i++) {
    to[2 * i] = from[2 * indices[i]];
    to[2 * i + 1] = from[2 * indices[i] + 1];
  }
  return picked;
}

/** A required yes or no, which would otherwise count as "no" if it were left out. */
export function checkSwitch(fn: string, name: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw argumentError(fn, name, 'true or false', describe(value));
}
