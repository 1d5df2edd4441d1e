import { CV_8U, CV_32F, CV_32S, Mat, transpose } from '@cv/core';
import { allocate, argumentError } from '@cv/core/internal';
import { MAX_LABEL, type TrainingSet } from '../model/training-set.js';
import { binSamplesKernel, findBinEdgesKernel } from './kernels.js';
import type { Categories } from './tree.js';

/** A bin's number is a byte, and each variable's last bin is for missing values. */
export const MAX_BINS = 256;

/** Training samples with each value replaced by the number of its bin. */
export interface Bins {
  readonly bySample: Mat;
  readonly byVariable: Mat;
  /** For each variable, the number of its bin for missing values, and 1 if it is categorical. */
  readonly layout: Mat;
  /** `MAX_BINS` for each variable: the largest value in each bin. */
  readonly edges: Float32Array;
  readonly medians: Float32Array;
  readonly categories: Categories;
}

/** The commonest categories of a variable that have room in the bins, in rising order. */
function categoriesOf(fn: string, set: TrainingSet, column: number): Int32Array {
  const { data: values, cols } = set.samples;
  const counts = new Map<number, number>();
  for (let i = column; i < values.length; i += cols) {
    counts.set(values[i], (counts.get(values[i]) ?? 0) + 1);
  }
  counts.delete(Number.NaN);
  for (const value of counts.keys()) {
    if (Number.isInteger(value) && Math.abs(value) < MAX_LABEL) continue;
    const name = `each value of the categorical variable ${set.varIdx?.[column] ?? column}`;
    throw argumentError(fn, name, `a whole number between ±${MAX_LABEL}`, `${value}`);
  }
  const commonest = [...counts].sort(([, a], [, b]) => b - a).slice(0, MAX_BINS - 1);
  return Int32Array.from(commonest, ([value]) => value).sort();
}

export function binsOf(fn: string, set: TrainingSet): Bins {
  const { samples } = set;
  const categories = Array.from(set.categorical, (isCategorical, column) =>
    isCategorical ? categoriesOf(fn, set, column) : undefined,
  );
  const edges = allocate(fn, [samples.cols, MAX_BINS], CV_32F);
  const medians = allocate(fn, [1, samples.cols], CV_32F);
  const counts = findBinEdgesKernel.run([samples, edges, medians]);
  const layout = new Mat([samples.cols, 2], CV_32S);
  categories.forEach((list, variable) => {
    layout.data.set(list ? [list.length, 1] : [counts[variable], 0], 2 * variable);
    if (list) edges.row(variable).data.fill(Infinity).set(list);
  });
  const bySample = allocate(fn, samples.shape, CV_8U);
  binSamplesKernel.run([samples, edges, layout, bySample]);
  return {
    bySample,
    byVariable: transpose(bySample),
    layout,
    edges: edges.data as Float32Array,
    medians: medians.data as Float32Array,
    categories,
  };
}
