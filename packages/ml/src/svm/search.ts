/** Chooses a machine's parameters by cross-validation on a grid. */
import { RNG } from '@cv/core';
import {
  argumentError,
  checkInteger,
  checkNumber,
  checkPositive,
  describe,
} from '@cv/core/internal';
import type { NumericTrainOptions } from '../model/options.js';
import { gather, indicesUpTo } from '../model/samples.js';
import { classesOf, rowsByClass, type TrainingSet } from '../model/training-set.js';
import { fitMachine, Unsuitable } from './fit.js';
import { type Parameters, separatesClasses, type Tunable, uses } from './settings.js';

/** `minVal`, `minVal × logStep` and so on, below `maxVal`. A `logStep` up to 1 means no search. */
export interface ParamGrid {
  minVal: number;
  maxVal: number;
  logStep: number;
}

/** A {@link ParamGrid}, or its three numbers. */
export type ParamGridLike = Readonly<ParamGrid> | readonly [number, number, number];

/** The options of {@link SVM.trainAuto}. Each grid defaults to {@link SVM.getDefaultGrid}'s. */
export interface TrainAutoOptions extends NumericTrainOptions {
  /** Into how many parts the samples are split. Default: 10. */
  kFold?: number;
  Cgrid?: ParamGridLike;
  gammaGrid?: ParamGridLike;
  pGrid?: ParamGridLike;
  nuGrid?: ParamGridLike;
  coeffGrid?: ParamGridLike;
  degreeGrid?: ParamGridLike;
  /** Has no effect: each part always has its share of every class. */
  balanced?: boolean;
  /** Decides the parts. Default: 0. */
  seed?: number;
}

/** In the order of `SVM.C` to `SVM.DEGREE`, with OpenCV's default grids. */
export const AXES = [
  { name: 'C', option: 'Cgrid', grid: [0.1, 500, 5] },
  { name: 'gamma', option: 'gammaGrid', grid: [1e-5, 0.6, 15] },
  { name: 'p', option: 'pGrid', grid: [0.01, 100, 7] },
  { name: 'nu', option: 'nuGrid', grid: [0.01, 0.2, 3] },
  { name: 'coef0', option: 'coeffGrid', grid: [0.1, 300, 14] },
  { name: 'degree', option: 'degreeGrid', grid: [0.01, 4, 7] },
] as const satisfies { name: Tunable; option: keyof TrainAutoOptions; grid: ParamGridLike }[];

const MAX_CANDIDATES = 100_000;

function gridValues(fn: string, name: string, grid: ParamGridLike, most: number): number[] {
  if (typeof grid !== 'object') {
    throw argumentError(fn, name, '{ minVal, maxVal, logStep }', describe(grid));
  }
  const [low, high, step] = 'length' in grid ? grid : [grid.minVal, grid.maxVal, grid.logStep];
  if (checkNumber(fn, `${name}.logStep`, step) <= 1) return [];
  checkPositive(fn, `${name}.minVal`, low);
  checkNumber(fn, `${name}.maxVal`, high, low, most);
  const values = [low];
  for (let next = low * step; next < high && values.length <= MAX_CANDIDATES; next *= step) {
    values.push(next);
  }
  return values;
}

function candidatesOf(fn: string, base: Parameters, options: TrainAutoOptions): Parameters[] {
  let candidates = [base];
  for (const { name, option, grid } of AXES) {
    const values = gridValues(fn, option, options[option] ?? grid, name === 'nu' ? 1 : Infinity);
    if (values.length === 0 || !uses(base, name)) continue;
    if (candidates.length * values.length > MAX_CANDIDATES) {
      const accepted = `of at most ${MAX_CANDIDATES} points together`;
      throw argumentError(fn, 'the grids', accepted, 'more', 'LIMIT_EXCEEDED');
    }
    candidates = candidates.flatMap((other) =>
      values.map((value) => ({ ...other, [name]: value })),
    );
  }
  return candidates;
}

/** The fold that tests each sample. The only sample of a class is never held out, and gets -1. */
function dealFolds(groups: readonly Int32Array[], count: number, folds: number, rng: RNG) {
  const foldOf = new Int32Array(count).fill(-1);
  let dealt = 0;
  for (const rows of groups) {
    for (let i = 0; rows.length > 1 && i < rows.length; i++) {
      const other = rng.uniformInt(i, rows.length);
      [rows[i], rows[other]] = [rows[other], rows[i]];
      foldOf[rows[i]] = dealt++ % folds;
    }
  }
  return foldOf;
}

function subset(fn: string, set: TrainingSet, keeps: (row: number) => boolean): TrainingSet {
  const rows = indicesUpTo(set.samples.rows).filter(keeps);
  const [samples, responses] = [gather(fn, set.samples, rows), gather(fn, set.responses, rows)];
  return { ...set, samples, responses };
}

/** The number of mistakes, or the sum of squared errors. */
function lossOf(fn: string, candidate: Parameters, train: TrainingSet, test: TrainingSet): number {
  try {
    const predicted = fitMachine(fn, candidate, train).predict(fn, test.samples).data;
    const isClassifier = separatesClasses(candidate);
    return (test.responses.data as Float64Array).reduce((sum, wanted, i) => {
      const error = predicted[i] - wanted;
      if (Number.isNaN(error)) return Infinity;
      return sum + (isClassifier ? Number(error !== 0) : error ** 2);
    }, 0);
  } catch (error) {
    if (error instanceof Unsuitable) return Infinity;
    throw error;
  }
}

/** The first of the candidates that do best on the samples that they were not trained on. */
export function searchParameters(
  fn: string,
  base: Parameters,
  set: TrainingSet,
  options: TrainAutoOptions,
): Parameters {
  const count = set.samples.rows;
  const folds = Math.min(checkInteger(fn, 'kFold', options.kFold ?? 10, 2), count);
  const rng = new RNG(checkInteger(fn, 'seed', options.seed ?? 0));
  const candidates = candidatesOf(fn, base, options);
  const groups = separatesClasses(base) ? rowsByClass(classesOf(fn, set)) : [indicesUpTo(count)];
  const foldOf = dealFolds(groups, count, folds, rng);

  const losses = new Float64Array(candidates.length);
  for (let fold = 0; fold < folds; fold++) {
    const train = subset(fn, set, (row) => foldOf[row] !== fold);
    const test = subset(fn, set, (row) => foldOf[row] === fold);
    candidates.forEach((candidate, i) => {
      if (losses[i] < Infinity) losses[i] += lossOf(fn, candidate, train, test);
      options.onProgress?.(fold * candidates.length + i + 1, folds * candidates.length);
    });
  }
  const least = losses.reduce((best, loss) => Math.min(best, loss));
  return candidates[losses.indexOf(least)];
}
