/** Writes plain values and matrices. */
import { asMat, Mat, SparseMat, type TypedArray } from '@cv/core';
import { argumentError, describe } from '@cv/core/internal';
import { LONGEST_INTEGER } from '../numbers/parse.js';
import { AS_DOUBLE, AS_INTEGER } from '../numbers/print.js';
import type { Key } from '../writing/emitter.js';
import type { Writer } from '../writing/writer.js';
import { isFaultyMatrix, writeDense } from './dense.js';
import { typeOfInstance } from './register-type.js';
import { writeSparse } from './sparse.js';

/** How a value, and all that it holds, is written. */
export interface ValueStyle {
  /** Writes maps and sequences compactly, in brackets. Lists of numbers always are. */
  flow?: boolean;
  /** Writes whole numbers as reals, `20.0`, for programs that insist on `isReal()`. */
  real?: boolean;
}

/** Writes a value of a kind that it knows, and tells whether it did. */
export type Extension = (key: Key, value: object) => boolean;

const ACCEPTED =
  'a number, bigint, string, boolean, null, list, plain object, matrix or of a registered type';

export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export class ValueWriter {
  constructor(
    readonly writer: Writer,
    readonly style: ValueStyle = {},
    readonly extension?: Extension,
  ) {}

  write(key: Key, value: unknown): void {
    const { emitter } = this.writer;
    if (typeof value === 'number') {
      // OpenCV wraps integers past 32 bits around, but reads them well as reals.
      const isInteger = !this.style.real && Object.is(value, value | 0);
      emitter.number(key, value, isInteger ? AS_INTEGER : AS_DOUBLE);
    } else if (typeof value === 'string') {
      emitter.string(key, value);
    } else if (typeof value === 'boolean') {
      emitter.boolean(key, value);
    } else if (typeof value === 'bigint') {
      if (String(value < 0n ? -value : value).length > LONGEST_INTEGER) {
        throw this.#refusal(key, `of at most ${LONGEST_INTEGER} digits`, 'a longer integer');
      }
      emitter.bigint(key, value);
    } else if (value === null) {
      emitter.null(key);
    } else if (typeof value !== 'object') {
      throw this.#refusal(key, ACCEPTED, describe(value));
    } else if (!this.#registered(key, value) && !this.extension?.(key, value)) {
      this.#object(key, value);
    }
  }

  /** Writes the entries of a map. As in JSON, those that are undefined are left out. */
  writeEntries(record: Record<string, unknown>): void {
    for (const key of Object.keys(record))
      if (record[key] !== undefined) this.write(key, record[key]);
  }

  #registered(key: Key, value: object): boolean {
    const type = typeOfInstance(value);
    if (!type) return false;
    const fields = type.write(value);
    if (!isRecord(fields)) {
      throw argumentError(
        this.writer.fn,
        `what the type ${type.name} writes`,
        'a plain object',
        describe(fields),
      );
    }
    this.writer.begin(key, { isMap: true, flow: this.style.flow, tag: type.name });
    this.writeEntries(fields);
    this.writer.end();
    return true;
  }

  #object(key: Key, value: object): void {
    const { writer } = this;
    const { flow = false } = this.style;
    if (value instanceof Mat) {
      writeDense(writer, key, value);
    } else if (value instanceof SparseMat) {
      writeSparse(writer, key, value);
    } else if (Array.isArray(value)) {
      writer.begin(key, {
        isMap: false,
        flow: flow || value.every((item) => typeof item === 'number'),
      });
      for (const item of value) this.write(undefined, item);
      writer.end();
    } else if (isRecord(value)) {
      if (isFaultyMatrix(value)) {
        throw this.#refusal(
          key,
          'of rows × cols values, since its keys make it a matrix',
          describe(value),
        );
      }
      writer.begin(key, { isMap: true, flow });
      this.writeEntries(value);
      writer.end();
    } else if (ArrayBuffer.isView(value) && !(value instanceof DataView)) {
      this.#typedArray(key, value);
    } else if (typeof (value as { eval?: unknown }).eval === 'function') {
      writeDense(writer, key, asMat(value as { eval(): Mat }));
    } else {
      throw this.#refusal(key, ACCEPTED, `an instance of ${value.constructor?.name}`);
    }
  }

  #typedArray(key: Key, array: ArrayBufferView): void {
    const { writer } = this;
    const values = array as TypedArray;
    writer.begin(key, { isMap: false, flow: true });
    // A float is written as the double that it is, so that it comes back equal in a plain list.
    const name: string = values[Symbol.toStringTag];
    if (name.startsWith('Float')) writer.emitter.numbers(values, AS_DOUBLE);
    else if (/^(Big|Uint32)/.test(name) || this.style.real)
      for (const item of values) this.write(undefined, item);
    else writer.emitter.numbers(values, AS_INTEGER);
    writer.end();
  }

  #refusal(key: Key, accepted: string, got: string): Error {
    return argumentError(this.writer.fn, this.writer.pathOf(key), accepted, got);
  }
}
