/** The models that `cv train` offers, with settings that suit most tables. */
import { meanStdDev, TERM_CRITERIA_COUNT, TERM_CRITERIA_EPS } from '@cv/core';
import {
  ANN_MLP,
  Boost,
  DTrees,
  EM,
  GBTrees,
  KNearest,
  type Model,
  NormalBayesClassifier,
  RTrees,
  SVM,
  type TrainData,
} from '@cv/ml';
import { Failure } from '../output/failure.js';

interface Task {
  data: TrainData;
  /** How many classes the training part has; 0 for regression. */
  classes: number;
}

/** Makes a model in which `changes` overrule the usual settings. */
type Recipe = (task: Task, changes: object) => Model;

const BOTH_LIMITS = TERM_CRITERIA_COUNT | TERM_CRITERIA_EPS;

function requireClasses(name: string, { classes }: Task): number {
  if (classes > 0) return classes;
  const advice = 'choose another --model, or give --task classify';
  throw new Failure(`train: ${name} predicts classes, but the target holds quantities; ${advice}`);
}

export const RECIPES = {
  gbtrees: (_, changes) => new GBTrees(changes),
  rtrees: (_, changes) =>
    new RTrees({
      maxDepth: 25,
      minSampleCount: 2,
      termCriteria: [TERM_CRITERIA_COUNT, 100, 0],
      ...changes,
    }),
  dtrees: (_, changes) =>
    new DTrees({ maxDepth: 25, minSampleCount: 2, regressionAccuracy: 0, CVFolds: 5, ...changes }),
  boost(task, changes) {
    requireClasses('boost', task);
    return new Boost({ maxDepth: 3, ...changes });
  },
  svm({ data, classes }, changes) {
    if (classes > 0) return new SVM({ C: 10, gamma: 'auto', ...changes });
    // Costs and tolerances in the target's own units do what standardising it would.
    const unit = meanStdDev(data.getTrainResponses()).stddev.at(0, 0) || 1;
    return new SVM({
      type: SVM.EPS_SVR,
      C: 10 * unit,
      p: 0.05 * unit,
      gamma: 'auto',
      termCriteria: [BOTH_LIMITS, 1e6, 1e-3 * unit],
      ...changes,
    });
  },
  knn: ({ classes }, changes) =>
    new KNearest({ defaultK: 5, isClassifier: classes > 0, ...changes }),
  bayes(task) {
    requireClasses('bayes', task);
    return new NormalBayesClassifier();
  },
  mlp({ data, classes }, changes) {
    const rows = data.getNTrainSamples();
    const hidden = Math.min(Math.max(Math.round(Math.sqrt(rows)), 8), 128);
    return new ANN_MLP({
      layerSizes: [data.getNVars(), hidden, classes || 1],
      trainMethod: ANN_MLP.BACKPROP,
      // Outputs that level off near their targets suit classes, and nearly straight ones quantities.
      ...(classes > 0 && { param1: 1, param2: 1 }),
      backpropWeightScale:
        (classes > 0 ? 0.05 : 0.01) * Math.min(Math.sqrt(30 / data.getNVars()), 1),
      termCriteria: [TERM_CRITERIA_COUNT, Math.min(Math.max(Math.round(1e6 / rows), 10), 300), 0],
      ...changes,
    });
  },
  em: (task, changes) =>
    new EM({
      clustersNumber: requireClasses('em', task),
      covarianceMatrixType: EM.COV_MAT_GENERIC,
      termCriteria: [TERM_CRITERIA_COUNT, 5, 0],
      ...changes,
    }),
} satisfies Record<string, Recipe>;

export type RecipeName = keyof typeof RECIPES;

/** The classes' own names do as well. */
const ALIASES: Readonly<Record<string, RecipeName>> = {
  knearest: 'knn',
  normalbayes: 'bayes',
  normalbayesclassifier: 'bayes',
  ann_mlp: 'mlp',
};

export function recipeNamed(text: string): RecipeName | undefined {
  const name = text.toLowerCase();
  if (Object.hasOwn(ALIASES, name)) return ALIASES[name];
  return Object.hasOwn(RECIPES, name) ? (name as RecipeName) : undefined;
}

/** The model of a recipe. Each of `changes` must be one of its options. */
export function createModel(name: RecipeName, task: Task, changes: object): Model {
  const model: Model = RECIPES[name](task, changes);
  const known = 'options' in model ? Object.keys(model.options) : [];
  const unknown = Object.keys(changes).find((key) => !known.includes(key));
  if (unknown === undefined) return model;
  throw new Failure(
    `train: ${name} has no setting ${unknown}; it has ${known.join(', ') || 'none'}`,
  );
}
