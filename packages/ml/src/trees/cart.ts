/** Trees that predict the responses themselves, as those of DTrees and RTrees do. */
import { Mat } from '@cv/core';
import { scalarResponses, type TrainingSet } from '../model/training-set.js';
import { centred, type Growth, treeClassesOf, weightedMean } from './learner.js';
import type { Tree } from './tree.js';
import { type TreeSettings, weightsWithPriors } from './tree-model.js';

export interface Problem {
  /** Undefined in a regression. */
  readonly labels: Int32Array | undefined;
  /** What a node's value should be for each sample: its response, or the position of its class. */
  readonly answers: Float64Array | Int32Array;
  readonly weights: Float32Array;
  readonly targets: Mat;
  readonly growth: Growth;
}

export function problemOf(
  fn: string,
  set: TrainingSet,
  settings: TreeSettings & { regressionAccuracy: number },
): Problem {
  const responses = scalarResponses(fn, set);
  const classes = set.hasLabels ? treeClassesOf(fn, set) : undefined;
  const weights = weightsWithPriors(fn, set, classes, settings.priors);
  const scaled = classes ? undefined : centred(responses, weightedMean(responses, weights));
  const answers = classes?.indices ?? responses;
  const pairs = new Float32Array(2 * weights.length);
  for (let i = 0; i < weights.length; i++) {
    pairs[2 * i] = scaled ? weights[i] * scaled.offsets[i] : answers[i];
    pairs[2 * i + 1] = weights[i];
  }
  const growth = {
    classes: classes?.labels.length,
    maxDepth: settings.maxDepth,
    minSplit: settings.minSampleCount + 1,
    tolerance: settings.regressionAccuracy,
    unit: scaled?.unit,
  };
  const targets = Mat.wrap(pairs, [1, weights.length], 2);
  return { labels: classes?.labels, answers, weights, targets, growth };
}

/** What it costs to predict `value` for a sample: 0 or 1 for a class, and else the squared error. */
export function costOf({ labels, answers }: Problem, sample: number, value: number): number {
  return labels ? Number(value !== answers[sample]) : (value - answers[sample]) ** 2;
}

/** Gives the nodes of a regression tree their means in double precision; it was grown on floats. */
export function settleValues(
  { labels, answers, weights }: Problem,
  tree: Tree,
  bag: ArrayLike<number>,
  leaves: ArrayLike<number>,
): void {
  if (labels) return;
  const [sums, totals] = [new Float64Array(tree.size), new Float64Array(tree.size)];
  for (let i = 0; i < answers.length; i++) {
    sums[leaves[i]] += bag[i] * weights[i] * answers[i];
    totals[leaves[i]] += bag[i] * weights[i];
  }
  for (let node = tree.size - 1; node >= 0; node--) {
    if (!tree.isLeaf(node)) {
      const left = tree.left(node);
      sums[node] = sums[left] + sums[left + 1];
      totals[node] = totals[left] + totals[left + 1];
    }
    tree.values[node] =
      totals[node] > 0 ? sums[node] / totals[node] : weightedMean(answers, weights);
  }
}
