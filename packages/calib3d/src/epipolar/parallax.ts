/**
 * Where most points lie on a plane, a sample from it fits them all with any epipole, and RANSAC stops
 * too soon. This finds that plane, and the epipole from the points off it (Chum, Werner and Matas,
 * "Two-view geometry estimation unaffected by a dominant plane", 2005).
 */
import { CV_64F, type Mat } from '@cv/core';
import { type Scope, withScope } from '@cv/core/internal';
import { applied, cross, crossMatrix, product } from '../camera/matrix3.js';
import { HomographyEstimator } from '../homography/estimator.js';
import type { Estimator, Model } from '../robust/estimator.js';
import { Judge } from '../robust/judge.js';
import { ransac } from '../robust/ransac.js';

/** The share of the inliers that makes a plane dominant, and the samples that find such a plane. */
const DOMINANT = 0.6;
const PLANE_SAMPLES = 32;
const EPIPOLE_SAMPLES = 2000;
/** A point is on the plane within this many thresholds, since its error has two dimensions. */
const PLANE_THRESHOLDS = 2;

/** The columns of `data` whose entry in `mask` is `wanted`. */
function columnsWhere(
  scope: Scope,
  { data, rows, cols }: Mat,
  mask: Uint8Array,
  wanted: number,
): Mat {
  const chosen: number[] = [];
  for (let i = 0; i < cols; i++) if (mask[i] === wanted) chosen.push(i);
  const result = scope.temporary([rows, chosen.length], CV_64F);
  const values = result.data;
  for (let row = 0, at = 0; row < rows; row++) {
    for (const i of chosen) values[at++] = data[row * cols + i];
  }
  return result;
}

/** The best matrix through a dominant plane of `inliers`, or none if they have no such plane. */
export function parallaxMatrices(
  estimator: Estimator,
  inliers: Uint8Array,
  limit: number,
  seed: number,
): Model[] {
  return withScope('findFundamentalMat', (scope) => {
    const threshold = Math.sqrt(limit);
    const planes = new HomographyEstimator(columnsWhere(scope, estimator.data, inliers, 1));
    if (planes.data.cols < estimator.kind.sampleSize) return [];
    const judge = new Judge(scope, planes);
    const sampling = { maxIters: PLANE_SAMPLES, confidence: 0.999, seed };
    const plane = ransac(planes, judge, PLANE_THRESHOLDS * threshold, sampling);
    const h = plane.model;
    if (!h || judge.scoresOf([h], plane.limit)[1] < DOMINANT * planes.data.cols) return [];

    const all = new Judge(scope, { kind: planes.kind, data: estimator.data });
    const data = columnsWhere(scope, estimator.data, all.consensusOf(h, plane.limit).inliers, 0);
    if (data.cols < 2) return [];
    const [values, count] = [data.data, data.cols];
    // The line from where the plane would put a point to where it is goes through the epipole.
    const lineOf = (i: number) =>
      cross(applied(h, [values[i], values[count + i], 1]), [
        values[2 * count + i],
        values[3 * count + i],
        1,
      ]);
    const epipoles: Estimator = {
      kind: { ...estimator.kind, sampleSize: 2 },
      data,
      fitSample: ([i, j], models) =>
        models.push(product(crossMatrix(cross(lineOf(i), lineOf(j))), h)),
      normalEquations: (f, loss) => estimator.normalEquations(f, loss),
      subtract: (f, step) => estimator.subtract(f, step),
    };
    const { model } = ransac(epipoles, new Judge(scope, epipoles), threshold, {
      ...sampling,
      maxIters: EPIPOLE_SAMPLES,
    });
    return model ? [model] : [];
  });
}
