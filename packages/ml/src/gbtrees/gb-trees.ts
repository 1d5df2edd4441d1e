import { CV_32F, CvError, type InputArray, type Mat, type RangeLike } from '@cv/core';
import { allocate, argumentError, checkInteger, readRange, withScope } from '@cv/core/internal';
import type { Fitted } from '../model/fitted.js';
import { RAW_OUTPUT } from '../model/flags.js';
import type { ModelFile } from '../model/model-file.js';
import type { PredictOptions, TrainOptions } from '../model/options.js';
import { StatModel } from '../model/stat-model.js';
import type { TrainData } from '../model/train-data.js';
import type { TrainingSet } from '../model/training-set.js';
import { Forest, importanceOf, positionOfMax, type Tally } from '../trees/forest.js';
import type { Tree } from '../trees/tree.js';
import { type Booster, classScores, logSumExp, roundsOf } from './booster.js';
import { Boosting } from './boosting.js';
import { readBooster, writeBooster } from './file.js';
import {
  type GBTreesOptions,
  type GBTreesSettings,
  type LossFunctionType,
  settingsOf,
} from './settings.js';
import { Validation } from './validation.js';

/** The options of {@link GBTrees.train}. */
export interface GBTreesTrainOptions extends TrainOptions {
  /**
   * Samples that are not learned from: its held-out part, or all of it if it is not split. The model
   * keeps the rounds up to the one with the least loss on them.
   */
  validation?: TrainData;
  /** Stops after so many rounds without a lower loss on `validation`. Default: 10. */
  earlyStoppingRounds?: number;
}

/** The options of {@link GBTrees.predict}. */
export interface GBTreesPredictOptions extends PredictOptions {
  /** The rounds whose trees count, as `[start, end]`. Default: all. */
  slice?: RangeLike;
  /** Gives the score of the class at this position among the sorted labels. Default: -1, for none. */
  k?: number;
}

function tallyOf(fn: string, booster: Booster, slice: RangeLike | undefined): Tally {
  const outputs = booster.bases.length;
  if (slice === undefined) return { outputs };
  const { start, end } = readRange(fn, 'slice', slice, roundsOf(booster));
  const trees = Array.from({ length: (end - start) * outputs }, (_, i) => start * outputs + i);
  return { outputs, trees };
}

/**
 * Gradient-boosted trees, for regression and for any number of classes. They take categorical
 * variables and missing values as they come. With `RAW_OUTPUT`, a classifier gives the log-odds of
 * the larger of two labels, or the highest score among more.
 *
 * ```ts
 * const model = new GBTrees({ weakCount: 100 }).train(samples, ROW_SAMPLE, labels);
 * const label = model.predict([5.1, 3.5, 1.4, 0.2]);
 * ```
 */
export class GBTrees extends StatModel<Booster, GBTreesTrainOptions, GBTreesPredictOptions> {
  /** The same as {@link SQUARED_LOSS}. */
  static readonly SQUARED_LOSS: LossFunctionType = 0;
  /** The same as {@link ABSOLUTE_LOSS}. */
  static readonly ABSOLUTE_LOSS: LossFunctionType = 1;
  /** The same as {@link HUBER_LOSS}. */
  static readonly HUBER_LOSS: LossFunctionType = 3;
  /** The same as {@link DEVIANCE_LOSS}. */
  static readonly DEVIANCE_LOSS: LossFunctionType = 4;

  readonly kind = 'GBTrees';
  /** @internal */
  override readonly acceptsMissing = true;
  #settings: GBTreesSettings;

  constructor(options: GBTreesOptions = {}) {
    super();
    this.#settings = settingsOf(options);
  }

  /** The settings in use, with the defaults filled in. */
  get options(): GBTreesSettings {
    return this.#settings;
  }

  /** The rounds that it has, which early stopping can leave below `weakCount`. */
  getRoundCount(): number {
    return roundsOf(this.trained('GBTrees.getRoundCount'));
  }

