import { argumentError, checkInteger, checkNumber, checkOptions } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { readScalar } from '../geometry/read.js';
import type { ScalarLike } from '../geometry/types.js';
import { type InputArray, inputMat } from '../mat/input.js';
import { pixelBytes, readShape, type Shape, sameShape } from '../mat/layout.js';
import { Mat } from '../mat/mat.js';
import { saturate } from '../mat/saturate.js';
import { CV_32FC1 } from '../mat/type-names.js';
import { BYTES_OF_DEPTH, checkType, type Depth, readDepth, typeToString } from '../mat/types.js';
import { denseOfTable, scaledTable, tableOfDense } from './convert.js';
import { ABSENT, hashIndex, SparseTable } from './table.js';

/** An element of a sparse matrix: a number if it has one channel, and a list if it has more. */
export type SparseElement = number | number[];

/** One number for each dimension. With one dimension, a lone number will do. */
export type SparseIndex = number | ArrayLike<number>;

/** The options of the methods that look for one element. */
export interface SparseLookup {
  /** What {@link SparseMat.hash} gave for this index, in this matrix or any other. */
  hash?: number;
}

/** The options of {@link SparseMat.toMat}. */
export interface DenseOptions {
  /** Gives the depth of the result. Default: that of the sparse matrix. */
  type?: number;
  /** Multiplies each value. Default: 1. */
  alpha?: number;
  /** Is added after `alpha`, to the elements that are not stored too. Default: 0. */
  beta?: number;
  /** Receives the result. It must have the result's shape and type, or be empty. */
  dst?: Mat | null;
}

/** As for a Mat, but that `[n]` stays one dimension. */
function readSparseShape(fn: string, shape: unknown): number[] {
  const lengths = readShape(fn, shape);
  return Array.isArray(shape) ? lengths.slice(0, shape.length) : lengths;
}

/**
 * An array of 1 to 32 dimensions that stores only the elements that were set; the others read as
 * zero. `T` is `number` for one channel, and `number[]` for more.
 *
 * ```ts
 * const votes = new SparseMat([256, 256, 256], CV_32S);
 * votes.add([12, 200, 31], 1);
 * for (const [index, count] of votes) if (count < 2) votes.erase(index);
 * ```
 */
export class SparseMat<T extends SparseElement = number> {
  /** @internal */
  table: SparseTable;

  /** A matrix with nothing stored. `type` defaults to `CV_32FC1`. */
  constructor(shape: Shape = [0, 0], type: number = CV_32FC1) {
    this.table = new SparseTable(
      readSparseShape('SparseMat', shape),
      checkType('SparseMat', 'type', type),
    );
  }

  /** The non-zero elements of a dense array, or a copy of a sparse one. */
  static from<T extends SparseElement = number>(source: InputArray | SparseMat<T>): SparseMat<T> {
    if (source instanceof SparseMat) return source.clone();
    return over(tableOfDense(inputMat('SparseMat.from', 'source', source)));
  }

  /** The length of each dimension. */
  get shape(): readonly number[] {
    return this.table.shape;
  }

  /** The number of dimensions. */
  get dims(): number {
    return this.table.dims;
  }

  /** Depth and channel count in one number, such as `CV_32FC1`. */
  get type(): number {
    return this.table.type;
  }

  /** The kind of number in each channel, such as `CV_32F`. */
  get depth(): Depth {
    return this.table.depth;
  }

  /** Values in each element. */
  get channels(): number {
    return this.table.channels;
  }

  /** Bytes in one element, all channels together. */
  elemSize(): number {
    return pixelBytes(this.type);
  }

  /** Bytes in one channel of an element. */
  elemSize1(): number {
    return BYTES_OF_DEPTH[this.depth];
  }

  /** The number of stored elements. One that was set to zero counts until it is erased. */
  nzcount(): number {
    return this.table.count;
  }

