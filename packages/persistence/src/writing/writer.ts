import { CvError } from '@cv/core';
import { describe } from '@cv/core/internal';
import { type Document, READING_TAGS, type StorageFormat } from '../document/document.js';
import { JsonEmitter } from '../json/emitter.js';
import { XmlEmitter } from '../xml/emitter.js';
import { YamlEmitter } from '../yaml/emitter.js';
import type { Emitter, Key, Opening } from './emitter.js';
import type { Drain } from './sink.js';

const EMITTERS = { xml: XmlEmitter, yaml: YamlEmitter, json: JsonEmitter };

/** The type names that every format can hold, less those that say how to read a value. */
export const isTypeName = (name: unknown): name is string =>
  typeof name === 'string' && /^[a-z_][\w./:+-]*$/i.test(name) && !READING_TAGS.includes(name);

export interface WriterSettings {
  readonly format: StorageFormat;
  /** Whether matrices are written in base64. */
  readonly base64: boolean;
  readonly maxDepth: number;
  /** The document that is being appended to. */
  readonly existing?: Document;
}

/** An emitter, and what values need in order to be written to it and refused by it. */
export class Writer {
  readonly emitter: Emitter;
  /** The function that errors name. */
  fn: string;
  /** The key or index of each open collection. */
  readonly #path: string[] = [];

  constructor(
    fn: string,
    readonly settings: WriterSettings,
    drain: Drain,
  ) {
    this.fn = fn;
    this.emitter = new EMITTERS[settings.format](drain, settings.existing);
  }

  begin(key: Key, opening: Opening): void {
    const { maxDepth } = this.settings;
    if (this.emitter.depth >= maxDepth) {
      const where = describe(this.pathOf(key));
      const reason = `is nested more than ${maxDepth} deep, or contains itself`;
      throw new CvError('LIMIT_EXCEEDED', `${this.fn}: ${where} ${reason}`);
    }
    this.#path.push(this.#step(key));
    this.emitter.begin(key, opening);
  }

  end(): void {
    this.emitter.end();
    this.#path.pop();
  }

  /** Where the next value goes, as in `cameras[1].name`. */
  pathOf(key: Key): string {
    return (this.#path.join('') + this.#step(key)).slice(1);
  }

  #step(key: Key): string {
    return key === undefined ? `[${this.emitter.frame.count}]` : `.${key}`;
  }
}
