/**
 * Cost-complexity pruning (Breiman and others, "Classification and regression trees", 1984): a split
 * has a price, and cross-validation chooses it.
 */
import { CV_8U, CV_32S, Mat, RNG } from '@cv/core';
import { indicesUpTo } from '../model/samples.js';
import { costOf, type Problem, settleValues } from './cart.js';
import type { Grown, Learner } from './learner.js';
import type { Tree } from './tree.js';

/** How many prices are tried, in equal ratios. */
const PRICES = 128;

/** For each node, 1 if it is better off as a leaf when each split costs `price`. */
function collapsedAt({ tree, merits }: Grown, price: number): Uint8Array {
  const best = merits.slice();
  const collapsed = new Uint8Array(tree.size).fill(1);
  for (let node = tree.size - 1; node >= 0; node--) {
    if (tree.isLeaf(node)) continue;
    const kept = best[tree.left(node)] + best[tree.left(node) + 1] - price;
    if (kept <= best[node]) continue;
    best[node] = kept;
    collapsed[node] = 0;
  }
  return collapsed;
}

/** From 0 up to a price at which only the root is left. */
function pricesFor({ tree, merits }: Grown): number[] {
  let [least, sum] = [Infinity, 0];
  for (let node = 0; node < tree.size; node++) {
    if (tree.isLeaf(node)) continue;
    const gain = merits[tree.left(node)] + merits[tree.left(node) + 1] - merits[node];
    sum += gain;
    if (gain > 0) least = Math.min(least, gain);
  }
  if (!(sum > 0)) return [0];
  const [low, high] = [Math.max(least / 16, sum * 1e-9), 2 * sum];
  return [0, ...Array.from({ length: PRICES }, (_, i) => low * (high / low) ** (i / (PRICES - 1)))];
}

/** The fold of each sample. Classes are dealt out evenly. */
function foldsOf({ labels, answers }: Problem, folds: number, seed: number): Int32Array {
  const rng = new RNG(seed);
  const keys = Float64Array.from(answers, (answer) => (labels ? answer : 0) + rng.uniform());
  const foldOf = new Int32Array(answers.length);
  indicesUpTo(answers.length)
    .sort((a, b) => keys[a] - keys[b])
    .forEach((sample, rank) => {
      foldOf[sample] = rank % folds;
    });
  return foldOf;
}

/** For each node, the sums of the cost and of its square over the held-out samples that reach it. */
function heldOutCosts(
  problem: Problem,
  tree: Tree,
  bag: ArrayLike<number>,
  leaves: ArrayLike<number>,
): Float64Array {
  const parents = new Int32Array(tree.size).fill(-1);
  for (let node = 0; node < tree.size; node++) {
    if (!tree.isLeaf(node)) parents.fill(node, tree.left(node), tree.left(node) + 2);
  }
  const sums = new Float64Array(2 * tree.size);
  for (let sample = 0; sample < bag.length; sample++) {
    for (let node = bag[sample] ? -1 : leaves[sample]; node >= 0; node = parents[node]) {
      const cost = problem.weights[sample] * costOf(problem, sample, tree.values[node]);
      sums[2 * node] += cost;
      sums[2 * node + 1] += cost * cost;
    }
  }
  return sums;
}

export interface Pruning {
  CVFolds: number;
  use1SERule: boolean;
  seed: number;
}

/** `whole`, which was grown on every sample, cut back. `onFold` hears of each fold that is done. */
export function prune(
  learner: Learner,
  problem: Problem,
  whole: Grown,
  { CVFolds, use1SERule, seed }: Pruning,
  onFold: (done: number) => void,
): Tree {
  const count = problem.answers.length;
  const folds = Math.min(CVFolds, count);
  const foldOf = foldsOf(problem, folds, seed);
  const prices = pricesFor(whole);
  const [costs, squares] = [new Float64Array(prices.length), new Float64Array(prices.length)];
  const [bag, leaves] = [new Mat([1, count], CV_8U), new Mat([1, count], CV_32S)];
  for (let fold = 0; fold < folds; fold++) {
    bag.data.set(foldOf.map((own) => Number(own !== fold)));
    const [grown] = learner.grow(problem.targets, bag, leaves);
    const { tree } = grown;
    settleValues(problem, tree, bag.data, leaves.data);
    const sums = heldOutCosts(problem, tree, bag.data, leaves.data);
    prices.forEach((price, i) => {
      const collapsed = collapsedAt(grown, price * (1 - 1 / folds));
      const reached = [0];
      for (const node of reached) {
        if (collapsed[node]) {
          costs[i] += sums[2 * node];
          squares[i] += sums[2 * node + 1];
        } else reached.push(tree.left(node), tree.left(node) + 1);
      }
    });
    onFold(fold + 1);
  }
  const best = costs.indexOf(Math.min(...costs));
  const standardError = Math.sqrt(Math.max(squares[best] - costs[best] ** 2 / count, 0));
  const allowed = costs[best] + (use1SERule ? standardError : 0);
  const collapsed = collapsedAt(whole, prices[costs.findLastIndex((cost) => cost <= allowed)]);
  return whole.tree.pruned((node) => collapsed[node] === 1);
}
