import { argumentError } from '@cv/core/internal';
import { scalarResponses, type TrainingSet } from '../model/training-set.js';
import { Forest } from '../trees/forest.js';
import type { Tree } from '../trees/tree.js';
import { classScores, logSumExp } from './booster.js';
import type { Boosting } from './boosting.js';
import { SQUARED_LOSS } from './settings.js';

/** Follows the loss on samples that are not learned from, round by round. */
export class Validation {
  /** The number of rounds after which the loss was least. */
  bestRounds = 0;
  #bestLoss = Infinity;
  #rounds = 0;
  readonly #sums: Float64Array;
  /** Each sample's response, or the position of its class; -1 if training has not met that. */
  readonly #answers: Float64Array;

  constructor(
    private readonly fn: string,
    private readonly set: TrainingSet,
    private readonly boosting: Boosting,
  ) {
    const { labels, bases } = boosting;
    const responses = scalarResponses(fn, set);
    this.#answers = labels ? responses.map((label) => labels.indexOf(label)) : responses;
    if (labels && this.#answers.every((position) => position < 0)) {
      throw argumentError(fn, 'validation', 'of the classes that are trained on', 'only others');
    }
    this.#sums = new Float64Array(responses.length * bases.length);
  }

  /** Takes the trees of one more round. */
  add(trees: readonly Tree[]): void {
    const { categories, bases, labels, loss: kind } = this.boosting;
    const [{ samples, weights }, sums, answers] = [this.set, this.#sums, this.#answers];
    const outputs = bases.length;
    const scores = new Float64Array(labels?.length ?? 0);
    let loss = 0;
    new Forest(trees, categories).tally(this.fn, samples, { outputs }, (row, steps, at) => {
      for (let k = 0; k < outputs; k++) sums[row * outputs + k] += steps[at + k];
      const weight = weights?.[row] ?? 1;
      if (!labels) {
        const error = Math.abs(bases[0] + sums[row] - answers[row]);
        loss += weight * (kind === SQUARED_LOSS ? error ** 2 : error);
      } else if (answers[row] >= 0) {
        classScores(bases, sums, row * outputs, scores);
        loss += weight * (logSumExp(scores) - scores[answers[row]]);
      }
    });
    this.#rounds++;
    if (loss < this.#bestLoss || this.#rounds === 1) {
      this.#bestLoss = loss;
      this.bestRounds = this.#rounds;
    }
  }
}
