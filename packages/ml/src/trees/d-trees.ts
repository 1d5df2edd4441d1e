import { CV_32S, Mat } from '@cv/core';
import { argumentError, checkInteger, checkNumber, MAX_INT, withScope } from '@cv/core/internal';
import type { Fitted, Variables } from '../model/fitted.js';
import { RAW_OUTPUT } from '../model/flags.js';
import type { ModelFile } from '../model/model-file.js';
import type { PredictOptions, TrainOptions } from '../model/options.js';
import type { TrainingSet } from '../model/training-set.js';
import { problemOf, settleValues } from './cart.js';
import { Learner } from './learner.js';
import { readTree } from './opencv-nodes.js';
import { readHeader } from './opencv-variables.js';
import { type Pruning, prune } from './pruning.js';
import {
  type Ensemble,
  ensembleIn,
  ensembleOf,
  readTreeSettings,
  TreeModel,
  type TreeOptions,
  type TreeSettings,
  treeSettings,
} from './tree-model.js';

/** The settings of {@link DTrees}. */
export interface DTreesOptions extends TreeOptions {
  /** A node whose responses all lie this near to their mean is not split. Default: 0.01. */
  regressionAccuracy?: number;
  /** With 2 or more, the tree is pruned as far as so many folds of cross-validation advise. Default: 0. */
  CVFolds?: number;
  /** Prunes on to the smallest tree within one standard error of the best. Default: true. */
  use1SERule?: boolean;
  /** For the folds. Default: 0. */
  seed?: number;
}

type Settings = TreeSettings & Pruning & { regressionAccuracy: number };

function settingsOf(options: DTreesOptions): Settings {
  const fn = 'DTrees';
  const common = treeSettings(fn, options, MAX_INT);
  const { regressionAccuracy = 0.01, CVFolds = 0, use1SERule = true, seed = 0 } = options;
  if (CVFolds === 1) throw argumentError(fn, 'CVFolds', '0, or 2 or more', '1');
  return {
    ...common,
    regressionAccuracy: checkNumber(fn, 'regressionAccuracy', regressionAccuracy, 0),
    CVFolds: checkInteger(fn, 'CVFolds', CVFolds, 0),
    use1SERule: Boolean(use1SERule),
    seed: checkInteger(fn, 'seed', seed),
  };
}

/**
 * One decision tree (CART), which classifies if the responses are labels and else predicts their
 * mean. With `RAW_OUTPUT`, a classifier gives the position of the class among the sorted labels.
 */
export class DTrees extends TreeModel<Settings> {
  readonly kind = 'DTrees';

  constructor(options: DTreesOptions = {}) {
    super(settingsOf(options));
  }

  /** @hidden */
  protected fit(fn: string, set: TrainingSet, { onProgress }: TrainOptions): Ensemble {
    const problem = problemOf(fn, set, this.options);
    const count = set.samples.rows;
    const folds = count > 1 ? Math.min(this.options.CVFolds, count) : 0;
    const report = (done: number): void => onProgress?.(1 + done, 1 + folds);
    return withScope(fn, (scope) => {
      const learner = new Learner(fn, scope, set, problem.growth);
      const [bag, leaves] = [Mat.ones([1, count]), new Mat([1, count], CV_32S)];
      const [whole] = learner.grow(problem.targets, bag, leaves);
      settleValues(problem, whole.tree, bag.data, leaves.data);
      report(0);
      const tree = folds > 0 ? prune(learner, problem, whole, this.options, report) : whole.tree;
      return ensembleOf([tree], learner.bins, problem.labels);
    });
  }

  /** @hidden */
  protected apply(fn: string, state: Ensemble, rows: Mat, { flags }: PredictOptions): Mat {
    const labels = flags === RAW_OUTPUT ? undefined : state.labels;
    return state.forest.predict(fn, rows, { outputs: 1 }, (sums, at) =>
      labels ? labels[sums[at]] : sums[at],
    );
  }

  /** @hidden */
  protected write(state: Ensemble, variables: Variables): object {
    // OpenCV 4 refuses a file that names any folds, so `cross_validation_folds` stays 0.
    const parameters = { regression_accuracy: this.options.regressionAccuracy };
    const { header, trees } = this.fields(state, variables, parameters);
    return { ...header, ...trees[0] };
  }

  /** @hidden */
  protected read(file: ModelFile): Fitted<Ensemble> {
    const { model } = file;
    const header = readHeader(file, model.get('is_classifier').integer() !== 0);
    const fitted = ensembleIn(header, [readTree(model, header, header.labels?.length)]);
    const parameters = model.get('training_params');
    const regressionAccuracy = Math.abs(parameters.get('regression_accuracy').number(0.01));
    this.useSettings(settingsOf({ ...readTreeSettings(parameters), regressionAccuracy }));
    return fitted;
  }
}
