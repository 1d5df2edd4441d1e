/** Normal distributions in the form that is quick to evaluate: along their principal axes. */
import { CV_32S, CV_64F, eigen, Mat, vconcat } from '@cv/core';
import { allocate } from '@cv/core/internal';
import { gaussianDensitiesKernel } from './kernels.js';

/** All are packed CV_64F, with a row for each distribution. */
export interface Distributions {
  readonly means: Mat;
  /** A square for each distribution, with an axis in each row; null for the variables' own axes. */
  readonly axes: Mat | null;
  /** One over the variance along each axis. */
  readonly precisions: Mat;
  /** The logarithm of the density at the mean. */
  readonly offsets: Mat;
}

/** The principal axes of covariance matrices, and a row of variances for each matrix. */
export function principalAxes(covariances: readonly Mat[]): { axes: Mat; variances: Mat } {
  const parts = covariances.map((covariance) => eigen(covariance));
  return {
    axes: vconcat(parts.map(({ eigenvectors }) => eigenvectors)),
    variances: vconcat(parts.map(({ eigenvalues }) => eigenvalues.reshape(1, 1))),
  };
}

/** One over each variance, which counts as `least` if it is below that. */
export function precisionsOf(variances: Mat, least: number): Mat {
  const inverses = Float64Array.from(variances.data, (value) => 1 / Math.max(value, least));
  return Mat.wrap(inverses, variances.shape);
}

/** The logarithm of the determinant of each covariance matrix. */
export function logDeterminants({ data, rows, cols }: Mat): Float64Array {
  const sums = new Float64Array(rows);
  for (let i = 0; i < data.length; i++) sums[Math.floor(i / cols)] -= Math.log(data[i]);
  return sums;
}

/** The squares that are stacked in `stack`, as views. */
export function squaresOf(stack: Mat): Mat[] {
  const { rows, cols } = stack;
  return Array.from({ length: rows / cols }, (_, i) => stack.rowRange(i * cols, (i + 1) * cols));
}

/** Matrices to fill, of CV_64F with a row for each sample. */
interface Evaluation {
  /** A column for each distribution. With `logLikelihoods`, each row is scaled to sum to 1. */
  densities?: Mat;
  /** The logarithm of the sum of the densities. */
  logLikelihoods?: Mat;
}

/** The distribution that is densest at each sample, as a column of CV_32S. */
export function evaluate(
  fn: string,
  { means, axes, precisions, offsets }: Distributions,
  samples: Mat,
  { densities, logLikelihoods }: Evaluation = {},
): Mat {
  const best = allocate(fn, [samples.rows, 1], CV_32S);
  if (samples.rows === 0) return best;
  const outputs = [best, densities ?? null, logLikelihoods ?? null] as const;
  gaussianDensitiesKernel.run([samples, means, axes, precisions, offsets, ...outputs]);
  return best;
}

export const doubles = (fn: string, rows: number, cols: number): Mat =>
  allocate(fn, [rows, cols], CV_64F);
