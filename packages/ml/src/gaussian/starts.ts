/** The mixtures that expectation maximisation starts from. */
import { CV_32F, CV_64F, checkRange, type InputArray, kmeans, Mat, NORM_L2SQR } from '@cv/core';
import { argumentError, describe, inputImage, nearestRows } from '@cv/core/internal';
import { stopAt } from '../model/criteria.js';
import { inputVector } from '../model/samples.js';
import type { Classes } from '../model/training-set.js';
import { type CovarianceType, type Mixture, maximise, mixtureOf, spreadsOf } from './mixture.js';

/** The samples, as packed CV_64F, and the kind of mixture to fit to them. */
export interface Task {
  fn: string;
  samples: Mat;
  clusters: number;
  type: CovarianceType;
}

/** The rest of a first guess, beside the means. */
export interface InitialMixture {
  /** A covariance matrix for each cluster. Default: those of the samples nearest to each mean. */
  covs0?: readonly InputArray[] | null;
  /** A weight for each cluster. Default: the share of those samples. */
  weights0?: InputArray | null;
}

const KMEANS = { criteria: /* @__PURE__ */ stopAt(10, 0), attempts: 10 };

function inputDoubles(fn: string, name: string, value: unknown, rows: number, cols: number): Mat {
  const mat = inputImage(fn, name, value).getMat().convertTo(CV_64F).reshape(1);
  if (mat.rows !== rows || mat.cols !== cols) {
    throw argumentError(fn, name, `${rows}×${cols}`, `${mat.rows}×${mat.cols}`, 'BAD_SIZE');
  }
  if (checkRange(mat).valid) return mat;
  throw argumentError(fn, name, 'finite', 'NaN or an infinity');
}

/** Scales shares in place, so that they sum to 1. */
function normalise(fn: string, name: string, shares: Float64Array): Float64Array {
  const total = shares.reduce((sum, share) => sum + share, 0);
  if (!(total > 0 && total < Infinity) || shares.some((share) => share < 0)) {
    throw argumentError(fn, name, 'at least 0, and not all 0', describe([...shares]));
  }
  for (let i = 0; i < shares.length; i++) shares[i] /= total;
  return shares;
}

function fromLabels({ fn, samples, clusters, type }: Task, labels: Mat, means?: Mat): Mixture {
  const probs = Mat.zeros([samples.rows, clusters], CV_64F);
  const [chosen, values] = [labels.data, probs.data];
  for (let i = 0; i < chosen.length; i++) values[i * clusters + Math.max(chosen[i], 0)] = 1;
  return maximise(fn, samples, probs, type, means);
}

export function startByKmeans(task: Task, seed: number): Mixture {
  const { samples, clusters } = task;
  if (clusters === 1) return fromLabels(task, Mat.zeros([samples.rows, 1]));
  return fromLabels(task, kmeans(samples, clusters, { ...KMEANS, seed }).bestLabels);
}

export function startFromClasses(task: Task, { labels, indices }: Classes): Mixture {
  if (labels.length === task.clusters) return fromLabels(task, Mat.from(indices));
  const accepted = `of ${task.clusters} classes, one for each cluster`;
  throw argumentError(task.fn, 'responses', accepted, `${labels.length}`, 'BAD_SIZE');
}

export function startFromMeans(task: Task, means0: unknown, initial: InitialMixture): Mixture {
  const { fn, samples, clusters, type } = task;
  const { covs0, weights0 } = initial;
  const size = samples.cols;
  const means = inputDoubles(fn, 'means0', means0, clusters, size);
  const [queries, centres] = [samples.convertTo(CV_32F), means.convertTo(CV_32F)];
  const nearest = nearestRows(fn, queries, centres, null, NORM_L2SQR, 1).indices;
  let { weights, spreads } = fromLabels(task, nearest, means);
  if (weights0)
    weights = normalise(fn, 'weights0', inputVector(fn, 'weights0', weights0, clusters));
  if (covs0) {
    if (!Array.isArray(covs0) || covs0.length !== clusters) {
      throw argumentError(
        fn,
        'covs0',
        `a list of ${clusters} matrices`,
        describe(covs0),
        'BAD_SIZE',
      );
    }
    const matrices = covs0.map((matrix) => inputDoubles(fn, 'each of covs0', matrix, size, size));
    spreads = spreadsOf(matrices, type);
  }
  return mixtureOf(weights, means, spreads);
}

export function startFromProbs({ fn, samples, clusters, type }: Task, probs0: unknown): Mixture {
  const probs = inputDoubles(fn, 'probs0', probs0, samples.rows, clusters);
  const values = probs.data as Float64Array;
  for (let start = 0; start < values.length; start += clusters) {
    const row = values.subarray(start, start + clusters);
    normalise(fn, 'each row of probs0', row.every((share) => share === 0) ? row.fill(1) : row);
  }
  return maximise(fn, samples, probs, type);
}
