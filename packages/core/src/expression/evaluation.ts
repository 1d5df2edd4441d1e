import { GEMM_1_T, GEMM_2_T, GEMM_3_T } from '../algebra/flags.js';
import { gemm } from '../algebra/gemm.js';
import { invert } from '../algebra/invert.js';
import { solve } from '../algebra/solve.js';
import { abs, absdiff, add, subtract } from '../arithmetic/add.js';
import { addWeighted } from '../arithmetic/add-weighted.js';
import { transpose } from '../layout/transpose.js';
import type { Mat } from '../mat/mat.js';
import { CV_16U, CV_32F, CV_32S, CV_64F } from '../mat/type-names.js';
import { depthOf } from '../mat/types.js';
import type { Stream } from '../stream/stream.js';
import { factored, hasConstant, onlyTerm, type Sum, type Term, transposed } from './sum.js';

/** Where a result goes, and in which depth. */
interface Target {
  readonly dtype: number;
  readonly dst?: Mat | null;
}

/** A depth in which values of `depth` can be summed without saturating. */
const widened = (depth: number): number => (depth < CV_16U || depth === CV_32F ? CV_32F : CV_64F);

/** One evaluation of an expression, in as few operations as its form allows. */
export class Evaluation {
  readonly #stream: Stream | null | undefined;
  /** So that a part that is used twice is computed once. */
  readonly #known = new Map<object, Mat>();

  constructor(stream?: Stream | null) {
    this.#stream = stream;
  }

  /** The value of `sum`, which may be one of the user's own matrices. */
  readonly resolve = (sum: Sum): Mat => {
    const term = onlyTerm(sum);
    const isPlain = term?.weight === 1 && !term.transposed;
    if (isPlain && term.value.kind === 'matrix') return term.value.mat;
    const key = isPlain ? term.value : sum;
    const value = this.#known.get(key) ?? this.write(sum, { dtype: depthOf(sum.type) });
    this.#known.set(key, value);
    return value;
  };

  /** The value of `sum` in a matrix of its own, or in the target's. */
  write(sum: Sum, target: Target): Mat {
    const product = sum.terms.find(({ value }) => value.kind === 'product');
    if (product) return this.#writeProduct(sum, product, target);
    const term = onlyTerm(sum);
    return term ? this.#writeTerm(sum, term, target) : this.#writeCombination(sum, target);
  }

  #options<T extends Target>(target: T): T & { stream?: Stream | null } {
    return { ...target, stream: this.#stream };
  }

  #writeTerm(sum: Sum, term: Term, target: Target): Mat {
    const { value, weight } = term;
    const options = this.#options(target);
    if (term.transposed) {
      const upright = transposed(sum);
      const { dtype } = target;
      return transpose(
        dtype === depthOf(sum.type) ? this.resolve(upright) : this.write(upright, { dtype }),
        options,
      );
    }
    if (value.kind === 'scalable')
      return value.compute(this.resolve, { ...options, scale: weight });
    if (value.kind === 'magnitude' && weight === 1) return this.#writeMagnitude(value.of, target);
    if (weight === 1 && target.dtype === depthOf(sum.type)) {
      if (value.kind === 'other') return value.compute(this.resolve, options);
      if (value.kind === 'inverse')
        return invert(this.resolve(value.of), { flags: value.method, dst: target.dst }).dst;
    }
    return this.#unweighted(sum, term).convertTo(target.dtype, { ...options, alpha: weight });
  }

  /** The value of a term without its weight, in a depth that holds it. */
  #unweighted(sum: Sum, term: Term): Mat {
    const alone = { ...sum, terms: [{ ...term, weight: 1 }], constant: sum.constant.map(() => 0) };
    const depth = depthOf(sum.type);
    const mayOverflow = term.value.kind === 'scalable' || term.value.kind === 'magnitude';
    return mayOverflow && depth < CV_32F
      ? this.write(alone, { dtype: widened(depth) })
      : this.resolve(alone);
  }

  #writeCombination(sum: Sum, target: Target): Mat {
    const { terms, constant } = sum;
    const isUniform =
      constant.every((value) => value === constant[0]) && Number.isFinite(constant[0]);
    const gamma = isUniform ? constant[0] : 0;
    const interim: Target = { dtype: widened(depthOf(sum.type)) };
    const optionsAt = (i: number) =>
      this.#options(isUniform && i === terms.length - 1 ? target : interim);

    let total = this.#unweighted(sum, terms[0]);
    let alpha = terms[0].weight;
    if (terms.length === 1)
      total = total.convertTo(optionsAt(0).dtype, { ...optionsAt(0), alpha, beta: gamma });
    for (let i = 1; i < terms.length; i++, alpha = 1) {
      const [next, beta] = [this.#unweighted(sum, terms[i]), terms[i].weight];
      const offset = i === 1 ? gamma : 0;
      // Plain sums are quicker, but those of CV_32S wrap around.
      const isPlain = alpha === 1 && Math.abs(beta) === 1 && offset === 0 && next.depth !== CV_32S;
      total = isPlain
        ? (beta > 0 ? add : subtract)(total, next, optionsAt(i))
        : addWeighted(total, alpha, next, beta, offset, optionsAt(i));
    }
    return isUniform ? total : add(total, constant, this.#options(target));
  }

  #writeMagnitude(of: Sum, target: Target): Mat {
    const [a, b] = of.terms;
    if (
      of.terms.length === 2 &&
      !hasConstant(of) &&
      Math.abs(a.weight) === 1 &&
      a.weight === -b.weight
    ) {
      return absdiff(this.#unweighted(of, a), this.#unweighted(of, b), this.#options(target));
    }
    const term = onlyTerm(of);
    const signed =
      term?.weight === 1
        ? this.#unweighted(of, term)
        : this.write(of, { dtype: widened(depthOf(of.type)) });
    return abs(signed, this.#options(target));
  }

  /** A matrix as `gemm` takes it, with the weight and the transposition that `gemm` is to apply. */
  #operand(sum: Sum): { mat: Mat; weight: number; turned: boolean } {
    const [weight, rest] = factored(sum);
    const turned = onlyTerm(rest)?.transposed ?? false;
    return { mat: this.resolve(turned ? transposed(rest) : rest), weight, turned };
  }

  #writeProduct(sum: Sum, term: Term, target: Target): Mat {
    const { left, right } = term.value as Extract<Term['value'], { kind: 'product' }>;
    const others = sum.terms.filter((other) => other !== term);
    if (others.length === 0 && hasConstant(sum)) return this.#writeCombination(sum, target);
    const inverse = onlyTerm(left);
    if (
      inverse?.value.kind === 'inverse' &&
      !inverse.transposed &&
      !term.transposed &&
      others.length === 0
    ) {
      const { dst } = solve(this.resolve(inverse.value.of), this.resolve(right), {
        flags: inverse.value.method,
        dst: target.dst,
      });
      const alpha = term.weight * inverse.weight;
      return alpha === 1 ? dst : dst.convertTo(-1, { alpha, dst });
    }

    const a = this.#operand(term.transposed ? transposed(right) : left);
    const b = this.#operand(term.transposed ? transposed(left) : right);
    const c = others.length > 0 ? this.#operand({ ...sum, terms: others }) : undefined;
    return gemm(a.mat, b.mat, {
      ...this.#options(target),
      alpha: term.weight * a.weight * b.weight,
      src3: c?.mat,
      beta: c?.weight,
      flags: (a.turned ? GEMM_1_T : 0) | (b.turned ? GEMM_2_T : 0) | (c?.turned ? GEMM_3_T : 0),
    });
  }
}
