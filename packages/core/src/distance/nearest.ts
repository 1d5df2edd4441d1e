/** Brute-force search among the rows of a matrix, for `batchDistance` and the descriptor matchers. */
import { argumentError, checkFlag } from '../errors/arguments.js';
import {
  NORM_HAMMING,
  NORM_HAMMING2,
  NORM_L1,
  NORM_L2,
  NORM_L2SQR,
  type NormType,
} from '../flags/norms.js';
import { requireSameType, requireType } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { allocate } from '../mat/output.js';
import { CV_8U, CV_32F, CV_32S } from '../mat/type-names.js';
import { requirePlane } from '../mat/views.js';
import { nearestRowsKernel } from './kernels.js';

const ROW_NORMS = { NORM_L1, NORM_L2, NORM_L2SQR, NORM_HAMMING, NORM_HAMMING2 };

export function checkRowNorm(fn: string, value: unknown): NormType {
  return checkFlag(fn, 'normType', value, ROW_NORMS);
}

/** Requires two matrices whose rows `norm` can compare. */
export function requireComparable(
  fn: string,
  [queryName, trainName]: readonly [string, string],
  query: Mat,
  train: Mat,
  norm: NormType,
): void {
  requirePlane(fn, queryName, query);
  const countsBits = norm === NORM_HAMMING || norm === NORM_HAMMING2;
  const name = countsBits ? `${queryName}, for a Hamming norm,` : queryName;
  requireType(fn, name, query, { depths: countsBits ? [CV_8U] : [CV_8U, CV_32F] });
  requireSameType(fn, trainName, train, queryName, query);
  if (train.cols !== query.cols) {
    throw argumentError(
      fn,
      trainName,
      `${query.cols} wide, like ${queryName}`,
      String(train),
      'BAD_SIZE',
    );
  }
}

/** A row for each query and `k` columns, nearest first. A missing neighbour is -1, infinitely far. */
export interface Neighbours {
  indices: Mat;
  distances: Mat;
}

/** Both matrices have rows. `mask` has a byte for each (query, train) pair, or is null. */
export function nearestRows(
  fn: string,
  query: Mat,
  train: Mat,
  mask: Mat | null,
  norm: NormType,
  k: number,
  maskIsTransposed = false,
): Neighbours {
  const indices = allocate(fn, [query.rows, k], CV_32S);
  const distances = allocate(fn, [query.rows, k], CV_32F);
  nearestRowsKernel.run([query, train, mask, indices, distances, norm, maskIsTransposed]);
  return { indices, distances };
}

/** For each train row, the index of the query that is nearest to it, or -1. */
export function nearestQueries(
  fn: string,
  query: Mat,
  train: Mat,
  mask: Mat | null,
  norm: NormType,
): Mat {
  return nearestRows(fn, train, query, mask, norm, 1, true).indices;
}
