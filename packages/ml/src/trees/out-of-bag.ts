/** Judges a forest by the samples that each tree did not learn from (Breiman, "Random forests", 2001). */
import { type Mat, RNG } from '@cv/core';
import { gather, indicesUpTo } from '../model/samples.js';
import { costOf, type Problem } from './cart.js';
import { Forest } from './forest.js';
import type { Categories, Tree } from './tree.js';

export class OutOfBag {
  /** The mean cost over the samples that have been out of a bag; NaN while there are none. */
  error = Number.NaN;
  readonly #problem: Problem;
  /** For each sample, the votes for each class, or the sum of the predictions. */
  readonly #sums: Int32Array | Float64Array;
  readonly #counts: Int32Array;
  readonly #verdicts: Float64Array;

  constructor(problem: Problem) {
    const { labels, answers } = problem;
    this.#problem = problem;
    this.#sums = labels
      ? new Int32Array(answers.length * labels.length)
      : new Float64Array(answers.length);
    this.#counts = new Int32Array(answers.length);
    this.#verdicts = new Float64Array(answers.length);
  }

  add(tree: Tree, bag: ArrayLike<number>, leaves: ArrayLike<number>): void {
    const [problem, sums, counts, verdicts] = [
      this.#problem,
      this.#sums,
      this.#counts,
      this.#verdicts,
    ];
    const classes = problem.labels?.length;
    let [cost, total] = [0, 0];
    for (let i = 0; i < counts.length; i++) {
      if (bag[i] === 0) {
        const value = tree.values[leaves[i]];
        counts[i]++;
        if (classes) {
          const lead = ++sums[i * classes + value] - sums[i * classes + verdicts[i]];
          if (lead > 0 || (lead === 0 && value < verdicts[i])) verdicts[i] = value;
        } else {
          sums[i] += value;
          verdicts[i] = sums[i] / counts[i];
        }
      }
      if (counts[i] === 0) continue;
      cost += problem.weights[i] * costOf(problem, i, verdicts[i]);
      total += problem.weights[i];
    }
    this.error = cost / total;
  }
}

/** For each variable, how much the trees' out-of-bag cost rises when its values are shuffled. */
export class PermutationImportance {
  readonly rises: Float64Array;
  readonly #rng: RNG;

  constructor(
    private readonly fn: string,
    private readonly problem: Problem,
    private readonly samples: Mat,
    private readonly categories: Categories,
    seed: number,
  ) {
    this.rises = new Float64Array(samples.cols);
    this.#rng = new RNG(seed);
  }

  add(tree: Tree, bag: ArrayLike<number>): void {
    const { fn, problem } = this;
    const unseen = indicesUpTo(bag.length).filter((sample) => bag[sample] === 0);
    const rows = gather(fn, this.samples, unseen);
    const forest = new Forest([tree], this.categories);
    const cost = (): number => {
      let sum = 0;
      forest.tally(fn, rows, { outputs: 1 }, (row, sums, at) => {
        sum += problem.weights[unseen[row]] * costOf(problem, unseen[row], sums[at]);
      });
      return sum;
    };
    const before = cost();
    const partners = indicesUpTo(unseen.length);
    for (let i = 1; i < partners.length; i++) {
      const other = this.#rng.uniformInt(0, i + 1);
      [partners[i], partners[other]] = [partners[other], partners[i]];
    }
    const [{ data: all, cols }, values] = [this.samples, rows.data];
    const used = new Set(indicesUpTo(tree.size).map((node) => tree.variable(node)));
    for (let variable = 0; variable < cols; variable++) {
      if (!used.has(variable)) continue;
      const fill = (sourceOf: (row: number) => number): void => {
        for (let row = 0; row < unseen.length; row++) {
          values[row * cols + variable] = all[unseen[sourceOf(row)] * cols + variable];
        }
      };
      fill((row) => partners[row]);
      this.rises[variable] += cost() - before;
      fill((row) => row);
    }
  }
}
