import { CV_32F, CV_32S, CV_64F, Mat } from '@cv/core';
import { allocate, withScope } from '@cv/core/internal';
import type { Variables } from '../model/fitted.js';
import { sumTreesKernel } from './kernels.js';
import { type Categories, FIELDS, Tree } from './tree.js';

/** How the trees' answers for a sample are combined into `outputs` numbers. */
export interface Tally {
  outputs: number;
  /** Whether each tree adds 1 for the class that it names. If not, trees add to the outputs in turn. */
  vote?: boolean;
  /** Which trees count. Default: all. */
  trees?: readonly number[];
}

/** Samples are tallied in batches of about this many sums, which bounds the memory. */
const SUMS_PER_BATCH = 2 ** 19;

/** One row of the parts, end to end. A spare item keeps it from being empty. */
function joined(parts: readonly Int32Array[]): Mat {
  const row = new Mat([1, 1 + parts.reduce((sum, part) => sum + part.length, 0)], CV_32S);
  let next = 0;
  for (const part of parts) {
    row.data.set(part, next);
    next += part.length;
  }
  return row;
}

/** Trees over the same variables, laid out for the kernel that applies them. */
export class Forest {
  /** They share the forest's memory, and are not to be changed. */
  readonly trees: readonly Tree[];
  readonly #spans: Mat;
  readonly #nodes: Mat;
  readonly #values: Mat;
  readonly #words: Mat;
  readonly #categoryRanges: Mat;
  readonly #categoryValues: Mat;

  constructor(
    trees: readonly Tree[],
    readonly categories: Categories,
  ) {
    const size = trees.reduce((sum, tree) => sum + tree.size, 0);
    const [nodes, values] = [new Int32Array(size * FIELDS), new Float64Array(size)];
    const spans = new Int32Array(3 * trees.length);
    let [first, word] = [0, 0];
    this.trees = trees.map((tree, index) => {
      spans.set([first, tree.size, word], 3 * index);
      const ownNodes = nodes.subarray(first * FIELDS, (first + tree.size) * FIELDS);
      const ownValues = values.subarray(first, first + tree.size);
      ownNodes.set(tree.nodes);
      ownValues.set(tree.values);
      first += tree.size;
      word += tree.words.length;
      return new Tree(ownNodes, ownValues, tree.gains, tree.words);
    });
    this.#spans = Mat.wrap(spans, [trees.length, 3]);
    this.#nodes = Mat.wrap(nodes, [size, FIELDS]);
    this.#values = Mat.wrap(values, [1, size]);
    this.#words = joined(trees.map((tree) => tree.words));

    this.#categoryValues = joined(categories.filter((list) => list !== undefined));
    this.#categoryRanges = new Mat([categories.length, 2], CV_32S);
    let start = 0;
    categories.forEach((list, variable) => {
      this.#categoryRanges.data.set([start, list?.length ?? -1], 2 * variable);
      start += list?.length ?? 0;
    });
  }

  /** Calls `visit` with the sums of each of `rows`, which start at `at`. */
  tally(
    fn: string,
    rows: Mat,
    { outputs, vote = false, trees }: Tally,
    visit: (row: number, sums: Float64Array, at: number) => void,
  ): void {
    const spans = trees ? this.#spansOf(trees) : this.#spans;
    const parts = [spans, this.#nodes, this.#values, this.#words] as const;
    const categories = [this.#categoryRanges, this.#categoryValues] as const;
    const batch = Math.ceil(SUMS_PER_BATCH / outputs);
    withScope(fn, (scope) => {
      for (const part of parts) scope.keep(part);
      const room = scope.temporary([Math.min(batch, rows.rows), outputs], CV_64F);
      for (let first = 0; first < rows.rows; first += batch) {
        const count = Math.min(batch, rows.rows - first);
        const samples = rows.rowRange(first, first + count);
        sumTreesKernel.run([samples, ...parts, ...categories, room.rowRange(0, count), vote]);
        const sums = room.data as Float64Array;
        for (let i = 0; i < count; i++) visit(first + i, sums, i * outputs);
      }
    });
  }

  /** A column with what `decide` makes of the sums of each of `rows`. */
  predict(
    fn: string,
    rows: Mat,
    tally: Tally,
    decide: (sums: Float64Array, at: number) => number,
  ): Mat {
    const predictions = allocate(fn, [rows.rows, 1], CV_32F);
    const values = predictions.data;
    this.tally(fn, rows, tally, (row, sums, at) => {
      values[row] = decide(sums, at);
    });
    return predictions;
  }

  /** For each variable, the gain of all its splits. */
  gains(): Float64Array {
    const totals = new Float64Array(this.categories.length);
    for (const tree of this.trees) {
      for (let node = 0; node < tree.size; node++) {
        if (!tree.isLeaf(node)) totals[tree.variable(node)] += tree.gains[node];
      }
    }
    return totals;
  }

  #spansOf(trees: readonly number[]): Mat {
    const [all, spans] = [this.#spans.data, new Int32Array(3 * trees.length)];
    for (let i = 0; i < spans.length; i++) spans[i] = all[3 * trees[Math.floor(i / 3)] + (i % 3)];
    return Mat.wrap(spans, [trees.length, 3]);
  }
}

/** The position of the first largest of `count` values from `at`. */
export function positionOfMax(values: ArrayLike<number>, at: number, count: number): number {
  let best = 0;
  for (let i = 1; i < count; i++) if (values[at + i] > values[at + best]) best = i;
  return best;
}

/** A column of each variable's share of the positive `merits`; 0 for those that are not in use. */
export function importanceOf(merits: Float64Array, { varCount, varIdx }: Variables): Mat {
  const total = merits.reduce((sum, merit) => sum + Math.max(merit, 0), 0);
  const shares = new Float32Array(varCount);
  merits.forEach((merit, i) => {
    if (merit > 0) shares[varIdx?.[i] ?? i] = merit / total;
  });
  return Mat.wrap(shares, [varCount, 1]);
}
