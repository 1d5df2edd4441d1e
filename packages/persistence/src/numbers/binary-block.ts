/** OpenCV's base64 sequences: a format padded to 24 bytes, then packed little-endian values. */
import type { Depth } from '@cv/core';
import { BINARY, type Document, SEQUENCE } from '../document/document.js';
import { decodeBase64 } from './base64.js';
import { type ElementFormat, parseFormat } from './element-format.js';

export const HEADER_BYTES = 24;

export class BinaryBlock {
  /** How many values it holds, counting each field; not whole if the last element is cut short. */
  readonly count: number;
  readonly #view: DataView;
  readonly #offsets = [0];

  constructor(
    readonly format: ElementFormat,
    readonly bytes: Uint8Array,
  ) {
    for (const [i, field] of format.entries()) this.#offsets.push(this.#offsets[i] + field.bytes);
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.count = (bytes.length / this.elementBytes) * format.length;
  }

  get elementBytes(): number {
    return this.#offsets[this.format.length];
  }

  depthAt(index: number): Depth {
    return this.format[index % this.format.length].depth;
  }

  value(index: number): number {
    const field = index % this.format.length;
    const element = (index - field) / this.format.length;
    return this.format[field].read(this.#view, element * this.elementBytes + this.#offsets[field]);
  }
}

/** Adds the base64 text from `start` to `end` as a sequence. */
export function addBinary(document: Document, key: number, start: number, end: number): number {
  const { source } = document;
  const bytes = decodeBase64(source, start, end);
  const header = String.fromCharCode(...bytes.subarray(0, HEADER_BYTES));
  const format = header.length === HEADER_BYTES && parseFormat(header.replace(/[ \0]+$/, ''));
  if (!format) throw source.error(start, 'this base64 block does not start with its format');
  if (bytes.length === HEADER_BYTES)
    return document.close(document.add(SEQUENCE, key, start), SEQUENCE);
  const block = new BinaryBlock(format, bytes.subarray(HEADER_BYTES));
  if (block.bytes.length % block.elementBytes !== 0) {
    throw source.error(start, 'this base64 block ends in the middle of an element');
  }
  return document.add(BINARY, key, start, document.blocks.push(block) - 1);
}
