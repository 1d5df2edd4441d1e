import {
  CMP_GE,
  CV_8U,
  CV_32F,
  CV_32FC2,
  CV_32S,
  compare,
  extractChannel,
  type Flag,
  Mat,
} from '@cv/core';
import { argumentError, checkFlag, checkInteger, checkNumber, withScope } from '@cv/core/internal';
import type { Fitted, Variables } from '../model/fitted.js';
import { RAW_OUTPUT } from '../model/flags.js';
import type { ModelFile } from '../model/model-file.js';
import type { PredictOptions, TrainOptions } from '../model/options.js';
import { classesOf, type TrainingSet } from '../model/training-set.js';
import { adaBoostTargetsKernel, weightedQuantileKernel } from './kernels.js';
import { addLeafValues, Learner } from './learner.js';
import { readTree } from './opencv-nodes.js';
import { readHeader } from './opencv-variables.js';
import type { Tree } from './tree.js';
import {
  type Ensemble,
  ensembleIn,
  ensembleOf,
  readTreeSettings,
  TreeModel,
  type TreeOptions,
  type TreeSettings,
  treeNodesOf,
  treeSettings,
  weightsWithPriors,
} from './tree-model.js';

/** A kind of boosting, from Friedman, Hastie and Tibshirani, "Additive logistic regression", 2000. */
export type BoostType = Flag<'BoostType', 0 | 1 | 2 | 3>;
/** Discrete AdaBoost: each tree votes for a class, with one weight. */
export const BOOST_DISCRETE: BoostType = 0;
/** Real AdaBoost: each leaf gives half the log-odds of its samples. */
export const BOOST_REAL: BoostType = 1;
/** LogitBoost: Newton steps on the logistic loss. */
export const BOOST_LOGIT: BoostType = 2;
/** Gentle AdaBoost: Newton steps on the exponential loss, which bears outliers better. */
export const BOOST_GENTLE: BoostType = 3;

/** The settings of {@link Boost}. */
export interface BoostOptions extends TreeOptions {
  /** Default: `BOOST_REAL`. */
  boostType?: BoostType;
  /** The number of trees. Default: 100. */
  weakCount?: number;
  /** Each tree learns from the heaviest samples that hold this share of the weight; 0 for all. Default: 0.95. */
  weightTrimRate?: number;
}

interface Settings extends TreeSettings {
  boostType: BoostType;
  weakCount: number;
  weightTrimRate: number;
}

interface Boosted extends Ensemble {
  readonly labels: Int32Array;
}

const NAMES_IN_FILES = {
  DiscreteAdaboost: BOOST_DISCRETE,
  RealAdaboost: BOOST_REAL,
  LogitBoost: BOOST_LOGIT,
  GentleAdaboost: BOOST_GENTLE,
};

function settingsOf(options: BoostOptions): Settings {
  const fn = 'Boost';
  const common = treeSettings(fn, options, 1);
  const { boostType = BOOST_REAL, weakCount = 100, weightTrimRate = 0.95 } = options;
  const types = { BOOST_DISCRETE, BOOST_REAL, BOOST_LOGIT, BOOST_GENTLE };
  return {
    ...common,
    boostType: checkFlag(fn, 'boostType', boostType, types),
    weakCount: checkInteger(fn, 'weakCount', weakCount, 1),
    weightTrimRate: checkNumber(fn, 'weightTrimRate', weightTrimRate, 0, 1),
  };
}

/** Bounded, so that a pure leaf or a perfect tree does not settle everything. */
function logOdds(chance: number): number {
  const bounded = Math.min(Math.max(chance, 1e-5), 1 - 1e-5);
  return Math.log(bounded / (1 - bounded));
}

/** Turns the mean signs in a tree's nodes into Discrete AdaBoost's votes. */
function castVotes({ values }: Tree, targets: ArrayLike<number>, leaves: ArrayLike<number>): void {
  let [agreement, total] = [0, 0];
  for (let i = 0; i < leaves.length; i++) {
    agreement += values[leaves[i]] > 0 ? targets[2 * i] : -targets[2 * i];
    total += targets[2 * i + 1];
  }
  const say = logOdds((1 + agreement / total) / 2);
  values.set(values.map((mean) => (mean > 0 ? say : -say)));
}

/** Draws into `bag` the heaviest samples, which together hold the share `rate` of the weight. */
function trim(targets: Mat, rate: number, bag: Mat): void {
  const weights = extractChannel(targets, 1);
  const least = weightedQuantileKernel.run([weights, weights, 1 - rate]);
  compare(weights, least, CMP_GE).convertTo(CV_8U, { alpha: 1 / 255, dst: bag });
}

