/** Makes a table's variables fit for the models that need complete numbers. */
import { CV_32F, CvError, type Mat } from '@cv/core';
import { allocate } from '@cv/core/internal';
import type { ModelNode } from './model-node.js';
import type { TrainingSet } from './training-set.js';

/** One value that the model sees. */
export interface Feature {
  /** The column of the samples that it comes from. */
  readonly column: number;
  /** If given, it is 1 for this category and 0 for any other. */
  readonly category?: number;
  /** What stands in for a missing value, before scaling. */
  readonly fill: number;
  readonly scale: number;
  readonly shift: number;
}

export interface Preparation {
  /** How many columns it takes. */
  readonly columns: number;
  readonly features: readonly Feature[];
}

/** Rarer categories get no feature, or a column of names would square the size of the data. */
const MAX_CATEGORIES = 64;
/** Variables whose spreads differ by less are left alone, so that OpenCV needs no preparation. */
const SIMILAR_SPREADS = 3;

function knownValues({ samples }: TrainingSet, column: number): Float32Array {
  const { data, rows, cols } = samples;
  const values = new Float32Array(rows);
  let count = 0;
  for (let i = column; i < data.length; i += cols) {
    if (Number.isFinite(data[i])) values[count++] = data[i];
  }
  return values.subarray(0, count);
}

function indicators(column: number, values: Float32Array): Feature[] {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts]
    .sort((a, b) => b[1] - a[1] || a[0] - b[0])
    .slice(0, MAX_CATEGORIES)
    .map(([category, n]) => ({ column, category, fill: n / values.length, scale: 1, shift: 0 }));
}

/** With `equalises`, numbers are standardised unless their spreads are similar already. */
export function planPreparation(set: TrainingSet, equalises: boolean): Preparation {
  const spreads = new Map<number, number>();
  const features = Array.from(set.categorical).flatMap((isCategorical, column): Feature[] => {
    const values = knownValues(set, column);
    if (isCategorical && values.length > 0) return indicators(column, values);
    const mean = values.reduce((sum, value) => sum + value, 0) / (values.length || 1);
    const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
    if (values.some((value) => value !== values[0])) {
      spreads.set(column, Math.sqrt(squares / values.length));
    }
    return [{ column, fill: mean, scale: 1, shift: 0 }];
  });

  const sorted = Float64Array.from(spreads.values()).sort();
  const differ = set.categorical.includes(1) || (sorted.at(-1) ?? 0) > SIMILAR_SPREADS * sorted[0];
  const standardise = (feature: Feature): Feature => {
    const spread = spreads.get(feature.column);
    return spread ? { ...feature, scale: 1 / spread, shift: -feature.fill / spread } : feature;
  };
  return {
    columns: set.samples.cols,
    features: equalises && differ ? features.map(standardise) : features,
  };
}

/** Whether it changes samples that have no missing values. */
export function altersValues({ features }: Preparation): boolean {
  return features.some(({ category, scale }) => category !== undefined || scale !== 1);
}

/** The features of packed rows of CV_32F. */
export function prepareRows(fn: string, { features }: Preparation, rows: Mat): Mat {
  const prepared = allocate(fn, [rows.rows, features.length], CV_32F);
  const [from, to] = [rows.data, prepared.data];
  for (let start = 0, next = 0; start < from.length; start += rows.cols) {
    for (const { column, category, fill, scale, shift } of features) {
      let value = from[start + column];
      if (Number.isNaN(value)) value = fill;
      else if (category !== undefined) value = Number(value === category);
      to[next] = value * scale + shift;
      if (Number.isFinite(to[next++])) continue;
      const place = `variable ${column} of sample ${start / rows.cols}`;
      throw new CvError('BAD_ARGUMENT', `${fn}: ${place} is too large, at ${value}`);
    }
  }
  return prepared;
}

export function prepareSet(fn: string, preparation: Preparation, set: TrainingSet): TrainingSet {
  const samples = prepareRows(fn, preparation, set.samples);
  const categorical = new Uint8Array(samples.cols);
  return { ...set, samples, categorical, varCount: samples.cols, varIdx: undefined };
}

/** Reads the preparation of a model that takes `count` features. */
export function readPreparation(node: ModelNode, count: number): Preparation {
  const columns = node.get('columns').integer(1, count);
  const read = (item: ModelNode): Feature => ({
    column: item.get('column').integer(0, columns - 1),
    category: item.has('category') ? item.get('category').number() : undefined,
    fill: item.get('fill').number(),
    scale: item.get('scale').number(),
    shift: item.get('shift').number(),
  });
  return { columns, features: node.get('features').items(count).map(read) };
}
