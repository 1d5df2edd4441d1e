import { CV_32F, Mat, type TypedArray } from '@cv/core';
import { allocate } from '@cv/core/internal';
import { svmPredictKernel } from './kernels.js';
import { kernelOf, type Parameters, TYPES } from './settings.js';

/** Σ alphas[i] × K(sample, vectors[indices[i]]) − rho. */
export interface Decision {
  readonly rho: number;
  readonly alphas: ArrayLike<number>;
  readonly indices: ArrayLike<number>;
}

const row = (values: TypedArray): Mat => Mat.wrap(values, [1, values.length]);

/** A trained machine: one decision function, or one for each pair of `labels`. */
export class Machine {
  readonly #alphas: Float64Array;
  readonly #indices: Int32Array;
  /** Where the terms of each decision end. */
  readonly #ends: Int32Array;
  readonly #rhos: Float64Array;

  constructor(
    readonly parameters: Parameters,
    readonly labels: Int32Array | undefined,
    readonly vectors: Mat,
    decisions: readonly Decision[],
    /** For a linear machine, the samples that were summed into `vectors`. */
    readonly uncompressed?: Mat,
  ) {
    let terms = 0;
    this.#ends = Int32Array.from(decisions, ({ alphas }) => {
      terms += alphas.length;
      return terms;
    });
    this.#rhos = Float64Array.from(decisions, ({ rho }) => rho);
    this.#alphas = new Float64Array(terms);
    this.#indices = new Int32Array(terms);
    decisions.forEach(({ alphas, indices }, i) => {
      this.#alphas.set(alphas, this.#ends[i] - alphas.length);
      this.#indices.set(indices, this.#ends[i] - alphas.length);
    });
  }

  get decisionCount(): number {
    return this.#rhos.length;
  }

  /** A copy of one decision function. */
  decision(index: number): Decision & { alphas: Float64Array; indices: Int32Array } {
    const [start, end] = [this.#ends[index - 1] ?? 0, this.#ends[index]];
    const [alphas, indices] = [this.#alphas.slice(start, end), this.#indices.slice(start, end)];
    return { rho: this.#rhos[index], alphas, indices };
  }

  /** A column of predictions or, with `raw`, of the values of the only decision function. */
  predict(fn: string, samples: Mat, raw = false): Mat {
    const results = allocate(fn, [samples.rows, 1], CV_32F);
    if (samples.rows === 0) return results;
    svmPredictKernel.run([
      samples,
      this.vectors,
      row(this.#alphas),
      row(this.#indices),
      row(this.#ends),
      row(this.#rhos),
      this.labels && !raw ? row(this.labels) : null,
      results,
      kernelOf(this.parameters),
    ]);
    if (this.parameters.type === TYPES.ONE_CLASS && !raw) {
      const values = results.data;
      for (let i = 0; i < values.length; i++) values[i] = Number(values[i] > 0);
    }
    return results;
  }
}
