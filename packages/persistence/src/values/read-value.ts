/** Turns nodes into plain values. */
import {
  BINARY,
  BOOLEAN,
  type Document,
  MAP,
  NUMBER,
  NUMBERS,
  SEQUENCE,
  STRING,
} from '../document/document.js';
import { numberAt, numberStarts, parseNumbers } from '../numbers/parse.js';
import { isDense, readDense } from './dense.js';
import { sizeOf } from './number-reader.js';
import { readSparse, SPARSE_TAG } from './sparse.js';

/** The most items in a plain list. Twice as many would end the process. */
const LONGEST_LIST = 2 ** 26;
const block = /* @__PURE__ */ new Float64Array(1024);

/** Adds a key unless it is there, as OpenCV keeps the first. `__proto__` is a key like any other. */
export function addEntry(record: Record<string, unknown>, key: string, value: unknown): void {
  if (!(key in record)) {
    record[key] = value;
  } else if (!Object.hasOwn(record, key)) {
    Object.defineProperty(record, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  }
}

/** Gives the instance that a tagged node stands for, or undefined if its type is unknown. */
export type Reviver = (node: number) => unknown;

export class ValueReader {
  /** The values of nodes that have aliases, which all give the same object. */
  readonly #shared = new Map<number, unknown>();

  constructor(
    readonly document: Document,
    readonly revive: Reviver,
  ) {}

  read(node: number): unknown {
    const { document } = this;
    if (document.shared.size === 0) return this.#convert(node);
    const target = document.resolve(node);
    if (!document.shared.has(target)) return this.#convert(target);
    if (!this.#shared.has(target)) this.#shared.set(target, this.#convert(target));
    return this.#shared.get(target);
  }

  /** Adds the entries of a map to `record`. */
  readEntries(map: number, record: Record<string, unknown>): Record<string, unknown> {
    const { document } = this;
    const end = document.payload(map);
    for (let child = map + 1; child < end; child = document.next(child)) {
      addEntry(record, document.key(child), this.read(child));
    }
    return record;
  }

  #convert(node: number): unknown {
    const { document } = this;
    if (document.kind(node) !== MAP && !document.hasTag(node)) return this.readPlain(node);
    if (isDense(document, node)) return readDense(document, node);
    const tag = document.tag(node);
    if (tag === '') return this.readPlain(node);
    return tag === SPARSE_TAG
      ? readSparse(document, node)
      : (this.revive(node) ?? this.readPlain(node));
  }

  /** Reads a node as if it had no type name. */
  readPlain(node: number): unknown {
    const { document } = this;
    switch (document.kind(node)) {
      case NUMBER:
        return numberAt(document.source, document.start(node));
      case STRING:
        return document.texts[document.payload(node)];
      case BOOLEAN:
        return document.payload(node) === 1;
      case MAP:
        return this.readEntries(node, {});
      case SEQUENCE:
        return this.#sequence(node);
      case NUMBERS:
        return this.#numbers(node);
      case BINARY: {
        const binary = document.blocks[document.payload(node)];
        return Array.from(this.#list(node), (_, i) => binary.value(i));
      }
      default:
        return null;
    }
  }

  /** An empty list of a node's size. */
  #list(node: number): unknown[] {
    const { document } = this;
    const size = sizeOf(document, node);
    if (size <= LONGEST_LIST) return new Array(size);
    const reason = `a plain list may have ${LONGEST_LIST} items; FileNode.readRaw reads longer ones`;
    throw document.source.error(document.start(node), reason, 'LIMIT_EXCEEDED');
  }

  #sequence(node: number): unknown[] {
    const list = this.#list(node);
    for (let i = 0, child = node + 1; i < list.length; i++, child = this.document.next(child)) {
      list[i] = this.read(child);
    }
    return list;
  }

  #numbers(node: number): unknown[] {
    const { source } = this.document;
    const list = this.#list(node);
    let at = this.document.start(node);
    for (let done = 0; done < list.length; done += block.length) {
      const count = Math.min(block.length, list.length - done);
      const start = at;
      let starts: Int32Array | undefined;
      at = parseNumbers(source, start, block, count);
      for (let i = 0; i < count; i++) {
        if (Math.abs(block[i]) > Number.MAX_SAFE_INTEGER) {
          starts ??= numberStarts(source, start, count);
          list[done + i] = numberAt(source, starts[i]);
        } else {
          list[done + i] = block[i];
        }
      }
    }
    return list;
  }
}
