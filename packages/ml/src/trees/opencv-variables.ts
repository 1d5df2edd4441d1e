/** How OpenCV's tree files describe the variables and the classes, in either of its layouts. */

import type { Variables } from '../model/fitted.js';
import { VAR_CATEGORICAL } from '../model/flags.js';
import type { ModelFile } from '../model/model-file.js';
import type { ModelNode } from '../model/model-node.js';
import { indicesUpTo } from '../model/samples.js';
import { MAX_LABEL } from '../model/training-set.js';
import { type Categories, withinFloats } from './tree.js';

/** What a file says before its trees. Lists have an item for each variable that is in use. */
export interface Header extends Variables {
  readonly categories: Categories;
  /** What stands in for a missing value, if the file says. */
  readonly substitutes: Float32Array | undefined;
  /** Undefined in a regression. */
  readonly labels: Int32Array | undefined;
  /** The column of the variable that a split's `var` names. */
  readonly columns: ReadonlyMap<number, number>;
}

/** More than this is taken for a damaged file, where nothing in it lists each variable. */
export const MAX_VARIABLES = 2 ** 23;

export function requireRising(node: ModelNode, values: Int32Array): Int32Array {
  if (values.every((value, i) => i === 0 || value > values[i - 1])) return values;
  throw node.error('must be in rising order');
}

export function readLabels(node: ModelNode): Int32Array {
  const labels = node.integers(undefined, -MAX_LABEL, MAX_LABEL);
  if (labels.length === 0) throw node.error('must not be empty');
  return labels;
}

/** The variables in use, out of `varCount`. */
export function readVarIdx(node: ModelNode, varCount: number): Int32Array | undefined {
  if (node.isAbsent) return undefined;
  const varIdx = requireRising(node, node.integers(undefined, 0, varCount - 1));
  if (varIdx.length === 0) throw node.error('must not be empty');
  return varIdx.length < varCount ? varIdx : undefined;
}

function categoriesAt(map: ModelNode, values: Int32Array, start: number, end: number): Int32Array {
  if (start > end || end > values.length) throw map.error('is shorter than the file says');
  return requireRising(map, values.subarray(start, end));
}

/** OpenCV 2.4 lists only the variables in use, and the classes as one more list of categories. */
function readLegacyHeader(model: ModelNode, isClassifier: boolean): Header {
  const varCount = model.get('var_all').integer(1, MAX_VARIABLES);
  const varIdx = readVarIdx(model.get('var_idx'), varCount);
  const types = model.get('var_type').integers(varIdx?.length ?? varCount, 0, 1);
  const [map, countsNode] = [model.get('cat_map'), model.get('cat_count')];
  const values = map.isAbsent ? new Int32Array(0) : map.integers();
  const counts = countsNode.isAbsent ? [] : countsNode.integers(undefined, 0);
  let [list, start] = [0, 0];
  const next = (): Int32Array => {
    if (list === counts.length) throw countsNode.error('has too few values');
    const count = counts[list++];
    start += count;
    return categoriesAt(map, values, start - count, start);
  };
  const categories = Array.from(types, (type) => (type === VAR_CATEGORICAL ? next() : undefined));
  let labels: Int32Array | undefined;
  if (isClassifier)
    labels = model.has('class_labels') ? readLabels(model.get('class_labels')) : next();
  const columns = new Map(Array.from(types, (_, column) => [column, column]));
  return { varCount, varIdx, categories, substitutes: undefined, labels, columns };
}

export function readHeader({ model, extras, isLegacy }: ModelFile, isClassifier: boolean): Header {
  if (isLegacy) return readLegacyHeader(model, isClassifier);
  // The last of `var_all` is the response.
  const varCount = model.get('var_all').integer(2) - 1;
  const types = model.get('var_type').integers(varCount + 1, 0, 1);
  const varIdx = readVarIdx((extras.has('var_idx') ? extras : model).get('var_idx'), varCount);
  const active = varIdx ?? indicesUpTo(varCount);
  const map = model.get('cat_map');
  const values = map.isAbsent ? new Int32Array(0) : map.integers();
  const isCategorical = (variable: number): boolean => types[variable] === VAR_CATEGORICAL;
  const offsets = active.some(isCategorical) ? model.get('cat_ofs').integers(undefined, 0) : [];
  const categories = Array.from(active, (variable) => {
    if (!isCategorical(variable)) return undefined;
    if (2 * variable + 1 >= offsets.length) throw model.get('cat_ofs').error('has too few values');
    return categoriesAt(map, values, offsets[2 * variable], offsets[2 * variable + 1]);
  });
  const given = model.has('missing_subst') ? model.get('missing_subst').numbers() : undefined;
  if (given && given.length < varCount)
    throw model.get('missing_subst').error('has too few values');
  return {
    varCount,
    varIdx,
    categories,
    substitutes: given && Float32Array.from(active, (variable) => withinFloats(given[variable])),
    labels: isClassifier ? readLabels(model.get('class_labels')) : undefined,
    columns: new Map(Array.from(active, (variable, column) => [variable, column])),
  };
}

/** OpenCV knows no missing category, so one more category than there are stands in for it. */
export function withStandIn(categories: Int32Array, substitute: number): Int32Array {
  if (categories.includes(substitute)) return categories;
  return Int32Array.from([...categories, (categories.at(-1) ?? 0) + 1]);
}

/**
 * The fields of OpenCV 4's header. They declare every variable to be in use, since OpenCV would
 * otherwise take samples that hold only those; the extras have the true `var_idx`.
 */
export function headerFields(
  { varCount, varIdx }: Variables,
  categories: Categories,
  substitutes: Float32Array,
  labels: Int32Array | undefined,
  parameters: object,
): object {
  const types = new Uint8Array(varCount + 1).fill(labels ? VAR_CATEGORICAL : 0, varCount);
  const offsets = new Int32Array(2 * varCount);
  const standIns = new Float32Array(varCount + 1);
  const map: number[] = [];
  categories.forEach((list, column) => {
    const variable = varIdx?.[column] ?? column;
    standIns[variable] = substitutes[column];
    if (!list) return;
    const all = withStandIn(list, substitutes[column]);
    if (all !== list) standIns[variable] = all[list.length];
    types[variable] = VAR_CATEGORICAL;
    offsets.set([map.length, map.length + all.length], 2 * variable);
    for (const category of all) map.push(category);
  });
  const categorical = types.reduce((sum, type) => sum + type, 0);
  return {
    format: 3,
    is_classifier: labels ? 1 : 0,
    var_all: varCount + 1,
    var_count: varCount,
    ord_var_count: varCount + 1 - categorical,
    cat_var_count: categorical,
    training_params: parameters,
    global_var_idx: 1,
    var_idx: indicesUpTo(varCount),
    var_type: types,
    cat_ofs: offsets,
    cat_map: map.length > 0 ? map : undefined,
    class_labels: labels,
    missing_subst: standIns,
  };
}