/**
 * AdaBoost and its kin, for two classes; {@link GBTrees} takes more. With `RAW_OUTPUT` it gives the
 * sum of the trees, which is above 0 for the larger label.
 */
export class Boost extends TreeModel<Settings, Boosted> {
  /** The same as {@link BOOST_DISCRETE}. */
  static readonly DISCRETE: BoostType = 0;
  /** The same as {@link BOOST_REAL}. */
  static readonly REAL: BoostType = 1;
  /** The same as {@link BOOST_LOGIT}. */
  static readonly LOGIT: BoostType = 2;
  /** The same as {@link BOOST_GENTLE}. */
  static readonly GENTLE: BoostType = 3;

  readonly kind = 'Boost';

  constructor(options: BoostOptions = {}) {
    super(settingsOf(options));
  }

  /** @hidden */
  protected fit(fn: string, set: TrainingSet, { onProgress }: TrainOptions): Boosted {
    const { boostType, weakCount, weightTrimRate, maxDepth, minSampleCount, priors } = this.options;
    const classes = classesOf(fn, set);
    const { labels, indices } = classes;
    if (labels.length !== 2) {
      const accepted = 'of two classes (GBTrees and RTrees take more)';
      throw argumentError(fn, 'responses', accepted, `${labels.length}`);
    }
    const shape = [1, indices.length];
    return withScope(fn, (scope) => {
      const signs = scope.keep(
        Mat.wrap(
          Float32Array.from(indices, (k) => 2 * k - 1),
          shape,
        ),
      );
      const weights = scope.keep(Mat.wrap(weightsWithPriors(fn, set, classes, priors), shape));
      const [scores, bag] = [scope.keep(new Mat(shape, CV_32F)), scope.keep(Mat.ones(shape))];
      const [targets, leaves] = [scope.temporary(shape, CV_32FC2), scope.temporary(shape, CV_32S)];
      const learner = new Learner(fn, scope, set, { maxDepth, minSplit: minSampleCount + 1 });
      const rate = boostType === BOOST_DISCRETE ? 0.5 : 1;
      const trees: Tree[] = [];
      while (trees.length < weakCount) {
        adaBoostTargetsKernel.run([
          signs,
          weights,
          scores,
          targets,
          rate,
          boostType === BOOST_LOGIT,
        ]);
        if (weightTrimRate > 0 && weightTrimRate < 1) trim(targets, weightTrimRate, bag);
        const [{ tree }] = learner.grow(targets, bag, leaves);
        if (boostType === BOOST_DISCRETE) castVotes(tree, targets.data, leaves.data);
        if (boostType === BOOST_REAL) {
          tree.values.set(tree.values.map((mean) => logOdds((1 + mean) / 2) / 2));
        }
        addLeafValues([tree], leaves, scores);
        trees.push(tree);
        onProgress?.(trees.length, weakCount);
      }
      return { ...ensembleOf(trees, learner.bins, labels), labels };
    });
  }

  /** @hidden */
  protected apply(fn: string, state: Boosted, rows: Mat, { flags }: PredictOptions): Mat {
    return state.forest.predict(fn, rows, { outputs: 1 }, (sums, at) =>
      flags === RAW_OUTPUT ? sums[at] : state.labels[Number(sums[at] > 0)],
    );
  }

  /** @hidden */
  protected write(state: Boosted, variables: Variables): object {
    const parameters = {
      boosting_type: Object.keys(NAMES_IN_FILES)[this.options.boostType],
      weight_trimming_rate: this.options.weightTrimRate,
    };
    const { header, trees } = this.fields(state, variables, parameters, { holdsClasses: false });
    return { ...header, ntrees: trees.length, trees };
  }

  /** @hidden */
  protected read(file: ModelFile): Fitted<Boosted> {
    const { model } = file;
    const header = readHeader(file, true);
    const { labels } = header;
    if (labels?.length !== 2) throw model.error('must have two classes');
    const fitted = ensembleIn(
      header,
      treeNodesOf(model).map((tree) => readTree(tree, header)),
    );
    const parameters = model.get('training_params');
    const own = model.has('boosting_type') ? model : parameters;
    const settings = settingsOf({
      ...readTreeSettings(parameters),
      boostType: own.get('boosting_type').choice(NAMES_IN_FILES),
      weakCount: fitted.state.forest.trees.length,
      weightTrimRate: Math.min(Math.max(own.get('weight_trimming_rate').number(0), 0), 1),
    });
    this.useSettings(settings);
    return { ...fitted, state: { ...fitted.state, labels } };
  }
}