  /** The hash of an index, to pass to several lookups of it. It may change between releases. */
  hash(index: SparseIndex): number {
    return hashIndex(this.#readIndex('SparseMat.hash', index), 0, this.dims);
  }

  /** Whether an element is stored. */
  has(index: SparseIndex, options?: SparseLookup): boolean {
    const fn = 'SparseMat.has';
    return this.#find(fn, this.#readIndex(fn, index), options) !== ABSENT;
  }

  /** An element; zero if it is not stored. */
  get(index: SparseIndex, options?: SparseLookup): T {
    const fn = 'SparseMat.get';
    return this.#elementAt(this.#find(fn, this.#readIndex(fn, index), options));
  }

  /** Stores an element, rounded and saturated. A lone number applies to every channel. */
  set(index: SparseIndex, value: ScalarLike, options?: SparseLookup): this {
    this.#store('SparseMat.set', index, value, false, options);
    return this;
  }

  /** Adds to an element, which starts as zero, with one lookup. The sum is rounded and saturated. */
  add(index: SparseIndex, value: ScalarLike, options?: SparseLookup): this {
    this.#store('SparseMat.add', index, value, true, options);
    return this;
  }

  /** Removes an element, and tells whether it was stored. It is safe while iterating. */
  erase(index: SparseIndex, options?: SparseLookup): boolean {
    const fn = 'SparseMat.erase';
    const list = this.#readIndex(fn, index);
    const slot = this.#find(fn, list, options);
    if (slot !== ABSENT) this.table.erase(slot, hashIndex(list, 0, this.dims));
    return slot !== ABSENT;
  }

  /** Removes every element. */
  clear(): this {
    this.table.clear();
    return this;
  }

  /**
   * The stored elements as `[index, value]`, in no stated order. One that is erased meanwhile is
   * passed over; one that is added meanwhile may or may not come.
   */
  *entries(): IterableIterator<[index: number[], value: T]> {
    const { table } = this;
    for (let slot = 0; slot < table.used; slot++) {
      if (table.isTaken(slot)) yield [table.indexAt(slot), this.#elementAt(slot, table)];
    }
  }

  /** The same as {@link entries}. */
  [Symbol.iterator](): IterableIterator<[index: number[], value: T]> {
    return this.entries();
  }

  /** Makes this a matrix of `shape` and `type` with nothing stored. */
  create(shape: Shape, type: number = this.type): this {
    const fn = 'SparseMat.create';
    const lengths = readSparseShape(fn, shape);
    if (type === this.type && sameShape(lengths, this.shape)) return this.clear();
    this.table = new SparseTable(lengths, checkType(fn, 'type', type));
    return this;
  }

  /** A copy. */
  clone(): SparseMat<T> {
    return over(scaledTable(this.table, this.depth, 1));
  }

  /** Replaces all of a sparse `dst`, or fills a dense one that has this shape and type or is empty. */
  copyTo<Target extends SparseMat<T> | Mat>(dst: Target): Target {
    const fn = 'SparseMat.copyTo';
    if (dst instanceof Mat) denseOfTable(fn, this.table, this.depth, 1, 0, dst);
    else checkSparse(fn, dst).table = scaledTable(this.table, this.depth, 1);
    return dst;
  }

  /**
   * `value × alpha` in the depth of `type` (-1 keeps it), rounded and saturated, as a new sparse
   * matrix or in `dst`. {@link toMat} gives a dense one.
   */
  convertTo(
    type: number,
    options: { alpha?: number; dst?: SparseMat<T> | null } = {},
  ): SparseMat<T> {
    const fn = 'SparseMat.convertTo';
    checkOptions(fn, options);
    const dst = checkSparse<T>(fn, options.dst ?? new SparseMat());
    const alpha = checkNumber(fn, 'alpha', options.alpha ?? 1);
    dst.table = scaledTable(this.table, readDepth(fn, 'type', type, this.depth), alpha);
    return dst;
  }

  /** Makes `dst` another name for this matrix or, given a `type`, for a converted copy. */
  assignTo(dst: SparseMat<T>, options: { type?: number } = {}): SparseMat<T> {
    const fn = 'SparseMat.assignTo';
    checkOptions(fn, options);
    const { type = -1 } = options;
    checkSparse(fn, dst).table =
      type === -1
        ? this.table
        : scaledTable(this.table, readDepth(fn, 'type', type, this.depth), 1);
    return dst;
  }

  /** The dense matrix, as `value × alpha + beta`. One dimension gives a column. */
  toMat(options: DenseOptions = {}): Mat {
    const fn = 'SparseMat.toMat';
    checkOptions(fn, options);
    const depth = readDepth(fn, 'type', options.type, this.depth);
    const alpha = checkNumber(fn, 'alpha', options.alpha ?? 1);
    const beta = checkNumber(fn, 'beta', options.beta ?? 0);
    return denseOfTable(fn, this.table, depth, alpha, beta, options.dst);
  }

  /** The shape, type and count, as in `SparseMat 100×100 CV_32FC1 with 3 stored`. */
  toString(): string {
    return `SparseMat ${this.shape.join('×')} ${typeToString(this.type)} with ${this.nzcount()} stored`;
  }

  /** @hidden */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const mostLines = 10;
    const lines = [String(this)];
    for (const [index, value] of this) {
      if (lines.length > mostLines) return `${lines.join('\n')}\n  …`;
      lines.push(`  [${index.join(', ')}]: ${[value].flat().join(', ')}`);
    }
    return lines.join('\n');
  }

  #readIndex(fn: string, index: SparseIndex): ArrayLike<number> {
    const { shape, dims } = this.table;
    const list = typeof index === 'number' ? [index] : index;
    if (list?.length !== dims) {
      throw argumentError(fn, 'index', `a list of ${dims} numbers`, describe(index));
    }
    for (let i = 0; i < dims; i++) {
      const value = list[i];
      const isInside = typeof value === 'number' && value >>> 0 === value && value < shape[i];
      if (!isInside) checkInteger(fn, `index[${i}]`, value, 0, shape[i] - 1);
    }
    return list;
  }

