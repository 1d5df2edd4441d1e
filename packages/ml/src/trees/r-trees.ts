import {
  CV_8U,
  CV_32S,
  CvError,
  getNumThreads,
  type InputArray,
  Mat,
  TERM_CRITERIA_COUNT,
  TERM_CRITERIA_EPS,
  type TermCriteria,
  type TermCriteriaLike,
} from '@cv/core';
import {
  argumentError,
  checkInteger,
  checkNumber,
  describe,
  MAX_INT,
  readTermCriteria,
  withScope,
} from '@cv/core/internal';
import type { Fitted, Variables } from '../model/fitted.js';
import { RAW_OUTPUT } from '../model/flags.js';
import type { ModelFile } from '../model/model-file.js';
import type { PredictOptions, TrainOptions } from '../model/options.js';
import type { TrainingSet } from '../model/training-set.js';
import { problemOf, settleValues } from './cart.js';
import { importanceOf, positionOfMax } from './forest.js';
import { drawBagsKernel } from './kernels.js';
import { Learner } from './learner.js';
import { readTree } from './opencv-nodes.js';
import { readHeader } from './opencv-variables.js';
import { OutOfBag, PermutationImportance } from './out-of-bag.js';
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
} from './tree-model.js';

/** The settings of {@link RTrees}. */
export interface RTreesOptions extends TreeOptions {
  /** A node whose responses all lie this near to their mean is not split. Default: 0. */
  regressionAccuracy?: number;
  /** How many variables are drawn for each split. Default: 0, for the square root of their number. */
  activeVarCount?: number;
  /**
   * Stops at `maxCount` trees, or once the out-of-bag error is below `epsilon`, or at whichever comes
   * first. Default: 50 trees or an error of 0.1.
   */
  termCriteria?: TermCriteriaLike;
  /**
   * Has `getVarImportance` tell how much the out-of-bag error rises when a variable is shuffled,
   * which is slower and less partial to variables of many values. Default: false.
   */
  calculateVarImportance?: boolean;
  /** Default: 0. */
  seed?: number;
}

interface Settings extends TreeSettings {
  regressionAccuracy: number;
  activeVarCount: number;
  termCriteria: TermCriteria;
  calculateVarImportance: boolean;
  seed: number;
}

interface RandomForest extends Ensemble {
  readonly oobError: number;
  /** For each variable in use, if it was measured by shuffling. */
  readonly importance: Float64Array | undefined;
}

/** The most trees, where only the error is to stop the training. */
const MAX_TREES = 10000;

function settingsOf(options: RTreesOptions): Settings {
  const fn = 'RTrees';
  const common = treeSettings(fn, options, 5);
  const { regressionAccuracy = 0, activeVarCount = 0, seed = 0 } = options;
  const given = options.termCriteria ?? [TERM_CRITERIA_COUNT | TERM_CRITERIA_EPS, 50, 0.1];
  const termCriteria = readTermCriteria(fn, 'termCriteria', given);
  const { type, maxCount, epsilon } = termCriteria;
  if (type & TERM_CRITERIA_COUNT ? maxCount === 0 : type === 0 || epsilon === 0) {
    throw argumentError(fn, 'termCriteria', 'a count or an error above 0', describe(given));
  }
  return {
    ...common,
    regressionAccuracy: checkNumber(fn, 'regressionAccuracy', regressionAccuracy, 0),
    activeVarCount: checkInteger(fn, 'activeVarCount', activeVarCount, 0),
    termCriteria,
    calculateVarImportance: Boolean(options.calculateVarImportance),
    seed: checkInteger(fn, 'seed', seed),
  };
}

/**
 * A random forest (Breiman, 2001): trees that each learn from samples and variables drawn at random,
 * and then vote or are averaged. With `RAW_OUTPUT`, a classifier gives the position of the class
 * among the sorted labels.
 */
export class RTrees extends TreeModel<Settings, RandomForest> {
  readonly kind = 'RTrees';

  constructor(options: RTreesOptions = {}) {
    super(settingsOf(options));
  }

  /**
   * The error on the training samples, each judged only by the trees that did not learn from it: the
   * share that is wrong, or the mean squared error.
   */
  getOOBError(): number {
    return this.trained('RTrees.getOOBError').oobError;
  }

  /** Of a classifier, as rows of CV_32S: first the labels, then each sample's votes for them. */
  getVotes(samples: InputArray, options: Pick<PredictOptions, 'missing'> = {}): Mat {
    const fn = 'RTrees.getVotes';
    const { forest, labels } = this.trained(fn);
    if (!labels) throw new CvError('BAD_STATE', `${fn}: the model is not a classifier`);
    const rows = this.inputRows(fn, samples, options);
    const outputs = labels.length;
    const votes = new Int32Array((rows.rows + 1) * outputs);
    votes.set(labels);
    forest.tally(fn, rows, { outputs, vote: true }, (row, sums, at) => {
      for (let k = 0; k < outputs; k++) votes[(row + 1) * outputs + k] = sums[at + k];
    });
    return Mat.wrap(votes, [rows.rows + 1, outputs]);
  }

