import { CV_32F, CV_64F, type Depth, type TypedArray } from '@cv/core';
import { BYTES_OF_DEPTH, INTEGER_RANGES, saturate } from '@cv/core/internal';
import {
  BINARY,
  BOOLEAN,
  type Document,
  MAP,
  NULL,
  NUMBER,
  NUMBERS,
  SEQUENCE,
} from '../document/document.js';
import { uniformType } from '../numbers/element-format.js';
import { parseNumbers } from '../numbers/parse.js';

const BLOCK = 1024;
const block = /* @__PURE__ */ new Float64Array(BLOCK);
const single = /* @__PURE__ */ new Float64Array(1);

/** How many items a node has: none if it is null, and one if it is no collection. */
export function sizeOf(document: Document, node: number): number {
  const kind = document.kind(node);
  if (kind === NUMBERS) return document.payload(node);
  if (kind === BINARY) return document.blocks[document.payload(node)].count;
  if (kind !== SEQUENCE && kind !== MAP) return kind === NULL ? 0 : 1;
  let size = 0;
  const end = document.payload(node);
  for (let child = node + 1; child < end; child = document.next(child)) size++;
  return size;
}

/** The value of a node that must be a number. A boolean counts as 0 or 1. */
export function numberOf(document: Document, node: number): number {
  const kind = document.kind(node);
  if (kind === BOOLEAN) return document.payload(node);
  if (kind !== NUMBER) throw document.source.expected(document.start(node), 'a number');
  parseNumbers(document.source, document.start(node), single, 1);
  return single[0];
}

/** Reads the items of a node as numbers, in order, however the file holds them. */
export class NumberReader {
  /** Where the next item is: in the source, in a base64 block or on the tape. */
  #next: number;

  constructor(
    readonly document: Document,
    readonly node: number,
    position?: number,
  ) {
    const kind = document.kind(node);
    if (position !== undefined) this.#next = position;
    else if (kind === NUMBERS) this.#next = document.start(node);
    else if (kind === BINARY) this.#next = 0;
    else this.#next = kind === SEQUENCE || kind === MAP ? node + 1 : node;
  }

  /** The number of items, read or not. */
  get size(): number {
    return sizeOf(this.document, this.node);
  }

  /** The next `count` items, which must be there. */
  read(count: number): Float64Array {
    const values = new Float64Array(count);
    this.#fill(values, count);
    return values;
  }

  /** Fills `values`, whose depth is `depth`, with the next items, rounded and saturated. */
  readInto(values: TypedArray, depth: Depth): void {
    if (this.#copyBytes(values, depth)) return;
    for (let done = 0; done < values.length; done += BLOCK) {
      const count = Math.min(BLOCK, values.length - done);
      this.#fill(block, count);
      if (depth !== CV_32F && depth !== CV_64F) {
        const [min, max] = INTEGER_RANGES[depth];
        for (let i = 0; i < count; i++) {
          const value = block[i];
          if (value !== (value | 0) || value < min || value > max)
            block[i] = saturate(value, depth);
        }
      }
      values.set(count === BLOCK ? block : block.subarray(0, count), done);
    }
  }

  #copyBytes(values: TypedArray, depth: Depth): boolean {
    const { document, node } = this;
    if (document.kind(node) !== BINARY) return false;
    const { format, bytes } = document.blocks[document.payload(node)];
    const type = uniformType(format);
    if (type?.depth !== depth || type.bytes !== BYTES_OF_DEPTH[depth] || type.isLong) return false;
    const start = this.#next * type.bytes;
    const target = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    target.set(bytes.subarray(start, start + target.length));
    this.#next += values.length;
    return true;
  }

  #fill(values: Float64Array, count: number): void {
    const { document, node } = this;
    const kind = document.kind(node);
    if (kind === NUMBERS) {
      this.#next = parseNumbers(document.source, this.#next, values, count);
    } else if (kind === BINARY) {
      const binary = document.blocks[document.payload(node)];
      for (let i = 0; i < count; i++) values[i] = binary.value(this.#next++);
    } else {
      for (let i = 0; i < count; i++) {
        values[i] = numberOf(document, document.resolve(this.#next));
        this.#next = document.next(this.#next);
      }
    }
  }
}