  #find(fn: string, index: ArrayLike<number>, options: SparseLookup | undefined): number {
    const { table } = this;
    if (options !== undefined) checkOptions(fn, options);
    const hash = options?.hash;
    if (hash === undefined) return table.find(index, hashIndex(index, 0, table.dims));
    const slot = table.find(index, hash | 0);
    // An element that was found proves the hash right.
    if (slot !== ABSENT || hash === hashIndex(index, 0, table.dims)) return slot;
    throw argumentError(fn, 'hash', 'what hash() gives for this index', describe(hash));
  }

  #elementAt(slot: number, { values, channels } = this.table): T {
    if (channels === 1) return (slot === ABSENT ? 0 : values[slot]) as T;
    const element = new Array<number>(channels);
    for (let c = 0; c < channels; c++)
      element[c] = slot === ABSENT ? 0 : values[slot * channels + c];
    return element as T;
  }

  #store(
    fn: string,
    index: SparseIndex,
    value: ScalarLike,
    adds: boolean,
    options: SparseLookup | undefined,
  ): void {
    const { table } = this;
    const { channels, depth } = table;
    const list = this.#readIndex(fn, index);
    const given = typeof value === 'number' ? value : readScalar(fn, 'value', value, channels);
    const found = this.#find(fn, list, options);
    const slot = found === ABSENT ? table.insert(list, hashIndex(list, 0, table.dims)) : found;
    const { values } = table;
    for (let c = 0, at = slot * channels; c < channels; c++, at++) {
      const term = typeof given === 'number' ? given : given[c];
      values[at] = saturate(adds && found !== ABSENT ? values[at] + term : term, depth);
    }
  }
}

function over<T extends SparseElement>(table: SparseTable): SparseMat<T> {
  const mat = new SparseMat<T>();
  mat.table = table;
  return mat;
}

function checkSparse<T extends SparseElement>(fn: string, dst: unknown): SparseMat<T> {
  if (dst instanceof SparseMat) return dst;
  throw argumentError(fn, 'dst', 'a SparseMat', describe(dst));
}
