/** The file of GBTrees, which `docs/trees.md` describes, and that of OpenCV 2.4's CvGBTrees. */
import { Mat } from '@cv/core';
import { MAX_INT } from '@cv/core/internal';
import type { Fitted } from '../model/fitted.js';
import type { ModelFile } from '../model/model-file.js';
import type { ModelNode } from '../model/model-node.js';
import { Forest } from '../trees/forest.js';
import { readTree } from '../trees/opencv-nodes.js';
import { readHeader, readLabels, requireRising } from '../trees/opencv-variables.js';
import {
  type Categories,
  FIELDS,
  LEAF,
  TEST,
  Tree,
  withinFloats,
  wordsFor,
} from '../trees/tree.js';
import { type Booster, roundsOf } from './booster.js';
import {
  ABSOLUTE_LOSS,
  DEVIANCE_LOSS,
  type GBTreesOptions,
  type GBTreesSettings,
  HUBER_LOSS,
  SQUARED_LOSS,
} from './settings.js';

const FORMAT_VERSION = 1;

const LOSSES = {
  SquaredLoss: SQUARED_LOSS,
  AbsoluteLoss: ABSOLUTE_LOSS,
  HuberLoss: HUBER_LOSS,
  DevianceLoss: DEVIANCE_LOSS,
};

/** As a matrix, floats are written with the few digits that they need. */
const floats = (values: number[]): Mat => Mat.wrap(Float32Array.from(values), [1, values.length]);

/** The nodes of all trees, as one list for each of their fields. */
function nodeFields({ trees, categories }: Forest): object {
  const [variables, values, lefts, missingLeft, gains, words]: number[][] = [
    [],
    [],
    [],
    [],
    [],
    [],
  ];
  for (const tree of trees) {
    for (let node = 0; node < tree.size; node++) {
      const list = categories[tree.variable(node)];
      variables.push(tree.variable(node));
      if (tree.isLeaf(node)) {
        values.push(tree.values[node]);
        continue;
      }
      values.push(list ? 0 : tree.threshold(node));
      lefts.push(tree.left(node));
      missingLeft.push(Number(tree.missingGoesLeft(node)));
      gains.push(tree.gains[node]);
      const first = tree.nodes[node * FIELDS + TEST];
      for (let i = 0; list && i < wordsFor(list); i++) words.push(tree.words[first + i]);
    }
  }
  const splits = lefts.length > 0 && {
    left: Int32Array.from(lefts),
    missing_left: Int32Array.from(missingLeft),
    gain: floats(gains),
    left_categories: words.length > 0 ? Int32Array.from(words) : undefined,
  };
  return {
    tree_sizes: trees.map((tree) => tree.size),
    nodes: { variable: Int32Array.from(variables), value: floats(values) },
    splits: splits || undefined,
  };
}

export function writeBooster(booster: Booster, settings: GBTreesSettings): object {
  const { loss, labels, bases, forest } = booster;
  const categorical = forest.categories.flatMap((values, variable) =>
    values ? [{ variable, values }] : [],
  );
  return {
    format_version: FORMAT_VERSION,
    loss_function: Object.entries(LOSSES).find(([, value]) => value === loss)?.[0],
    training_params: {
      weak_count: settings.weakCount,
      shrinkage: settings.shrinkage,
      subsample_portion: settings.subsamplePortion,
      max_depth: settings.maxDepth,
      min_sample_count: settings.minSampleCount,
      l2_regularization: settings.l2Regularization,
      seed: settings.seed,
    },
    var_type: forest.categories.map((values) => (values ? 1 : 0)),
    categories: categorical.length > 0 ? categorical : undefined,
    class_labels: labels,
    base_values: bases,
    rounds: roundsOf(booster),
    ...nodeFields(forest),
  };
}

function readCategories(model: ModelNode): Categories {
  const types = model.get('var_type').integers(undefined, 0, 1);
  if (types.length === 0) throw model.get('var_type').error('must not be empty');
  const items = model.get('categories').items(types.reduce((sum, type) => sum + type, 0));
  let next = 0;
  return Array.from(types, (type, variable) => {
    if (type === 0) return undefined;
    const item = items[next++];
    item.get('variable').integer(variable, variable);
    return requireRising(item.get('values'), item.get('values').integers());
  });
}

