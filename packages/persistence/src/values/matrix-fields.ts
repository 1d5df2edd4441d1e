import { CV_64F, CV_CN_MAX } from '@cv/core';
import { makeType } from '@cv/core/internal';
import { type Document, MAP, MISSING, STRING } from '../document/document.js';
import { parseFormat, uniformType } from '../numbers/element-format.js';
import { NumberReader, numberOf } from './number-reader.js';

const MOST_DIMENSIONS = 32;

/** The checked fields of a map that describes a dense or sparse matrix. */
export class MatrixFields {
  constructor(
    readonly document: Document,
    readonly map: number,
  ) {
    if (document.kind(map) !== MAP) throw document.source.expected(document.start(map), 'a matrix');
  }

  has(key: string): boolean {
    return this.document.find(this.map, key) !== MISSING;
  }

  error(key: string, reason: string): Error {
    const { document, map } = this;
    return document.source.error(document.start(this.has(key) ? this.#node(key) : map), reason);
  }

  /** The text of a field; empty if it is absent or no string. */
  text(key: string): string {
    const { document } = this;
    const node = document.find(this.map, key);
    return node !== MISSING && document.kind(node) === STRING
      ? document.texts[document.payload(node)]
      : '';
  }

  length(key: string): number {
    return this.#checkLength(key, numberOf(this.document, this.#node(key)));
  }

  sizes(): number[] {
    const sizes = this.numbers('sizes');
    if (sizes.size > MOST_DIMENSIONS) {
      throw this.error('sizes', `a matrix has at most ${MOST_DIMENSIONS} dimensions`);
    }
    return Array.from(sizes.read(sizes.size), (size) => this.#checkLength('sizes', size));
  }

  /** The type that `dt` names. ROS leaves that out, and means doubles. */
  type(): number {
    if (!this.has('dt') && !this.document.tag(this.map)) return CV_64F;
    const format = parseFormat(this.text('dt'));
    const field = format && uniformType(format);
    if (field && format.length <= CV_CN_MAX) return makeType(field.depth, format.length);
    const types = 'one of u, c, w, s, i, f, d and h, after the number of channels';
    throw this.document.source.expected(this.document.start(this.#node('dt')), types);
  }

  numbers(key: string): NumberReader {
    return new NumberReader(this.document, this.#node(key));
  }

  #node(key: string): number {
    const node = this.document.find(this.map, key);
    if (node === MISSING) throw this.error(key, `this matrix has no ${key}`);
    return node;
  }

  #checkLength(key: string, length: number): number {
    if (length >= 0 && length === (length | 0)) return length | 0;
    throw this.error(key, `${key} must be a whole number from 0 to 2147483647, found ${length}`);
  }
}
