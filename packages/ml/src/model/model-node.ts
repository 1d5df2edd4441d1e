import { CV_64F, CvError, Mat } from '@cv/core';
import { describe, either, MAX_INT, MIN_INT } from '@cv/core/internal';
import type { FileNode } from '@cv/persistence';

/**
 * A value in a model file. Unlike a FileNode it has no silent defaults: whatever is missing or out
 * of range throws `BAD_FILE` with its path, as in `trees[3].nodes[0].depth`.
 */
export class ModelNode {
  constructor(
    readonly node: FileNode,
    /** The node that holds this one or, at the top, how messages begin. */
    private readonly parent: ModelNode | string,
    private readonly key: string | number,
  ) {}

  /** Whether the file has no value here. */
  get isAbsent(): boolean {
    return this.node.isNone();
  }

  has(key: string): boolean {
    return !this.node.get(key).isNone();
  }

  /** The value of `key` or, if that is absent, of the first of its other spellings that is there. */
  get(key: string, ...spellings: string[]): ModelNode {
    const found = this.node.get(key);
    const other = found.isNone() ? spellings.find((name) => this.has(name)) : undefined;
    return other ? this.get(other) : new ModelNode(found, this, key);
  }

  /** The items of a list, of which there must be `count` if that is given. */
  items(count?: number): ModelNode[] {
    if (count !== 0 && this.node.empty()) throw this.error('is missing');
    if (this.node.isMap()) throw this.error('must be a list');
    this.#requireCount(this.node.size, count);
    return Array.from(this.node, (item, index) => new ModelNode(item, this, index));
  }

  /** A finite number; `fallback`, if one is given and the value is absent. */
  number(fallback?: number): number {
    if (this.isAbsent && fallback !== undefined) return fallback;
    const value = this.#present().real();
    if (!Number.isFinite(value)) throw this.error(`must be finite, got ${value}`);
    return value;
  }

  /** An integer from `min` to `max`. */
  integer(min = MIN_INT, max = MAX_INT, fallback?: number): number {
    const value = this.number(fallback);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw this.error(`must be an integer from ${min} to ${max}, got ${value}`);
  }

  string(fallback?: string): string {
    return this.isAbsent && fallback !== undefined ? fallback : this.#present().string();
  }

  /** The constant that a word names. The constant itself does as well. */
  choice<T extends number>(family: Readonly<Record<string, T>>): T {
    const word = this.string();
    for (const [name, value] of Object.entries(family)) {
      if (word === name || word === String(value)) return value;
    }
    throw this.error(`must be ${either(Object.keys(family))}, got ${describe(word)}`);
  }

  /** The finite numbers of a list or a matrix, of which there must be `count` if that is given. */
  numbers(count?: number): Float64Array {
    if (count === 0 && this.isAbsent) return new Float64Array(0);
    const node = this.#present();
    const values = node.isMap() ? node.mat().convertTo(CV_64F).data : node.readRaw('d');
    this.#requireCount(values.length, count);
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i])) throw this.error(`must be finite, got ${values[i]}`);
    }
    return values as Float64Array;
  }

  /** As {@link numbers}, for integers from `min` to `max`. */
  integers(count?: number, min = MIN_INT, max = MAX_INT): Int32Array {
    const values = this.numbers(count);
    const bad = values.find((value) => !Number.isInteger(value) || value < min || value > max);
    if (bad === undefined) return Int32Array.from(values);
    throw this.error(`must hold integers from ${min} to ${max}, got ${bad}`);
  }

  /** A matrix of finite numbers as CV_64F, with `rows` and `cols` where those are given. */
  mat(rows?: number, cols?: number): Mat {
    const node = this.#present();
    if (!node.isMap()) throw this.error('must be a matrix');
    const shape = [this.get('rows').integer(1), this.get('cols').integer(1)];
    if (shape[0] !== (rows ?? shape[0]) || shape[1] !== (cols ?? shape[1])) {
      throw this.error(`must be ${rows ?? 'N'}×${cols ?? 'N'}, got ${shape.join('×')}`);
    }
    return Mat.wrap(this.numbers(shape[0] * shape[1]), shape);
  }

  /** `SVM.load: a.yml: opencv_ml_svm.sv_total ${reason}`. */
  error(reason: string): CvError {
    return new CvError('BAD_FILE', `${this.#place()} ${reason}`);
  }

  #place(): string {
    const { parent, key } = this;
    if (typeof parent === 'string') return `${parent}: ${key}`;
    return typeof key === 'number' ? `${parent.#place()}[${key}]` : `${parent.#place()}.${key}`;
  }

  #present(): FileNode {
    if (this.isAbsent) throw this.error('is missing');
    return this.node;
  }

  #requireCount(found: number, count = found): void {
    if (found !== count) throw this.error(`must hold ${count} values, got ${found}`);
  }
}
