import { eigen, type InputArray, Mat } from '@cv/core';
import { checkFlag, checkNumber } from '@cv/core/internal';
import {
  DIST_FAIR,
  DIST_HUBER,
  DIST_L1,
  DIST_L2,
  DIST_L12,
  DIST_WELSCH,
  type DistanceType,
} from '../distance/flags.js';
import { lineScatterKernel } from './kernels.js';
import { overPoints, readPointSet, reported } from './point-set.js';

const LOSSES = { DIST_L1, DIST_L2, DIST_L12, DIST_FAIR, DIST_WELSCH, DIST_HUBER };
const DEFAULT_ACCURACY = 0.01;
const MAX_ROUNDS = 30;
/** Lines through this many pairs of points are tried, and the best few of them refined. */
const PAIRS = 20;
const REFINED = 3;

/** A unit direction and a point, in space. */
type Line = [dx: number, dy: number, dz: number, x: number, y: number, z: number];

/** The scale at which a loss is 95% as efficient as least squares on Gaussian noise. */
function defaultScale(loss: DistanceType): number {
  return loss === DIST_FAIR ? 1.3998 : loss === DIST_WELSCH ? 2.9846 : 1.345;
}

/**
 * The line that minimises a loss of its distances to points in the plane or in space. Any loss but
 * `DIST_L2` resists outliers, and is minimised by reweighting until the line moves by less than
 * `reps` and turns by less than `aeps` radians. `param` is the loss's constant c. For each of the
 * three, 0 chooses a good value.
 *
 * It returns a CV_32FC1 column: a unit direction, then a point on the line.
 */
export function fitLine(
  points: InputArray,
  distType: DistanceType,
  param: number,
  reps: number,
  aeps: number,
): Mat {
  const fn = 'fitLine';
  const set = readPointSet(fn, 'points', points, 1, [2, 3]);
  const loss = checkFlag(fn, 'distType', distType, LOSSES);
  const scale = checkNumber(fn, 'param', param, 0) || defaultScale(loss);
  const maxShift = checkNumber(fn, 'reps', reps, 0) || DEFAULT_ACCURACY;
  const maxTurn = checkNumber(fn, 'aeps', aeps, 0) || DEFAULT_ACCURACY;
  const scatter = (line: Line, type: DistanceType) =>
    reported((results) => lineScatterKernel.run([set, line, type, scale, results]));
  const nearestFirst = (lines: Line[]): Line[] =>
    lines
      .map((line) => ({ line, distance: scatter(line, DIST_L2)[0] }))
      .sort((a, b) => a.distance - b.distance)
      .map(({ line }) => line);
  const refine = (start: Line): Line => {
    let line = start;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const last = line;
      line = principalLine(scatter(last, loss), last, set.channels);
      const shift = Math.hypot(line[3] - last[3], line[4] - last[4], line[5] - last[5]);
      const cosine = Math.abs(line[0] * last[0] + line[1] * last[1] + line[2] * last[2]);
      if (shift < maxShift && cosine >= Math.cos(maxTurn)) break;
    }
    return line;
  };

  const first = lineThrough(set, 0, 0);
  let best = overPoints(fn, 'points', set, () =>
    principalLine(scatter(first, DIST_L2), first, set.channels),
  );
  if (loss !== DIST_L2) {
    const starts = nearestFirst([best, ...linesThroughPairs(set)]).slice(0, REFINED);
    [best] = nearestFirst(starts.map(refine));
  }
  const values = set.channels === 3 ? best : [best[0], best[1], best[3], best[4]];
  return Mat.wrap(new Float32Array(values), [values.length, 1]);
}

/** Along x, if the two points are the same. */
function lineThrough({ data, channels }: Mat, from: number, to: number): Line {
  const at = (i: number, axis: number) => (axis < channels ? data[i * channels + axis] : 0);
  const [x, y, z] = [at(from, 0), at(from, 1), at(from, 2)];
  const [dx, dy, dz] = [at(to, 0) - x, at(to, 1) - y, at(to, 2) - z];
  const length = Math.hypot(dx, dy, dz);
  return length > 0 ? [dx / length, dy / length, dz / length, x, y, z] : [1, 0, 0, x, y, z];
}

/** Multiples of two irrational numbers spread the pairs evenly, with no need of a seed. */
function linesThroughPairs(points: Mat): Line[] {
  const pick = (turns: number) => Math.floor((turns % 1) * points.rows);
  return Array.from({ length: PAIRS }, (_, i) =>
    lineThrough(points, pick((i + 1) * Math.SQRT2), pick((i + 1) * Math.sqrt(3))),
  );
}

/** The line of greatest spread through the weighted mean. `sums` are about the point of `about`. */
function principalLine(sums: ArrayLike<number>, about: Line, dimensions: number): Line {
  const weight = sums[1];
  if (!(weight > 0)) return about;
  const [x, y, z] = [sums[2] / weight, sums[3] / weight, sums[4] / weight];
  const [xx, xy, xz] = [
    sums[5] / weight - x * x,
    sums[6] / weight - x * y,
    sums[7] / weight - x * z,
  ];
  const [yy, yz, zz] = [
    sums[8] / weight - y * y,
    sums[9] / weight - y * z,
    sums[10] / weight - z * z,
  ];
  if (dimensions === 2) {
    const angle = Math.atan2(2 * xy, xx - yy) / 2;
    return [Math.cos(angle), Math.sin(angle), 0, about[3] + x, about[4] + y, 0];
  }
  const covariance = Mat.wrap(Float64Array.of(xx, xy, xz, xy, yy, yz, xz, yz, zz), [3, 3]);
  const [dx, dy, dz] = eigen(covariance).eigenvectors.data;
  return [dx, dy, dz, about[3] + x, about[4] + y, about[5] + z];
}