  /** @hidden */
  protected fit(fn: string, set: TrainingSet, { onProgress }: TrainOptions): RandomForest {
    const { activeVarCount, termCriteria, calculateVarImportance, seed } = this.options;
    const wanted = termCriteria.type & TERM_CRITERIA_COUNT ? termCriteria.maxCount : MAX_TREES;
    const goal = termCriteria.type & TERM_CRITERIA_EPS ? termCriteria.epsilon : 0;
    const problem = problemOf(fn, set, this.options);
    const { samples } = set;
    const activeVariables = activeVarCount || Math.round(Math.sqrt(samples.cols));
    return withScope(fn, (scope) => {
      const learner = new Learner(fn, scope, set, { ...problem.growth, activeVariables, seed });
      const { bins } = learner;
      const outOfBag = new OutOfBag(problem);
      const shuffling = calculateVarImportance
        ? new PermutationImportance(fn, problem, samples, bins.categories, seed)
        : undefined;
      const trees: Tree[] = [];
      const isDone = (): boolean => trees.length === wanted || outOfBag.error < goal;
      // Trees are grown side by side and then judged in order, so the batch does not show in the result.
      const batch = Math.min(getNumThreads() > 1 ? 3 * getNumThreads() : 1, wanted);
      const allBags = scope.temporary([batch, samples.rows], CV_8U);
      const allLeaves = scope.temporary([batch, samples.rows], CV_32S);
      scope.keep(problem.targets);
      while (!isDone()) {
        const count = Math.min(batch, wanted - trees.length);
        const [bags, leaves] = [allBags.rowRange(0, count), allLeaves.rowRange(0, count)];
        drawBagsKernel.run([bags, true, 1, seed, trees.length]);
        for (const [i, { tree }] of learner.grow(problem.targets, bags, leaves).entries()) {
          const [bag, ends] = [bags.row(i).data, leaves.row(i).data];
          settleValues(problem, tree, bag, ends);
          outOfBag.add(tree, bag, ends);
          shuffling?.add(tree, bag);
          trees.push(tree);
          onProgress?.(trees.length, wanted);
          if (isDone()) break;
        }
      }
      const ensemble = ensembleOf(trees, bins, problem.labels);
      return { ...ensemble, oobError: outOfBag.error || 0, importance: shuffling?.rises };
    });
  }

  /** @hidden */
  protected apply(fn: string, state: RandomForest, rows: Mat, { flags }: PredictOptions): Mat {
    const { forest, labels } = state;
    if (!labels) {
      return forest.predict(fn, rows, { outputs: 1 }, (sums, at) => sums[at] / forest.trees.length);
    }
    return forest.predict(fn, rows, { outputs: labels.length, vote: true }, (votes, at) => {
      const winner = positionOfMax(votes, at, labels.length);
      return flags === RAW_OUTPUT ? winner : labels[winner];
    });
  }

  /** @hidden */
  protected override meritsOf(state: RandomForest): Float64Array {
    return state.importance ?? super.meritsOf(state);
  }

  /** @hidden */
  protected write(state: RandomForest, variables: Variables): object {
    const { header, trees } = this.fields(state, variables, {
      regression_accuracy: this.options.regressionAccuracy,
      nactive_vars: this.options.activeVarCount,
    });
    return {
      ...header,
      oob_error: state.oobError,
      var_importance: state.importance && importanceOf(state.importance, variables).data,
      ntrees: trees.length,
      trees,
    };
  }

  /** @hidden */
  protected read(file: ModelFile): Fitted<RandomForest> {
    const { model, isLegacy } = file;
    const header = readHeader(file, model.get('is_classifier').integer() !== 0);
    const trees = treeNodesOf(model).map((tree) => readTree(tree, header, header.labels?.length));
    const fitted = ensembleIn(header, trees);
    const shares = model.get('var_importance');
    const all = shares.isAbsent ? undefined : shares.numbers();
    const importance = all && Float64Array.from(header.columns.keys(), (index) => all[index] ?? 0);
    const parameters = model.get('training_params');
    const settings = settingsOf({
      ...readTreeSettings(parameters),
      regressionAccuracy: Math.abs(parameters.get('regression_accuracy').number(0)),
      activeVarCount: (isLegacy ? model : parameters).get('nactive_vars').integer(0, MAX_INT, 0),
      termCriteria: [TERM_CRITERIA_COUNT, trees.length, 0],
      calculateVarImportance: importance !== undefined,
    });
    const oobError = model.get('oob_error').node.real();
    this.useSettings(settings);
    return { ...fitted, state: { ...fitted.state, oobError, importance } };
  }
}
