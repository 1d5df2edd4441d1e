/**
 * The one model that all three readers build: a tape of four integers for each node, in the order
 * of the file, with a collection's children right after it. Numbers stay in the source until they
 * are asked for, so a matrix is decoded straight into its own type and costs one node.
 */
import type { BinaryBlock } from '../numbers/binary-block.js';
import type { Source } from './source.js';

/** The kinds of node, and what the payload of each means. */
export const NULL = 0;
/** Payload: 0 or 1. */
export const BOOLEAN = 1;
export const NUMBER = 2;
/** Payload: the id of its text. */
export const STRING = 3;
/** A sequence of nothing but numbers, the first at its start. Payload: how many. */
export const NUMBERS = 4;
/** A sequence in base64. Payload: the index of its block. */
export const BINARY = 5;
/** Payload: the node after its last descendant. */
export const SEQUENCE = 6;
export const MAP = 7;
/** Payload: the node that it stands for, which is no alias. */
export const ALIAS = 8;

/** The syntax of a storage file. */
export type StorageFormat = 'xml' | 'yaml' | 'json';

/** The id of no text: the key of an item of a sequence, or the tag of a plain node. */
export const NO_TEXT = 0;
/** In place of a node that was not found. */
export const MISSING = -1;

/** Tags that say how to read a value, and name no type. */
export const READING_TAGS = ['map', 'seq', 'binary', 'str', 'bool'];

const KIND_BITS = 4;
const KIND_MASK = (1 << KIND_BITS) - 1;
const [HEAD, KEY, START, PAYLOAD, FIELDS] = [0, 1, 2, 3, 4];
const RECENT_TEXTS = 1024;
const LONGEST_SHARED_TEXT = 64;

export class Document {
  /** The top node of each stream. */
  readonly roots: number[] = [];
  readonly blocks: BinaryBlock[] = [];
  /** The nodes that aliases stand for. */
  readonly shared = new Set<number>();
  /** Keys, tags and strings, by id. */
  readonly texts: string[] = [''];
  nodeCount = 0;
  /** In XML and JSON, where the last stream's closing tag or brace stands. */
  appendAt = 0;
  /** In JSON, whether a comma precedes that brace. */
  endsInComma = false;
  #tape: Int32Array;
  /** By hash: the id, start and length of a text, so that a repeated key is decoded once. */
  readonly #recent = new Int32Array(3 * RECENT_TEXTS);

  constructor(
    readonly source: Source,
    readonly format: StorageFormat,
  ) {
    // Room for what most files need. Pages that stay untouched cost nothing.
    this.#tape = new Int32Array(FIELDS * Math.min(16 + (source.length >> 4), 2 ** 23));
  }

  add(kind: number, key: number, start: number, payload = 0): number {
    const at = this.nodeCount * FIELDS;
    if (at === this.#tape.length) this.#grow(start);
    const tape = this.#tape;
    tape[at + HEAD] = kind;
    tape[at + KEY] = key;
    tape[at + START] = start;
    tape[at + PAYLOAD] = payload;
    return this.nodeCount++;
  }

  /** Makes every node added since `node` a descendant of it. */
  close(node: number, kind: typeof SEQUENCE | typeof MAP): number {
    this.#tape[node * FIELDS + HEAD] = kind;
    this.#tape[node * FIELDS + PAYLOAD] = this.nodeCount;
    return node;
  }

  /** Forgets `node` and all after it. */
  truncate(node: number): void {
    this.nodeCount = node;
  }

  setTag(node: number, tag: number): void {
    this.#tape[node * FIELDS + HEAD] = this.kind(node) | (tag << KIND_BITS);
  }

  addText(text: string): number {
    return this.texts.push(text) - 1;
  }

  /** The id of a stretch of the source. */
  sourceText(start: number, end: number): number {
    const { bytes } = this.source;
    const length = end - start;
    if (length > LONGEST_SHARED_TEXT) return this.addText(this.source.text(start, end));
    let hash = length;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + bytes[at]) | 0;
    const slot = 3 * (hash & (RECENT_TEXTS - 1));
    const recent = this.#recent;
    if (recent[slot] !== NO_TEXT && recent[slot + 2] === length) {
      const earlier = recent[slot + 1];
      let same = 0;
      while (same < length && bytes[earlier + same] === bytes[start + same]) same++;
      if (same === length) return recent[slot];
    }
    recent[slot] = this.addText(this.source.text(start, end));
    recent[slot + 1] = start;
    recent[slot + 2] = length;
    return recent[slot];
  }

  /** Refuses a collection that starts at `at`, inside `depth` others, if that is too deep. */
  checkDepth(depth: number, at: number): void {
    const { maxDepth } = this.source.origin.settings;
    if (depth < maxDepth) return;
    const reason = `nested more than ${maxDepth} deep; the option maxDepth raises this limit`;
    throw this.source.error(at, reason, 'LIMIT_EXCEEDED');
  }

  kind(node: number): number {
    return this.#tape[node * FIELDS + HEAD] & KIND_MASK;
  }

  /** The type name, such as `opencv-matrix`; empty if there is none. */
  tag(node: number): string {
    return this.texts[this.#tape[node * FIELDS + HEAD] >>> KIND_BITS];
  }

  hasTag(node: number): boolean {
    return this.#tape[node * FIELDS + HEAD] > KIND_MASK;
  }

  keyId(node: number): number {
    return this.#tape[node * FIELDS + KEY];
  }

  key(node: number): string {
    return this.texts[this.keyId(node)];
  }

  /** Where the value starts in the source. */
  start(node: number): number {
    return this.#tape[node * FIELDS + START];
  }

  payload(node: number): number {
    return this.#tape[node * FIELDS + PAYLOAD];
  }

  /** The node after this one and its descendants: its next sibling, or its parent's end. */
  next(node: number): number {
    const kind = this.kind(node);
    return kind === SEQUENCE || kind === MAP ? this.payload(node) : node + 1;
  }

  resolve(node: number): number {
    return this.kind(node) === ALIAS ? this.payload(node) : node;
  }

  /** The children of a SEQUENCE or MAP, aliases unresolved. */
  children(node: number): number[] {
    const children: number[] = [];
    const end = this.payload(node);
    for (let child = node + 1; child < end; child = this.next(child)) children.push(child);
    return children;
  }

  /** The value of the first `key` in a MAP, or MISSING. */
  find(map: number, key: string): number {
    const end = this.payload(map);
    for (let child = map + 1; child < end; child = this.next(child)) {
      if (this.key(child) === key) return this.resolve(child);
    }
    return MISSING;
  }

  #grow(at: number): void {
    try {
      const tape = new Int32Array(2 * this.#tape.length);
      tape.set(this.#tape);
      this.#tape = tape;
    } catch {
      throw this.source.error(at, 'there is no memory for so many nodes', 'OUT_OF_MEMORY');
    }
  }
}
