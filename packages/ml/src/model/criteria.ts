/** When iterative training stops, as an option and as the fields of a model file. */
import { TERM_CRITERIA_COUNT, TERM_CRITERIA_EPS, type TermCriteria } from '@cv/core';
import { MAX_INT, readTermCriteria } from '@cv/core/internal';
import type { ModelNode } from './model-node.js';

const BOTH = TERM_CRITERIA_COUNT | TERM_CRITERIA_EPS;

/** Criteria that have both limits. */
export function stopAt(maxCount: number, epsilon: number): TermCriteria {
  return { type: BOTH, maxCount, epsilon };
}

/** Reads the option. Without a count, that of `defaults` still bounds the work. */
export function inputCriteria(fn: string, value: unknown, defaults: TermCriteria): TermCriteria {
  const { type, maxCount, epsilon } = readTermCriteria(fn, 'termCriteria', value ?? defaults);
  if (type === 0) return defaults;
  const count = type & TERM_CRITERIA_COUNT ? Math.max(maxCount, 1) : defaults.maxCount;
  return stopAt(count, type & TERM_CRITERIA_EPS ? epsilon : 0);
}

export function writeCriteria({ maxCount, epsilon }: TermCriteria): object {
  return { epsilon, iterations: maxCount };
}

export function readCriteria(node: ModelNode, defaults: TermCriteria): TermCriteria {
  const count = node.get('iterations', 'maxIters').integer(-MAX_INT, MAX_INT, 0);
  const epsilon = node.get('epsilon').number(count > 0 ? 0 : defaults.epsilon);
  return stopAt(count > 0 ? count : defaults.maxCount, Math.max(epsilon, 0));
}
