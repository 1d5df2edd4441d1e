/** The TypeScript side of the one tree learner, `native/ml/trees/grower.h`. */
import { CV_32F, CvError, Mat } from '@cv/core';
import type { Scope } from '@cv/core/internal';
import { type Classes, classesOf, type TrainingSet } from '../model/training-set.js';
import { type Bins, binsOf, MAX_BINS } from './bins.js';
import { addLeafValuesKernel, growTreesKernel } from './kernels.js';
import { Tree, withinFloats } from './tree.js';

/** When a node is split, and how. */
export interface Growth {
  /** With a number of classes, targets are classes and weights. Else they are gradients and hessians. */
  classes?: number;
  maxDepth: number;
  /** The fewest samples in a node that is split. */
  minSplit?: number;
  /** How many variables are drawn for each node. Default: all. */
  activeVariables?: number;
  minGain?: number;
  /** Added to the sum of hessians in a leaf. */
  l2?: number;
  /** The least sum of hessians in a leaf. */
  minWeight?: number;
  /** A node whose samples all lie this near to its value is not split. */
  tolerance?: number;
  /** Whether a split chooses the side for missing numbers. If not, they go right. */
  learnsMissing?: boolean;
  /** What the responses were divided by. Values and gains are multiplied back. */
  unit?: number;
  seed?: number;
}

export interface Grown {
  readonly tree: Tree;
  /** For each node, by how much it would lower the training error as a leaf, up to a constant. */
  readonly merits: Float64Array;
}

/** Time and memory grow with the classes, and more than this are rarely meant as such. */
const MAX_CLASSES = 4096;

/** The doubles of a node, as the kernel returns it. */
const RECORD = 7;

export function treeClassesOf(fn: string, set: TrainingSet): Classes {
  const classes = classesOf(fn, set);
  if (classes.labels.length <= MAX_CLASSES) return classes;
  const advice = 'to predict a quantity, pass the responses as floats';
  const message = `${fn}: trees take up to ${MAX_CLASSES} classes, got ${classes.labels.length}; ${advice}`;
  throw new CvError('LIMIT_EXCEEDED', message);
}

/** Weights with a mean of 1, so that their scale means nothing. */
export function relativeWeights(weights: Float64Array | undefined, count: number): Float32Array {
  const relative = new Float32Array(count).fill(1);
  if (!weights) return relative;
  const mean = weights.reduce((sum, weight) => sum + weight / count, 0);
  for (let i = 0; i < count; i++) relative[i] = weights[i] / mean;
  return relative;
}

export function weightedMean(values: ArrayLike<number>, weights: Float32Array): number {
  let [sum, total] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    sum += weights[i] * values[i];
    total += weights[i];
  }
  return sum / total;
}

/** Responses less `centre`, in a `unit` that lets floats hold them and their squares. */
export function centred(
  responses: Float64Array,
  centre: number,
): { offsets: Float32Array; unit: number } {
  let largest = 0;
  for (let i = 0; i < responses.length; i++) {
    largest = Math.max(largest, Math.abs(responses[i] - centre));
  }
  const unit = largest > 0 ? 2 ** Math.ceil(Math.log2(largest)) : 1;
  const offsets = new Float32Array(responses.length);
  for (let i = 0; i < offsets.length; i++) offsets[i] = (responses[i] - centre) / unit;
  return { offsets, unit };
}

/** Adds to each of `scores` the value of its sample's leaf, times `factor`. */
export function addLeafValues(trees: readonly Tree[], leaves: Mat, scores: Mat, factor = 1): void {
  const width = trees.reduce((most, tree) => Math.max(most, tree.size), 0);
  const values = new Mat([trees.length, width], CV_32F);
  const table = values.data;
  trees.forEach((tree, row) => {
    for (let node = 0; node < tree.size; node++) {
      table[row * width + node] = factor * tree.values[node];
    }
  });
  addLeafValuesKernel.run([leaves, values, scores]);
}

export class Learner {
  readonly bins: Bins;
  readonly #growth: Growth;
  #grown = 0;

  constructor(fn: string, scope: Scope, set: TrainingSet, growth: Growth) {
    this.bins = binsOf(fn, set);
    this.#growth = growth;
    scope.keep(this.bins.bySample);
    scope.keep(this.bins.byVariable);
  }

  /**
   * Grows a tree for each row of `leaves`, which receives the node that each sample ends in.
   * `targets` and `bags` have a row for each tree or one for all; a bag counts each sample's draws.
   */
  grow(targets: Mat, bags: Mat, leaves: Mat): Grown[] {
    const { bySample, byVariable, layout } = this.bins;
    const growth = this.#growth;
    const records = growTreesKernel.run([
      bySample,
      byVariable,
      layout,
      targets,
      bags,
      leaves,
      growth.classes ?? 0,
      growth.maxDepth,
      growth.minSplit ?? 2,
      growth.activeVariables ?? 0,
      growth.minGain ?? -Infinity,
      growth.l2 ?? 0,
      growth.minWeight ?? 0,
      (growth.tolerance ?? 0) / (growth.unit ?? 1),
      growth.learnsMissing ?? false,
      growth.seed ?? 0,
      this.#grown,
    ]);
    this.#grown += leaves.rows;
    const grown: Grown[] = [];
    for (let at = 0; at < records.length; ) {
      const firstWord = at + 2 + records[at] * RECORD;
      const end = firstWord + records[at + 1];
      grown.push(this.#read(records.subarray(at + 2, firstWord), records.subarray(firstWord, end)));
      at = end;
    }
    return grown;
  }

  #read(records: Float64Array, words: Float64Array): Grown {
    const { edges, categories } = this.bins;
    const { unit = 1 } = this.#growth;
    const tree = Tree.blank(records.length / RECORD);
    const merits = new Float64Array(tree.size);
    tree.words = new Int32Array(words);
    for (let node = 0, at = 0; node < tree.size; node++, at += RECORD) {
      const [variable, test, left] = [records[at], records[at + 1], records[at + 2]];
      tree.values[node] = records[at + 4] * unit;
      merits[node] = records[at + 6];
      if (variable < 0) continue;
      if (categories[variable]) tree.splitByCategory(node, variable, left, test);
      else tree.splitAtThreshold(node, variable, left, edges[variable * MAX_BINS + test]);
      tree.setMissingGoesLeft(node, records[at + 3] === 1);
      tree.gains[node] = withinFloats(records[at + 5] * unit ** 2);
    }
    return { tree, merits };
  }
}
