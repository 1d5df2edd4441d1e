import { argumentError, checkBits, checkInteger, checkOptions } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { readTermCriteria } from '../geometry/read.js';
import {
  TERM_CRITERIA_COUNT,
  TERM_CRITERIA_EPS,
  type TermCriteriaLike,
} from '../geometry/types.js';
import { type InputArray, inputImage, inputMat, valuesOf } from '../mat/input.js';
import { Mat } from '../mat/mat.js';
import { output } from '../mat/output.js';
import { CV_32F, CV_32S } from '../mat/type-names.js';
import { readSeed } from '../random/seed.js';
import { checkRange } from '../statistics/check-range.js';
import { KMEANS_PP_CENTERS, KMEANS_USE_INITIAL_LABELS, type KmeansFlags } from './flags.js';
import { kmeansKernel } from './kernels.js';

const FLAGS = { KMEANS_PP_CENTERS, KMEANS_USE_INITIAL_LABELS };
const DEFAULT_ITERATIONS = 100;
const DEFAULT_EPSILON = 2 ** -23;

/** The options of {@link kmeans}. */
export interface KmeansOptions {
  /**
   * Under `KMEANS_USE_INITIAL_LABELS`, a label from 0 to `K` − 1 for each sample. A Mat also receives
   * the result.
   */
  bestLabels?: InputArray | null;
  /** Stop after so many iterations, or once no centre moves further than `epsilon`. Default: 100, and 2⁻²³. */
  criteria?: TermCriteriaLike;
  /** How many times to start afresh; the most compact result is kept. Default: 1. */
  attempts?: number;
  /** Default: `KMEANS_PP_CENTERS`. */
  flags?: KmeansFlags;
  /** Receives the centres. */
  centers?: Mat | null;
  /** The same seed gives the same clusters; `theRNG` is not used. Default: 0. */
  seed?: number | bigint;
}

/** What {@link kmeans} returns. */
export interface Clusters {
  /** The sum of the squared distances of the samples from their centres. */
  compactness: number;
  /** A CV_32S column: the cluster of each sample. No cluster is empty. */
  bestLabels: Mat;
  /** CV_32F, with a row for each cluster: the mean of its samples. */
  centers: Mat;
}

/**
 * Groups samples into `K` clusters. Each row of `data` is a sample, with all its channels, unless
 * there is one row, whose elements are then the samples. Any depth is taken as CV_32F.
 */
export function kmeans(data: InputArray, K: number, options: KmeansOptions = {}): Clusters {
  const fn = 'kmeans';
  const samples = inputSamples(fn, data);
  checkInteger(fn, 'K', K, 1, samples.rows);
  checkOptions(fn, options);
  const { type, maxCount, epsilon } = readTermCriteria(
    fn,
    'criteria',
    options.criteria ?? [0, 0, 0],
  );
  const attempts = checkInteger(fn, 'attempts', options.attempts ?? 1, 1);
  const flags = checkBits(fn, 'flags', options.flags ?? KMEANS_PP_CENTERS, FLAGS);
  const state = Mat.wrap(Int32Array.from(readSeed(fn, 'seed', options.seed ?? 0)), [1, 2]);

  const initial =
    flags & KMEANS_USE_INITIAL_LABELS ? readLabels(fn, options.bestLabels, samples.rows, K) : null;
  const bestLabels = labelsOutput(fn, samples, options.bestLabels);
  const centers = output(fn, samples, [K, samples.cols], CV_32F, options.centers, {
    name: 'centers',
  });
  const labels = bestLabels.reshape(1, samples.rows);
  initial?.copyTo(labels);
  const compactness = kmeansKernel.run([
    samples,
    labels,
    centers,
    state,
    type & TERM_CRITERIA_COUNT ? maxCount : DEFAULT_ITERATIONS,
    type & TERM_CRITERIA_EPS ? epsilon : DEFAULT_EPSILON,
    K === 1 ? 1 : attempts,
    flags,
  ]);
  return { compactness, bestLabels, centers };
}

function inputSamples(fn: string, data: unknown): Mat {
  const given = inputImage(fn, 'data', data);
  const floats = given.depth === CV_32F ? given : given.convertTo(CV_32F);
  const samples = floats.rows === 1 ? floats.reshape(1, floats.cols) : floats.reshape(1);
  if (checkRange(samples).valid) return samples;
  throw argumentError(fn, 'data', 'finite', 'NaN or an infinity');
}

function readLabels(fn: string, value: unknown, count: number, clusters: number): Mat {
  const labels = value ? valuesOf(inputMat(fn, 'bestLabels', value)) : [];
  if (labels.length !== count) {
    throw argumentError(fn, 'bestLabels', `${count} initial labels`, describe(value), 'BAD_SIZE');
  }
  for (const label of labels) checkInteger(fn, 'each of bestLabels', label, 0, clusters - 1);
  return Mat.from(labels, CV_32S);
}

function labelsOutput(fn: string, samples: Mat, given: unknown): Mat {
  const target = given instanceof Mat ? given : null;
  const shape = target?.rows === 1 ? [1, samples.rows] : [samples.rows, 1];
  return output(fn, samples, shape, CV_32S, target, { name: 'bestLabels' });
}
