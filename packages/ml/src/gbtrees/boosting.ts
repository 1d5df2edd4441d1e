/** Friedman's "Greedy function approximation" (2001) and "Stochastic gradient boosting" (2002). */
import { absdiff, CV_32F, CV_32FC2, CV_32S, Mat } from '@cv/core';
import { argumentError, type Scope } from '@cv/core/internal';
import { scalarResponses, type TrainingSet } from '../model/training-set.js';
import {
  drawBagsKernel,
  lossTargetsKernel,
  robustLeafValuesKernel,
  weightedQuantileKernel,
} from '../trees/kernels.js';
import {
  addLeafValues,
  centred,
  Learner,
  relativeWeights,
  treeClassesOf,
  weightedMean,
} from '../trees/learner.js';
import { type Categories, type Tree, withinFloats } from '../trees/tree.js';
import {
  ABSOLUTE_LOSS,
  DEVIANCE_LOSS,
  type GBTreesSettings,
  HUBER_LOSS,
  type LossFunctionType,
  SQUARED_LOSS,
} from './settings.js';

/** The share of the errors that Huber's loss squares. */
const HUBER_SHARE = 0.9;
/** The least sum of second derivatives in a leaf. */
const MIN_LEAF_WEIGHT = 1e-3;
/** The longest Newton step in log-odds. One from a flat part of the loss would overshoot far. */
const MAX_STEP = 8;

/** The responses as the kernels take them, and the scores to start from. */
interface Start {
  labels: Int32Array | undefined;
  responses: Float32Array;
  bases: Float64Array;
  /** What the responses were divided by. */
  unit: number;
}

const isRobust = (loss: number): boolean => loss === ABSOLUTE_LOSS || loss === HUBER_LOSS;
const row = (values: Float32Array): Mat => Mat.wrap(values, [1, values.length]);

function classificationStart(fn: string, set: TrainingSet, weights: Float32Array): Start {
  const { labels, indices } = treeClassesOf(fn, set);
  if (labels.length < 2) throw argumentError(fn, 'responses', 'of two or more classes', 'one');
  const totals = new Float64Array(labels.length).fill(1e-9);
  for (let i = 0; i < indices.length; i++) totals[indices[i]] += weights[i];
  const logs = totals.map((total) => Math.log(total / indices.length));
  const bases = labels.length === 2 ? Float64Array.of(logs[1] - logs[0]) : logs;
  return { labels, responses: new Float32Array(indices), bases, unit: 1 };
}

function regressionStart(given: Float64Array, weights: Float32Array, loss: number): Start {
  const base =
    loss === SQUARED_LOSS
      ? weightedMean(given, weights)
      : weightedQuantileKernel.run([row(new Float32Array(given)), row(weights), 0.5]);
  const { offsets, unit } = centred(given, base);
  return { labels: undefined, responses: offsets, bases: Float64Array.of(base), unit };
}

/** One run of training, a round at a time. */
export class Boosting {
  readonly loss: LossFunctionType;
  readonly labels: Int32Array | undefined;
  readonly bases: Float64Array;
  readonly #settings: GBTreesSettings;
  readonly #learner: Learner;
  readonly #unit: number;
  readonly #responses: Mat;
  readonly #weights: Mat;
  readonly #bag: Mat;
  readonly #scores: Mat;
  readonly #targets: Mat;
  readonly #leaves: Mat;
  readonly #errors: Mat | undefined;
  #rounds = 0;

  constructor(fn: string, scope: Scope, set: TrainingSet, settings: GBTreesSettings) {
    const loss = settings.lossFunctionType ?? (set.hasLabels ? DEVIANCE_LOSS : SQUARED_LOSS);
    const count = set.samples.rows;
    const weights = relativeWeights(set.weights, count);
    const { labels, responses, bases, unit } =
      loss === DEVIANCE_LOSS
        ? classificationStart(fn, set, weights)
        : regressionStart(scalarResponses(fn, set), weights, loss);
    [this.loss, this.labels, this.bases] = [loss, labels, bases];
    this.#settings = settings;
    this.#unit = unit;
    this.#learner = new Learner(fn, scope, set, {
      maxDepth: settings.maxDepth,
      minSplit: settings.minSampleCount + 1,
      minGain: 0,
      l2: settings.l2Regularization,
      // The median of a few samples is not robust: the tree would seek out the outliers.
      minWeight: Math.max(isRobust(loss) ? settings.minSampleCount : 0, MIN_LEAF_WEIGHT),
      learnsMissing: true,
      unit,
    });
    const shape = [bases.length, count];
    this.#responses = scope.keep(row(responses));
    this.#weights = scope.keep(row(weights));
    this.#bag = scope.keep(Mat.ones([1, count]));
    this.#scores = scope.keep(new Mat(shape, CV_32F));
    for (let k = 0; labels && k < bases.length; k++) this.#scores.row(k).data.fill(bases[k]);
    this.#targets = scope.temporary(shape, CV_32FC2);
    this.#leaves = scope.temporary(shape, CV_32S);
    this.#errors = loss === HUBER_LOSS ? scope.temporary(shape, CV_32F) : undefined;
  }

  get categories(): Categories {
    return this.#learner.bins.categories;
  }

  /** Grows the next tree for each score. */
  round(): Tree[] {
    const { shrinkage, subsamplePortion, seed } = this.#settings;
    const known = [this.#responses, this.#weights, this.#scores] as const;
    const [bag, leaves] = [this.#bag, this.#leaves];
    if (subsamplePortion < 1)
      drawBagsKernel.run([bag, false, subsamplePortion, seed, this.#rounds++]);
    const delta = this.#huberDelta();
    // Where nine tenths are fitted exactly, Huber's gradients would all be 0.
    const loss = this.loss === HUBER_LOSS && delta === 0 ? ABSOLUTE_LOSS : this.loss;
    lossTargetsKernel.run([...known, this.#targets, loss, delta]);
    const trees = this.#learner.grow(this.#targets, bag, leaves).map(({ tree }) => tree);
    const longest = loss === DEVIANCE_LOSS ? MAX_STEP : Infinity;
    for (const tree of trees) {
      const { values, size } = tree;
      if (isRobust(loss)) {
        const robust = robustLeafValuesKernel.run([...known, bag, leaves, size, delta]);
        values.set(robust.map((value) => value * this.#unit));
      }
      for (let node = 0; node < size; node++) {
        const step = Math.max(-longest, Math.min(values[node], longest));
        values[node] = tree.isLeaf(node) ? Math.fround(withinFloats(shrinkage * step)) : 0;
      }
    }
    addLeafValues(trees, leaves, this.#scores, 1 / this.#unit);
    return trees;
  }

  #huberDelta(): number {
    if (!this.#errors) return 0;
    absdiff(this.#responses, this.#scores, { dst: this.#errors });
    return weightedQuantileKernel.run([this.#errors, this.#weights, HUBER_SHARE]);
  }
}
