import type { Forest } from '../trees/forest.js';
import type { LossFunctionType } from './settings.js';

/** What GBTrees has learned. A score is its base plus the leaves of one tree from each round. */
export interface Booster {
  readonly loss: LossFunctionType;
  /** Undefined in a regression. */
  readonly labels: Int32Array | undefined;
  /** One for each class; but one in all for a regression, and for two classes, whose log-odds it is. */
  readonly bases: Float64Array;
  /** Round by round, a tree for each score. */
  readonly forest: Forest;
}

export const roundsOf = ({ forest, bases }: Booster): number => forest.trees.length / bases.length;

/** Writes to `scores` one for each class, given the sums of the trees from `at`. */
export function classScores(
  bases: Float64Array,
  sums: ArrayLike<number>,
  at: number,
  scores: Float64Array,
): Float64Array {
  if (bases.length === 1) {
    scores[1] = (bases[0] + sums[at]) / 2;
    scores[0] = -scores[1];
  } else {
    for (let k = 0; k < bases.length; k++) scores[k] = bases[k] + sums[at + k];
  }
  return scores;
}

/** ln Σ exp(score): a class's probability is exp of its score less this. */
export function logSumExp(scores: Float64Array): number {
  let [top, sum] = [-Infinity, 0];
  for (let k = 0; k < scores.length; k++) top = Math.max(top, scores[k]);
  for (let k = 0; k < scores.length; k++) sum += Math.exp(scores[k] - top);
  return top + Math.log(sum);
}