  /** A column of CV_32F that sums to 1: each variable's share of what the splits gained. */
  getVarImportance(): Mat {
    const fitted = this.fitted('GBTrees.getVarImportance');
    return importanceOf(fitted.state.forest.gains(), fitted);
  }

  /**
   * Of a classifier, as rows of CV_32F: each sample's label, and the probability of each class in the
   * order of the sorted labels.
   */
  predictProb(
    samples: InputArray,
    options: Pick<GBTreesPredictOptions, 'missing' | 'slice'> = {},
  ): { outputs: Mat; outputProbs: Mat } {
    const fn = 'GBTrees.predictProb';
    const booster = this.trained(fn);
    const { labels, bases, forest } = booster;
    if (!labels) throw new CvError('BAD_STATE', `${fn}: the model is not a classifier`);
    const rows = this.inputRows(fn, samples, options);
    const outputProbs = allocate(fn, [rows.rows, labels.length], CV_32F);
    const [chances, scores] = [outputProbs.data, new Float64Array(labels.length)];
    let next = 0;
    const outputs = forest.predict(fn, rows, tallyOf(fn, booster, options.slice), (sums, at) => {
      const all = logSumExp(classScores(bases, sums, at, scores));
      for (let k = 0; k < scores.length; k++) chances[next++] = Math.exp(scores[k] - all);
      return labels[positionOfMax(scores, 0, scores.length)];
    });
    return { outputs, outputProbs };
  }

  /** @hidden */
  protected fit(fn: string, set: TrainingSet, options: GBTreesTrainOptions): Booster {
    const { validation: data, earlyStoppingRounds, onProgress } = options;
    const patience = checkInteger(fn, 'earlyStoppingRounds', earlyStoppingRounds ?? 10, 1);
    if (earlyStoppingRounds !== undefined && data === undefined) {
      throw argumentError(fn, 'validation', 'given with earlyStoppingRounds', 'undefined');
    }
    const heldOut =
      data === undefined ? data : this.comparableSet(fn, 'validation', data, true, set);
    const { weakCount } = this.#settings;
    return withScope(fn, (scope) => {
      const boosting = new Boosting(fn, scope, set, this.#settings);
      const validation = heldOut && new Validation(fn, heldOut, boosting);
      const rounds: Tree[][] = [];
      while (
        rounds.length < Math.min(weakCount, (validation?.bestRounds ?? weakCount) + patience)
      ) {
        const trees = boosting.round();
        rounds.push(trees);
        validation?.add(trees);
        onProgress?.(rounds.length, weakCount);
      }
      const { loss, labels, bases, categories } = boosting;
      const forest = new Forest(rounds.slice(0, validation?.bestRounds).flat(), categories);
      return { loss, labels, bases, forest };
    });
  }

  /** @hidden */
  protected apply(fn: string, booster: Booster, rows: Mat, options: GBTreesPredictOptions): Mat {
    const { labels, bases, forest } = booster;
    const k = checkInteger(fn, 'k', options.k ?? -1, -1, (labels?.length ?? 1) - 1);
    const tally = tallyOf(fn, booster, options.slice);
    if (!labels) return forest.predict(fn, rows, tally, (sums, at) => bases[0] + sums[at]);
    const scores = new Float64Array(labels.length);
    return forest.predict(fn, rows, tally, (sums, at) => {
      classScores(bases, sums, at, scores);
      if (k >= 0) return scores[k];
      const winner = positionOfMax(scores, 0, scores.length);
      if (options.flags !== RAW_OUTPUT) return labels[winner];
      return labels.length === 2 ? scores[1] - scores[0] : scores[winner];
    });
  }

  /** @hidden */
  protected classifies({ labels }: Booster): boolean {
    return labels !== undefined;
  }

  /** @hidden */
  protected write(booster: Booster): object {
    return writeBooster(booster, this.#settings);
  }

  /** @hidden */
  protected read(file: ModelFile): Fitted<Booster> {
    const loaded = readBooster(file);
    this.#settings = settingsOf(loaded.options);
    return loaded;
  }
}
