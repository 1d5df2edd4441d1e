import { CvError } from '@cv/core';
import { argumentError, describe, saturate } from '@cv/core/internal';
import { FileNode } from '../nodes/file-node.js';
import { readFormat, styleOf } from '../numbers/element-format.js';
import { writeFeature } from '../values/features.js';
import { type ValueStyle, ValueWriter } from '../values/write-value.js';
import type { Key, Opening } from '../writing/emitter.js';
import type { Drain } from '../writing/sink.js';
import { Writer, type WriterSettings } from '../writing/writer.js';
import type { Existing } from './append.js';

export const OPENING_TOKENS: ReadonlyMap<unknown, Opening> = new Map([
  ['{', { isMap: true }],
  ['{:', { isMap: true, flow: true }],
  ['[', { isMap: false }],
  ['[:', { isMap: false, flow: true }],
]);

/** What a FileStorage has been given to write, which stays in memory until it is released. */
export class Draft {
  /** The error of a write that failed, after which the draft is never saved. */
  failure: Error | undefined;
  readonly #chunks: Uint8Array[];
  readonly #writer: Writer;
  /** The keys of each open collection. */
  readonly #keys: Set<string>[];
  /** The key that `put` was given, whose value has not come yet. */
  #pendingKey: Key;

  constructor(
    settings: WriterSettings,
    readonly existing?: Existing,
  ) {
    this.#chunks = [...(existing?.before ?? [])];
    this.#keys = [new Set(existing?.keys)];
    const drain: Drain = (chunk) => this.#chunks.push(chunk.slice());
    this.#writer = new Writer('FileStorage', { ...settings, existing: existing?.document }, drain);
  }

  /** Whether a map or sequence has been started and not ended. */
  get isUnfinished(): boolean {
    return this.#keys.length > 1;
  }

  /** Runs one step of writing for the method `fn`. */
  attempt(fn: string, step: (draft: this) => void): void {
    if (this.failure) {
      const message = `${fn}: nothing is saved, because an earlier write failed (${this.failure.message})`;
      throw new CvError('BAD_STATE', message, { cause: this.failure });
    }
    this.#writer.fn = fn;
    try {
      step(this);
    } catch (error) {
      this.failure = error instanceof Error ? error : new Error(String(error));
      throw error;
    }
  }

  write(name: unknown, value: unknown, style: ValueStyle): void {
    const writer = this.#writer;
    const extension = (key: Key, object: object): boolean => {
      if (!(object instanceof FileNode)) return writeFeature(writer, key, object);
      object.writeTo(writer, key);
      return true;
    };
    new ValueWriter(writer, style, extension).write(this.#key(name), value);
  }

  writeRaw(format: unknown, values: ArrayLike<number>): void {
    const { fn, emitter } = this.#writer;
    const fields = readFormat(fn, format);
    if (emitter.frame.isMap)
      throw this.#stateError('numbers go into a sequence, so start one first');
    if (typeof values !== 'object' || values?.length % fields.length !== 0) {
      const accepted = `a flat list of numbers, ${fields.length} for each element`;
      throw argumentError(fn, 'values', accepted, describe(values));
    }
    for (let i = 0; i < values.length; i++) {
      if (typeof values[i] !== 'number')
        throw argumentError(fn, `values[${i}]`, 'a number', describe(values[i]));
      const { depth } = fields[i % fields.length];
      emitter.number(undefined, saturate(values[i], depth), styleOf(depth));
    }
  }

  comment(text: string, trailing: boolean): void {
    this.#writer.emitter.comment(text, trailing);
  }

  begin(name: unknown, opening: Opening): void {
    this.#writer.begin(this.#key(name), opening);
    this.#keys.push(new Set());
  }

  end(): void {
    this.#requireNoPendingKey();
    if (!this.isUnfinished) throw this.#stateError('no map or sequence has been started');
    this.#writer.end();
    this.#keys.pop();
  }

  /** Takes one operand of OpenCV's `<<`. */
  put(item: unknown): void {
    const { isMap } = this.#writer.emitter.frame;
    if (item === '}' || item === ']') {
      if (this.isUnfinished && isMap !== (item === '}')) {
        throw this.#stateError(`"${item}" cannot end a ${isMap ? 'map' : 'sequence'}`);
      }
      this.end();
    } else if (isMap && this.#pendingKey === undefined) {
      if (typeof item !== 'string' || OPENING_TOKENS.has(item)) {
        throw argumentError(this.#writer.fn, 'the next item', 'a key', describe(item));
      }
      this.#pendingKey = item;
    } else {
      const name = this.#pendingKey;
      const opening = OPENING_TOKENS.get(item);
      this.#pendingKey = undefined;
      if (opening) this.begin(name, opening);
      else
        this.write(
          name,
          typeof item === 'string' ? item.replace(/^\\(?=([{[]:?|[\]}])$)/, '') : item,
          {},
        );
    }
  }

  /** Ends whatever is open, and passes on the whole text. */
  finish(drain: Drain): void {
    this.#requireNoPendingKey();
    while (this.isUnfinished) this.end();
    this.#writer.emitter.finish();
    for (const chunk of this.#chunks) drain(chunk);
    if (this.existing) drain(this.existing.after);
  }

  #key(name: unknown): Key {
    const { fn, emitter } = this.#writer;
    this.#requireNoPendingKey();
    if (!emitter.frame.isMap) {
      if (name === '' || name === null || name === undefined) return undefined;
      throw argumentError(fn, 'name', 'empty inside a sequence', describe(name));
    }
    if (typeof name !== 'string')
      throw argumentError(fn, 'name', 'a string inside a map', describe(name));
    const keys = this.#keys[this.#keys.length - 1];
    // Readers keep the first of two equal keys, so the second value would be lost.
    if (keys.has(name))
      throw argumentError(fn, 'name', 'new to its map', `${describe(name)} again`);
    keys.add(name);
    return name;
  }

  #requireNoPendingKey(): void {
    if (this.#pendingKey === undefined) return;
    throw this.#stateError(`the key ${describe(this.#pendingKey)} still lacks its value`);
  }

  #stateError(reason: string): CvError {
    return new CvError('BAD_STATE', `${this.#writer.fn}: ${reason}`);
  }
}
