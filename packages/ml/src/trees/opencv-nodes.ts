/** A tree in OpenCV's files: its nodes depth first, each with its depth and perhaps a split. */
import type { ModelNode } from '../model/model-node.js';
import { type Header, withStandIn } from './opencv-variables.js';
import { type Categories, Tree, withinFloats, wordsFor } from './tree.js';

/** Where OpenCV 2.4 sent more samples left. It is there that it sends missing values. */
function followMajority(tree: Tree, counts: Float64Array): void {
  for (let node = 0; node < tree.size; node++) {
    const left = tree.left(node);
    if (!tree.isLeaf(node)) tree.setMissingGoesLeft(node, counts[left] > counts[left + 1]);
  }
}

/** Sends missing values where their variable's substitute goes. */
function followSubstitute(tree: Tree, node: number, header: Header): void {
  const column = tree.variable(node);
  const substitute = header.substitutes?.[column] ?? Number.NaN;
  const position = header.categories[column]?.indexOf(substitute);
  const goesLeft =
    position === undefined
      ? substitute <= tree.threshold(node)
      : position >= 0 && tree.sendsLeft(node, position);
  tree.setMissingGoesLeft(node, goesLeft);
}

/** Reads a split into `node`, and tells whether the file lists its right child first. */
function readSplit(
  split: ModelNode,
  header: Header,
  tree: Tree,
  [node, left]: [number, number],
  words: number[],
): boolean {
  const column = header.columns.get(split.get('var').integer());
  if (column === undefined) throw split.get('var').error('is not one of the variables');
  tree.gains[node] = withinFloats(split.get('quality').number(0));
  const categories = header.categories[column];
  if (!categories) {
    tree.splitAtThreshold(node, column, left, withinFloats(split.get('le', 'gt').number()));
    return !split.has('le');
  }
  const first = words.length;
  tree.splitByCategory(node, column, left, first);
  for (let i = wordsFor(categories); i > 0; i--) words.push(0);
  for (const category of split.get('in', 'not_in').integers(undefined, 0, categories.length - 1)) {
    words[first + (category >>> 5)] |= 1 << category;
  }
  if (!split.has('in')) for (let i = first; i < words.length; i++) words[i] = ~words[i];
  return false;
}

/** Reads the `nodes` of `holder`. With `classes`, a node's value is the position of its class. */
export function readTree(holder: ModelNode, header: Header, classes?: number): Tree {
  const list = holder.get('nodes');
  const items = list.items();
  if (items.length === 0) throw list.error('must not be empty');
  const tree = Tree.blank(items.length);
  const lastPruning = holder.get('best_tree_idx').integer(-1, undefined, -1);
  const hasCounts = items[0].has('sample_count');
  const counts = new Float64Array(hasCounts ? items.length : 0);
  const [pruned, sides] = [new Set<number>(), new Map<number, boolean>()];
  const words: number[] = [];
  const open = [{ node: 0, depth: 0 }];
  let size = 1;
  for (const item of items) {
    const place = open.pop();
    if (item.get('depth').integer() !== place?.depth) throw item.error('has no place in the tree');
    const { node, depth } = place;
    tree.values[node] = classes
      ? item.get('norm_class_idx').integer(0, classes - 1)
      : item.get('value').number();
    if (hasCounts) counts[node] = item.get('sample_count').number(0);
    if (!item.has('splits')) continue;
    // Any further splits are surrogates.
    const [split] = item.get('splits').items();
    if (!split) continue;
    if (size + 2 > items.length) throw list.error('ends before the tree does');
    const isMirrored = Number(readSplit(split, header, tree, [node, size], words));
    open.push({ node: size + 1 - isMirrored, depth: depth + 1 });
    open.push({ node: size + isMirrored, depth: depth + 1 });
    size += 2;
    if (split.has('missing_left')) sides.set(node, split.get('missing_left').integer(0, 1) === 1);
    if (lastPruning >= 0 && item.get('Tn').integer() <= lastPruning) pruned.add(node);
  }
  tree.words = Int32Array.from(words);
  if (hasCounts) followMajority(tree, counts);
  for (let node = 0; node < size && !hasCounts; node++) {
    if (!tree.isLeaf(node)) followSubstitute(tree, node, header);
  }
  for (const [node, goesLeft] of sides) tree.setMissingGoesLeft(node, goesLeft);
  return pruned.size > 0 ? tree.pruned((node) => pruned.has(node)) : tree;
}

/** What writing a tree needs to know of its model. */
export interface NodeContext {
  varIdx: Int32Array | undefined;
  categories: Categories;
  substitutes: Float32Array;
  /** If the values of nodes are positions among these. */
  labels: Int32Array | undefined;
}

function splitFields(tree: Tree, node: number, context: NodeContext): object {
  const column = tree.variable(node);
  const [variable, quality] = [context.varIdx?.[column] ?? column, tree.gains[node]];
  const [categories, substitute] = [context.categories[column], context.substitutes[column]];
  const missingGoesLeft = tree.missingGoesLeft(node);
  if (!categories) {
    const le = tree.threshold(node);
    if (substitute <= le === missingGoesLeft) return { var: variable, quality, le };
    // Only a tree from OpenCV 2.4 has a side of its own, which OpenCV 4 does not read.
    return { var: variable, quality, le, missing_left: Number(missingGoesLeft) };
  }
  const goesLeft = (position: number): boolean =>
    position < categories.length ? tree.sendsLeft(node, position) : missingGoesLeft;
  const positions = [...withStandIn(categories, substitute).keys()];
  const left = positions.filter(goesLeft);
  return { var: variable, quality, ...(left.length > 0 ? { in: left } : { not_in: positions }) };
}

/** The `nodes` of a tree in OpenCV 4's layout. */
export function nodeFields(tree: Tree, context: NodeContext): object[] {
  const { labels } = context;
  const fields: object[] = [];
  const open = [{ node: 0, depth: 0 }];
  for (let place = open.pop(); place; place = open.pop()) {
    const { node, depth } = place;
    const value = tree.values[node];
    fields.push({
      depth,
      value: labels ? labels[value] : value,
      norm_class_idx: labels && value,
      splits: tree.isLeaf(node) ? undefined : [splitFields(tree, node, context)],
    });
    if (tree.isLeaf(node)) continue;
    const left = tree.left(node);
    open.push({ node: left + 1, depth: depth + 1 }, { node: left, depth: depth + 1 });
  }
  return fields;
}
