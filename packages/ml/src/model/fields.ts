/** Fields that the files of several classic models have. */

import type { Variables } from './fitted.js';
import type { ModelNode } from './model-node.js';
import { MAX_LABEL } from './training-set.js';

/** The word that stands for a constant in a file. */
export function nameOf(family: Readonly<Record<string, number>>, value: number): string {
  return Object.keys(family).find((name) => family[name] === value) as string;
}

export function readLabels(node: ModelNode, count?: number): Int32Array {
  return node.integers(count, -MAX_LABEL, MAX_LABEL);
}

/** Reads `var_all` and `var_idx`, for a model that looks at `count` variables. */
export function readVariables(model: ModelNode, count: number): Variables {
  if (!model.has('var_idx')) {
    return { varCount: model.get('var_all').integer(count, count, count), varIdx: undefined };
  }
  const varCount = model.get('var_all').integer(count);
  return { varCount, varIdx: model.get('var_idx').integers(count, 0, varCount - 1) };
}
