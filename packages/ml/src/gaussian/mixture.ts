/** A mixture of normal distributions, and the two steps of expectation maximisation. */
import { type Flag, GEMM_1_T, gemm, Mat, REDUCE_SUM, reduce, vconcat } from '@cv/core';
import {
  type Distributions,
  doubles,
  evaluate,
  logDeterminants,
  precisionsOf,
  principalAxes,
  squaresOf,
} from './distributions.js';
import { weightedScattersKernel } from './kernels.js';

/** Which covariance matrices a mixture may have: `EM.COV_MAT_DIAGONAL` and its kin. */
export type CovarianceType = Flag<'CovarianceType'>;
export const COVARIANCES = { spherical: 0, diagonal: 1, generic: 2 };

export interface Mixture extends Distributions {
  readonly weights: Float64Array;
  /** For each cluster, its covariance matrix or, without `axes`, a row with the diagonal. */
  readonly spreads: Mat;
  /**
   * Whether it is a spherical mixture of OpenCV's, which divides a density by the deviation once,
   * and not once for each variable. Its weights were fitted to that, so it is evaluated that way.
   */
  readonly hasOneDeviation: boolean;
  /** The class that each cluster started as, if it did. */
  readonly classes?: Int32Array;
}

/** How well a mixture explains samples. Each matrix has a row for each sample. */
export interface Responsibilities {
  /** CV_64F: the logarithm of the mixture's density. */
  logLikelihoods: Mat;
  /** CV_32S: the likeliest cluster. */
  labels: Mat;
  /** CV_64F: the probability of each cluster. */
  probs: Mat;
}

const LEAST_VARIANCE = Number.EPSILON;

export function mixtureOf(
  weights: Float64Array,
  means: Mat,
  spreads: Mat,
  hasOneDeviation = false,
): Mixture {
  const { axes, variances } =
    spreads.rows > means.rows
      ? principalAxes(squaresOf(spreads))
      : { axes: null, variances: spreads };
  const precisions = precisionsOf(variances, LEAST_VARIANCE);
  const constant = means.cols * Math.log(2 * Math.PI);
  const offsets = logDeterminants(precisions).map((determinant, k) => {
    const volume = hasOneDeviation ? determinant / means.cols : determinant;
    return Math.log(Math.max(weights[k], Number.MIN_VALUE)) - (volume + constant) / 2;
  });
  return { weights, means, spreads, axes, precisions, offsets: Mat.from(offsets), hasOneDeviation };
}

/** The covariance matrix of each cluster, newly made. */
export function covariancesOf({ axes, spreads, precisions }: Mixture): Mat[] {
  if (axes) return squaresOf(spreads).map((square) => square.clone());
  return Array.from({ length: precisions.rows }, (_, k) => Mat.diag(spreads.row(k)));
}

/** What a mixture of `type` keeps of covariance matrices. */
export function spreadsOf(covariances: readonly Mat[], type: CovarianceType): Mat {
  if (type === COVARIANCES.generic) return vconcat(covariances);
  const diagonals = vconcat(covariances.map((matrix) => matrix.diag().clone().reshape(1, 1)));
  return type === COVARIANCES.spherical ? averageRows(diagonals) : diagonals;
}

function averageRows(mat: Mat): Mat {
  const sums = reduce(mat, 1, REDUCE_SUM).data;
  const values = mat.data;
  for (let i = 0; i < values.length; i++) values[i] = sums[Math.floor(i / mat.cols)] / mat.cols;
  return mat;
}

export function expect(fn: string, mixture: Mixture, samples: Mat): Responsibilities {
  const probs = doubles(fn, samples.rows, mixture.means.rows);
  const logLikelihoods = doubles(fn, samples.rows, 1);
  const labels = evaluate(fn, mixture, samples, { densities: probs, logLikelihoods });
  return { logLikelihoods, labels, probs };
}

/** Divides each cluster's rows by its mass. One that has none copies the lightest that has some. */
function perMass(sums: Mat, masses: Float64Array, least: number): Mat {
  const values = sums.data;
  const length = values.length / masses.length;
  let lightest = -1;
  masses.forEach((mass, k) => {
    for (let i = k * length; i < (k + 1) * length; i++) values[i] /= mass;
    if (mass > least && (lightest < 0 || mass < masses[lightest])) lightest = k;
  });
  masses.forEach((mass, k) => {
    if (mass <= least) values.copyWithin(k * length, lightest * length, (lightest + 1) * length);
  });
  return sums;
}

/** The mixture that best explains CV_64F `samples`, which belong to the clusters by `probs`. */
export function maximise(
  fn: string,
  samples: Mat,
  probs: Mat,
  type: CovarianceType,
  fixedMeans?: Mat,
): Mixture {
  const masses = reduce(probs, 0, REDUCE_SUM).data as Float64Array;
  const least = samples.rows * Number.EPSILON;
  const means = fixedMeans ?? perMass(gemm(probs, samples, { flags: GEMM_1_T }), masses, least);
  const height = type === COVARIANCES.generic ? samples.cols : 1;
  const spreads = doubles(fn, means.rows * height, samples.cols);
  weightedScattersKernel.run([samples, probs, means, spreads]);
  perMass(spreads, masses, least);
  if (type === COVARIANCES.spherical) averageRows(spreads);
  return mixtureOf(
    masses.map((mass) => mass / samples.rows),
    means,
    spreads,
  );
}