function readTrees(model: ModelNode, count: number, categories: Categories): Tree[] {
  const sizes = model.get('tree_sizes').integers(count, 1);
  const [nodes, splits] = [model.get('nodes'), model.get('splits')];
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const variables = nodes.get('variable').integers(total, LEAF, categories.length - 1);
  const values = nodes.get('value').numbers(total);
  const tested = variables.filter((variable) => variable !== LEAF);
  const wordCounts = categories.map((list) => (list ? wordsFor(list) : 0));
  const lefts = splits.get('left').integers(tested.length);
  const missingLeft = splits.get('missing_left').integers(tested.length, 0, 1);
  const gains = splits.get('gain').numbers(tested.length);
  const wordCount = tested.reduce((sum, variable) => sum + wordCounts[variable], 0);
  const words = splits.get('left_categories').integers(wordCount);
  let [next, split, word] = [0, 0, 0];
  return Array.from(sizes, (size, index) => {
    const tree = Tree.blank(size);
    const firstWord = word;
    for (let node = 0; node < size; node++, next++) {
      const [variable, left] = [variables[next], lefts[split]];
      if (variable === LEAF) {
        tree.values[node] = values[next];
        continue;
      }
      if (left <= node || left >= size - 1) {
        throw splits
          .get('left')
          .error(`points outside tree ${index}, or back up it, at node ${node}`);
      }
      if (categories[variable]) tree.splitByCategory(node, variable, left, word - firstWord);
      else tree.splitAtThreshold(node, variable, left, values[next]);
      tree.setMissingGoesLeft(node, missingLeft[split] === 1);
      tree.gains[node] = gains[split++];
      word += wordCounts[variable];
    }
    tree.words = words.subarray(firstWord, word);
    return tree;
  });
}

function readShare(node: ModelNode): number {
  const share = node.number();
  if (share > 0 && share <= 1) return share;
  throw node.error(`must be above 0 and at most 1, got ${share}`);
}

export interface Loaded extends Fitted<Booster> {
  options: GBTreesOptions;
}

/** OpenCV 2.4 lists each class's trees apart, and applies the shrinkage when it predicts. */
function readLegacy(file: ModelFile): Loaded {
  const { model } = file;
  const loss = model.get('loss_function').choice(LOSSES);
  const header = readHeader(file, loss === DEVIANCE_LOSS);
  const { labels, varCount, varIdx } = header;
  if (labels?.length === 1) throw model.error('must have two or more classes');
  const shrinkage = readShare(model.get('shrinkage'));
  const rounds = model.get('ensemble_length').integer(1);
  const lists = Array.from(labels ?? [0], (_, k) => model.get(`trees_${k}`).items(rounds));
  const trees = lists[0].flatMap((_, round) => lists.map((list) => readTree(list[round], header)));
  for (const { values } of trees)
    values.set(values.map((value) => Math.fround(withinFloats(shrinkage * value))));
  const bases = new Float64Array(lists.length).fill(model.get('base_value').number());
  const options = {
    lossFunctionType: loss,
    weakCount: rounds,
    shrinkage,
    subsamplePortion: readShare(model.get('subsample_portion')),
    maxDepth: model.get('training_params').get('max_depth').integer(0, MAX_INT, 3),
  };
  const forest = new Forest(trees, header.categories);
  return { state: { loss, labels, bases, forest }, varCount, varIdx, options };
}

export function readBooster(file: ModelFile): Loaded {
  if (file.isLegacy) return readLegacy(file);
  const { model } = file;
  const version = model.get('format_version').integer(1);
  if (version > FORMAT_VERSION) {
    throw model.error(
      `has format version ${version}, and this release reads up to ${FORMAT_VERSION}`,
    );
  }
  const loss = model.get('loss_function').choice(LOSSES);
  const labels = loss === DEVIANCE_LOSS ? readLabels(model.get('class_labels')) : undefined;
  if (labels?.length === 1) throw model.error('must have two or more classes');
  const bases = model.get('base_values').numbers();
  const classes = labels?.length ?? 1;
  if (bases.length !== classes && !(classes === 2 && bases.length === 1)) {
    throw model.get('base_values').error(`must hold ${classes} values, got ${bases.length}`);
  }
  const categories = readCategories(model);
  const trees = readTrees(model, model.get('rounds').integer(1) * bases.length, categories);
  const parameters = model.get('training_params');
  const l2 = parameters.get('l2_regularization');
  if (l2.number() < 0) throw l2.error('must not be negative');
  const options = {
    lossFunctionType: loss,
    weakCount: parameters.get('weak_count').integer(1),
    shrinkage: readShare(parameters.get('shrinkage')),
    subsamplePortion: readShare(parameters.get('subsample_portion')),
    maxDepth: parameters.get('max_depth').integer(0),
    minSampleCount: parameters.get('min_sample_count').integer(0, 2 ** 30),
    l2Regularization: l2.number(),
    seed: parameters.get('seed').integer(),
  };
  const state = { loss, labels, bases, forest: new Forest(trees, categories) };
  return { state, varCount: categories.length, varIdx: undefined, options };
}
