import type { Mat } from '@cv/core';
import { argumentError } from '@cv/core/internal';

/** What a model learns from: only the chosen samples and the chosen variables. */
export interface TrainingSet {
  /** Packed rows of CV_32F, in which NaN is missing. It may be the caller's memory. */
  readonly samples: Mat;
  /** Packed, finite CV_64F, with a row for each sample; no columns if there are no responses. */
  readonly responses: Mat;
  /** For each sample, if any were given. None is negative. */
  readonly weights: Float64Array | undefined;
  /** For each column of `samples`, 1 if it is categorical. */
  readonly categorical: Uint8Array;
  /** Whether the responses are labels, by `varType` or else by their type. */
  readonly hasLabels: boolean;
  /** How many variables there are, counting those that `varIdx` leaves out. */
  readonly varCount: number;
  /** Which variable each column of `samples` is, in rising order; undefined if it has them all. */
  readonly varIdx: Int32Array | undefined;
}

/** The responses of a model that predicts one number. */
export function scalarResponses(fn: string, { responses }: TrainingSet): Float64Array {
  if (responses.cols === 1) return responses.data as Float64Array;
  throw argumentError(fn, 'responses', 'one for each sample', `${responses.cols}`, 'BAD_SIZE');
}

export interface Classes {
  /** The distinct labels, in rising order. */
  readonly labels: Int32Array;
  /** For each sample, the position of its label. */
  readonly indices: Int32Array;
}

/** Predictions are floats, which tell whole numbers apart up to here. */
export const MAX_LABEL = 2 ** 24;

/** The responses of a classifier. */
export function classesOf(fn: string, set: TrainingSet): Classes {
  const responses = scalarResponses(fn, set);
  const distinct = new Set(responses);
  for (const label of distinct) {
    if (Number.isInteger(label) && Math.abs(label) <= MAX_LABEL) continue;
    throw argumentError(fn, 'each class label', `a whole number within ±${MAX_LABEL}`, `${label}`);
  }
  const labels = Int32Array.from(distinct).sort();
  const positions = new Map(Array.from(labels, (label, index) => [label, index]));
  const indices = new Int32Array(responses.length);
  for (let i = 0; i < indices.length; i++) indices[i] = positions.get(responses[i]) as number;
  return { labels, indices };
}

/** For a model that cannot weigh its samples. */
export function requireEqualWeights(fn: string, { weights }: TrainingSet): void {
  if (!weights || weights.every((weight) => weight === weights[0])) return;
  throw argumentError(fn, 'sampleWeights', 'all alike for this model', 'different weights');
}

/** The rows of each class, in the order of the labels. */
export function rowsByClass({ labels, indices }: Classes): Int32Array[] {
  const lists = Array.from(labels, (): number[] => []);
  for (let row = 0; row < indices.length; row++) lists[indices[row]].push(row);
  return lists.map((rows) => Int32Array.from(rows));
}
