/** What an expression is made of: a weighted sum of terms, plus a constant. */
import type { DecompType } from '../algebra/flags.js';
import type { ArithmeticOptions } from '../arithmetic/combine.js';
import type { Mat } from '../mat/mat.js';
import { channelsOf } from '../mat/types.js';

/** Gives the value of an operand, which is computed once in each evaluation. */
export type Resolve = (operand: Sum) => Mat;

export type Value =
  | { readonly kind: 'matrix'; readonly mat: Mat }
  | { readonly kind: 'product'; readonly left: Sum; readonly right: Sum }
  | { readonly kind: 'inverse'; readonly of: Sum; readonly method: DecompType }
  | { readonly kind: 'magnitude'; readonly of: Sum }
  | {
      /** An operation on each element that takes a scale and a depth, so that it need not saturate. */
      readonly kind: 'scalable';
      compute(resolve: Resolve, options: ArithmeticOptions & { scale: number }): Mat;
    }
  | { readonly kind: 'other'; compute(resolve: Resolve, options: ArithmeticOptions): Mat };

export interface Term {
  readonly value: Value;
  readonly weight: number;
  readonly transposed: boolean;
}

export interface Sum {
  /** At least one. */
  readonly terms: readonly Term[];
  /** A number for each channel. */
  readonly constant: readonly number[];
  readonly shape: readonly number[];
  readonly type: number;
}

export function sumOf(value: Value, shape: readonly number[], type: number, weight = 1): Sum {
  const constant = new Array<number>(channelsOf(type)).fill(0);
  return { terms: [{ value, weight, transposed: false }], constant, shape, type };
}

export function scaled(sum: Sum, factor: number): Sum {
  const terms = sum.terms.map((term) => ({ ...term, weight: term.weight * factor }));
  return { ...sum, terms, constant: sum.constant.map((value) => value * factor) };
}

export function shifted(sum: Sum, by: readonly number[]): Sum {
  return { ...sum, constant: sum.constant.map((value, c) => value + by[c]) };
}

export function added(a: Sum, b: Sum): Sum {
  const terms = [...a.terms];
  for (const term of b.terms) {
    const i = terms.findIndex(
      ({ value, transposed }) => value === term.value && transposed === term.transposed,
    );
    if (i < 0) terms.push(term);
    else terms[i] = { ...term, weight: terms[i].weight + term.weight };
  }
  return shifted({ ...a, terms }, b.constant);
}

export function transposed(sum: Sum): Sum {
  const terms = sum.terms.map((term) => ({ ...term, transposed: !term.transposed }));
  return { ...sum, terms, shape: [sum.shape[1], sum.shape[0]] };
}

export const hasConstant = (sum: Sum): boolean => sum.constant.some((value) => value !== 0);

/** The one term of a sum that has nothing else. */
export function onlyTerm(sum: Sum): Term | undefined {
  return sum.terms.length === 1 && !hasConstant(sum) ? sum.terms[0] : undefined;
}

/** Takes the weight off a lone term, for an operation that can apply it for nothing. */
export function factored(sum: Sum): [weight: number, rest: Sum] {
  const term = onlyTerm(sum);
  if (!term || term.weight === 1 || term.weight === 0) return [1, sum];
  return [term.weight, { ...sum, terms: [{ ...term, weight: 1 }] }];
}
