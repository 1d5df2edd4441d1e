/** The points of a calibration pattern, and where one camera saw them in each view. */
import { CvError, type Mat } from '@cv/core';
import { argumentError, describe } from '@cv/core/internal';
import { readPointSet } from '../camera/arguments.js';

/** Both are packed columns of doubles. */
export interface View {
  readonly objectPoints: Mat;
  readonly imagePoints: Mat;
  /** The argument that it came in, for errors. */
  readonly name: string;
}

const LEAST_POINTS = 4;

function readLists(fn: string, name: string, value: unknown, dimensions: number): Mat[] {
  if (!Array.isArray(value) || value.length === 0) {
    throw argumentError(
      fn,
      name,
      'a list that has the points of each view',
      describe(value),
      'BAD_SIZE',
    );
  }
  return Array.from(
    value,
    (points, i) => readPointSet(fn, `${name}[${i}]`, points, dimensions).points,
  );
}

export function readViews(
  fn: string,
  objectPoints: unknown,
  name: string,
  imagePoints: unknown,
): View[] {
  const patterns = readLists(fn, 'objectPoints', objectPoints, 3);
  const images = readLists(fn, name, imagePoints, 2);
  if (images.length !== patterns.length) {
    const accepted = `${patterns.length} views, like objectPoints`;
    throw argumentError(fn, name, accepted, `${images.length}`, 'BAD_SIZE');
  }
  return patterns.map((points, i) => {
    if (points.rows < LEAST_POINTS) {
      const accepted = `at least ${LEAST_POINTS} points`;
      throw argumentError(fn, `objectPoints[${i}]`, accepted, `${points.rows}`, 'BAD_SIZE');
    }
    if (images[i].rows !== points.rows) {
      const accepted = `${points.rows} points, like objectPoints[${i}]`;
      throw argumentError(fn, `${name}[${i}]`, accepted, `${images[i].rows}`, 'BAD_SIZE');
    }
    return { objectPoints: points, imagePoints: images[i], name: `${name}[${i}]` };
  });
}

export const pointCount = (views: readonly View[]): number =>
  views.reduce((sum, view) => sum + view.objectPoints.rows, 0);

/** Whether every point of the pattern has a z of 0. */
export function isPlanar({ objectPoints: { data } }: View): boolean {
  for (let i = 2; i < data.length; i += 3) if (Math.abs(data[i]) > 1e-5) return false;
  return true;
}

export function unusableView(fn: string, { name }: View): CvError {
  const reason = 'its points lie on a line, or are not in the order of objectPoints';
  return new CvError('BAD_ARGUMENT', `${fn}: ${name} is no view of the pattern: ${reason}`);
}
