/** What DTrees, RTrees and Boost share: OpenCV's settings, its files, and its rule for missing values. */
import { type InputArray, Mat } from '@cv/core';
import { argumentError, checkInteger, checkNumber, checkOptions, MAX_INT } from '@cv/core/internal';
import type { Fitted, Variables } from '../model/fitted.js';
import type { ModelNode } from '../model/model-node.js';
import { inputVector } from '../model/samples.js';
import { StatModel } from '../model/stat-model.js';
import type { Classes, TrainingSet } from '../model/training-set.js';
import type { Bins } from './bins.js';
import { Forest, importanceOf } from './forest.js';
import { relativeWeights } from './learner.js';
import { nodeFields } from './opencv-nodes.js';
import { type Header, headerFields } from './opencv-variables.js';
import { MAX_FLOAT, type Tree } from './tree.js';

/** The settings that {@link DTrees}, {@link RTrees} and {@link Boost} all have. */
export interface TreeOptions {
  /** The most splits from a root to a leaf. Default: no limit in DTrees, 5 in RTrees, 1 in Boost. */
  maxDepth?: number;
  /** A node with no more samples than this is not split. Default: 10. */
  minSampleCount?: number;
  /** How much each class counts, in the order of the labels. Default: all alike. */
  priors?: InputArray | null;
}

export interface TreeSettings {
  maxDepth: number;
  minSampleCount: number;
  priors: readonly number[] | null;
}

export interface Ensemble {
  readonly forest: Forest;
  /** Undefined in a regression. */
  readonly labels: Int32Array | undefined;
  /** For each variable, the value that OpenCV is to use in place of a missing one. */
  readonly substitutes: Float32Array;
}

export function treeSettings(fn: string, options: TreeOptions, maxDepth: number): TreeSettings {
  checkOptions(fn, options);
  const priors = options.priors ? Array.from(inputVector(fn, 'priors', options.priors)) : null;
  for (const prior of priors ?? []) checkNumber(fn, 'each of priors', prior, 0);
  return {
    maxDepth: checkInteger(fn, 'maxDepth', options.maxDepth ?? maxDepth, 0),
    minSampleCount: checkInteger(
      fn,
      'minSampleCount',
      options.minSampleCount ?? 10,
      0,
      MAX_INT - 1,
    ),
    priors,
  };
}

/** Reads the `training_params` of a file. */
export function readTreeSettings(parameters: ModelNode): TreeSettings {
  const priors = parameters.has('priors') ? Array.from(parameters.get('priors').numbers()) : null;
  if (priors?.some((prior) => prior < 0))
    throw parameters.get('priors').error('must not be negative');
  return {
    maxDepth: parameters.get('max_depth').integer(0, MAX_INT, MAX_INT),
    minSampleCount: parameters.get('min_sample_count').integer(0, MAX_INT - 1, 10),
    priors,
  };
}

/** The weight of each sample, times the prior of its class. */
export function weightsWithPriors(
  fn: string,
  { weights, samples }: TrainingSet,
  classes: Classes | undefined,
  priors: readonly number[] | null,
): Float32Array {
  if (!priors || !classes) return relativeWeights(weights, samples.rows);
  const { labels, indices } = classes;
  if (priors.length !== labels.length) {
    const accepted = `one for each of ${labels.length} classes`;
    throw argumentError(fn, 'priors', accepted, `${priors.length}`, 'BAD_SIZE');
  }
  const products = Float64Array.from(indices, (index, i) => priors[index] * (weights?.[i] ?? 1));
  if (products.some((product) => product > 0)) return relativeWeights(products, samples.rows);
  throw argumentError(fn, 'priors', 'above 0 for some sample', 'only zeros');
}

/**
 * OpenCV's files have no side for missing values, only a substitute for each variable. Where
 * training met missing values they went right, as the largest float does; elsewhere the median
 * stands in.
 */
export function ensembleOf(trees: Tree[], bins: Bins, labels: Int32Array | undefined): Ensemble {
  const substitutes = bins.medians.map((median, variable) => {
    const isEverMissing = bins.byVariable.row(variable).data.includes(bins.layout.at(variable, 0));
    return isEverMissing || bins.categories[variable] ? MAX_FLOAT : median;
  });
  for (const tree of trees) {
    for (let node = 0; node < tree.size; node++) {
      const variable = tree.variable(node);
      if (tree.isLeaf(node) || bins.categories[variable]) continue;
      tree.setMissingGoesLeft(node, substitutes[variable] <= tree.threshold(node));
    }
  }
  return { forest: new Forest(trees, bins.categories), labels, substitutes };
}

/** The model that a file's header and trees make. */
export function ensembleIn(header: Header, trees: readonly Tree[]): Fitted<Ensemble> {
  const { varCount, varIdx, categories, labels } = header;
  const substitutes = header.substitutes ?? new Float32Array(categories.length).fill(MAX_FLOAT);
  return {
    varCount,
    varIdx,
    state: { forest: new Forest(trees, categories), labels, substitutes },
  };
}

/** The trees of a file that says how many it has. */
export function treeNodesOf(model: ModelNode): ModelNode[] {
  return model.get('trees').items(model.get('ntrees').integer(1));
}

/** The base of the tree models that OpenCV 4 has too. */
export abstract class TreeModel<
  Settings extends TreeSettings,
  State extends Ensemble = Ensemble,
> extends StatModel<State> {
  /** @internal */
  override readonly acceptsMissing = true;
  #settings: Readonly<Settings>;

  /** @hidden */
  protected constructor(settings: Settings) {
    super();
    this.#settings = Object.freeze(settings);
  }

  /** The settings in use, with the defaults filled in. */
  get options(): Readonly<Settings> {
    return this.#settings;
  }

  /** A column of CV_32F that sums to 1: each variable's share of what the splits gained. */
  getVarImportance(): Mat {
    const fitted = this.fitted(`${this.kind}.getVarImportance`);
    return importanceOf(this.meritsOf(fitted.state), fitted);
  }

  /** @hidden How much each variable in use matters. */
  protected meritsOf({ forest }: State): Float64Array {
    return forest.gains();
  }

  /** @hidden */
  protected override classifies({ labels }: State): boolean {
    return labels !== undefined;
  }

  /** @hidden */
  protected useSettings(settings: Settings): void {
    this.#settings = Object.freeze(settings);
  }

  /** @hidden The fields before the trees, and those of each tree. */
  protected fields(
    { forest, labels, substitutes }: State,
    variables: Variables,
    parameters: object,
    { holdsClasses = true } = {},
  ): { header: object; trees: object[] } {
    const { maxDepth, minSampleCount, priors } = this.options;
    const { categories } = forest;
    const header = headerFields(variables, categories, substitutes, labels, {
      use_surrogates: 0,
      max_categories: 10,
      regression_accuracy: 0,
      max_depth: maxDepth,
      min_sample_count: minSampleCount,
      cross_validation_folds: 0,
      priors: priors ? Mat.from([priors]) : undefined,
      ...parameters,
    });
    const context = {
      ...variables,
      categories,
      substitutes,
      labels: holdsClasses ? labels : undefined,
    };
    return { header, trees: forest.trees.map((tree) => ({ nodes: nodeFields(tree, context) })) };
  }
}
