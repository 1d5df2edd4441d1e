import {
  CV_32F,
  type DMatch,
  type Flag,
  type KeyPoint,
  Mat,
  type SparseElement,
  SparseMat,
  type TypedArray,
} from '@cv/core';
import { argumentError, checkInteger, describe, roundHalfEven } from '@cv/core/internal';
import { isLetter } from '../document/ascii.js';
import {
  BINARY,
  BOOLEAN,
  type Document,
  MAP,
  MISSING,
  NULL,
  NUMBER,
  NUMBERS,
  SEQUENCE,
  STRING,
} from '../document/document.js';
import { TYPE_KEY } from '../json/conventions.js';
import { isIntegerAt, numberAt, tokenEnd } from '../numbers/parse.js';
import { copyNode, copyNumber } from '../values/copy-node.js';
import { readDense } from '../values/dense.js';
import { KEYPOINT, MATCH, readFeatures } from '../values/features.js';
import { NumberReader } from '../values/number-reader.js';
import { ValueReader } from '../values/read-value.js';
import { typeNamed } from '../values/register-type.js';
import { readSparse, SPARSE_TAG } from '../values/sparse.js';
import type { StorageValue } from '../values/types.js';
import type { Key } from '../writing/emitter.js';
import type { Writer } from '../writing/writer.js';
import type { ChildIndex } from './child-index.js';
import { FileNodeIterator } from './file-node-iterator.js';
import { type ReadRawOptions, readRaw } from './read-raw.js';

/** What a node holds: `FileNode.INT` and its kin. */
export type FileNodeType = Flag<'FileNodeType'>;

/** The position of a node that is on the tape itself, and not one number of a packed sequence. */
const WHOLE = -1;

/** Reads plain values, and instances of registered types. */
export function valueReader(index: ChildIndex): ValueReader {
  const { document } = index;
  return new ValueReader(document, (node) =>
    typeNamed(document.tag(node))?.read(new FileNode(index, node)),
  );
}

/**
 * One value of a storage file. A key or item that is not there gives an empty node, so lookups can be
 * chained. A typed read gives its `fallback` for an empty or null node, and throws `BAD_FILE`, with
 * the line and column, for a value of another type. Nodes outlive the release of their storage.
 */
export class FileNode implements Iterable<FileNode> {
  /** Empty, or null. */
  static readonly NONE: FileNodeType = 0;
  /** An integer or a boolean. */
  static readonly INT: FileNodeType = 1;
  /** A floating-point number. */
  static readonly REAL: FileNodeType = 2;
  /** The same as {@link REAL}. */
  static readonly FLOAT: FileNodeType = 2;
  /** Text. */
  static readonly STRING: FileNodeType = 3;
  /** The same as {@link STRING}. */
  static readonly STR: FileNodeType = 3;
  /** A sequence. */
  static readonly SEQ: FileNodeType = 4;
  /** A map. */
  static readonly MAP: FileNodeType = 5;
  /** Added to SEQ or MAP in `startWriteStruct`: writes it compactly, in brackets. */
  static readonly FLOW: FileNodeType = 8;

  // An empty node has no index, and every method checks the kind before it uses one.
  readonly #index: ChildIndex;
  readonly #node: number;
  readonly #position: number;
  readonly #name: Key;
  readonly #kind: number;

  /** An empty node. */
  constructor();
  /** @internal */
  constructor(index: ChildIndex, node: number, name?: Key, position?: number);
  constructor(index?: ChildIndex, node = MISSING, name?: Key, position = WHOLE) {
    this.#index = index as ChildIndex;
    this.#node = node;
    this.#position = position;
    this.#name = name;
    if (!index || node === MISSING) this.#kind = NULL;
    else this.#kind = position === WHOLE ? index.document.kind(node) : NUMBER;
  }

  /** Its key; empty for an item of a sequence. */
  get name(): string {
    return this.#name ?? '';
  }

  /** `FileNode.NONE`, `INT`, `REAL`, `STRING`, `SEQ` or `MAP`. */
  get type(): FileNodeType {
    if (this.isNone()) return FileNode.NONE;
    if (this.isMap()) return FileNode.MAP;
    if (this.isSeq()) return FileNode.SEQ;
    if (this.isString()) return FileNode.STRING;
    return this.isInt() ? FileNode.INT : FileNode.REAL;
  }

  /** Its tag or `type_id`, such as `opencv-matrix`; empty if it has none. */
  get typeName(): string {
    return this.empty() || this.#position !== WHOLE ? '' : this.#document.tag(this.#node);
  }

  /** The items of a sequence or map; 0 for an empty or null node, and 1 for any other. */
  get size(): number {
    if (this.#isCollection) return this.#index.size(this.#node);
    return this.isNone() ? 0 : 1;
  }

  /** Whether the file has no such node. */
  empty(): boolean {
    return this.#node === MISSING;
  }

  /** Whether it is empty or null. */
  isNone(): boolean {
    return this.#kind === NULL;
  }

  /** Whether it is a sequence. */
  isSeq(): boolean {
    return this.#kind === SEQUENCE || this.#kind === NUMBERS || this.#kind === BINARY;
  }

  /** Whether it is a map, as a matrix is too. */
  isMap(): boolean {
    return this.#kind === MAP;
  }

  /** Whether it is written as an integer, or is a boolean. */
  isInt(): boolean {
    if (this.#kind !== NUMBER) return this.#kind === BOOLEAN;
    const block = this.#block;
    return block
      ? block.depthAt(this.#position) < CV_32F
      : isIntegerAt(this.#document.source, this.#start);
  }

  /** Whether it is a number that is not written as an integer. */
  isReal(): boolean {
    return this.#kind === NUMBER && !this.isInt();
  }

  /** Whether it is text. */
  isString(): boolean {
    return this.#kind === STRING;
  }

  /** Whether it has a key, as the values of a map do. */
  isNamed(): boolean {
    return this.#name !== undefined;
  }

  /** The keys of a map, in the file's order; none for any other node. */
  keys(): string[] {
    if (!this.isMap()) return [];
    return this.#document.children(this.#node).map((child) => this.#document.key(child));
  }

  /** The value of a key. Where a map repeats one, the first counts. */
  get(key: string): FileNode {
    if (typeof key !== 'string') {
      throw argumentError('FileNode.get', 'key', 'a string (at() takes an index)', describe(key));
    }
    const child = this.isMap() ? this.#index.find(this.#node, key) : MISSING;
    return child === MISSING ? new FileNode() : new FileNode(this.#index, child, key);
  }

  /** An item of a sequence or map. A lone value is its own item 0, since XML writes both alike. */
  at(index: number): FileNode {
    if (checkInteger('FileNode.at', 'index', index, 0) >= this.size) return new FileNode();
    if (!this.#isCollection) return this;
    const position = this.#index.position(this.#node, index);
    if (this.#kind === NUMBERS || this.#kind === BINARY) {
      return new FileNode(this.#index, this.#node, undefined, position);
    }
    const name = this.isMap() ? this.#document.key(position) : undefined;
    return new FileNode(this.#index, this.#document.resolve(position), name);
  }

  /** Its items, as {@link at} gives them. */
  [Symbol.iterator](): FileNodeIterator {
    return new FileNodeIterator(this);
  }

  /** A number. A boolean gives 0 or 1, and an integer past 2^53 the nearest double. */
  real(fallback = 0): number {
    return this.isNone() ? fallback : Number(this.#number());
  }

  /** A number, rounded half to even. */
  int(fallback = 0): number {
    return this.isNone() ? fallback : roundHalfEven(this.real());
  }

  /** A boolean, or whether a number is other than zero. */
  boolean(fallback = false): boolean {
    return this.isNone() ? fallback : Number(this.#number('a boolean')) !== 0;
  }

  /** Text. A number or boolean gives what the file says, so `007` keeps its zeros. */
  string(fallback = ''): string {
    if (this.isNone()) return fallback;
    const { source, texts } = this.#document;
    if (this.isString()) return texts[this.#document.payload(this.#node)];
    const number = this.#number('a string');
    const start = this.#start;
    const isSpelled = this.#kind === NUMBER ? !this.#block : isLetter(source.bytes[start]);
    return isSpelled ? source.text(start, tokenEnd(source.bytes, start)) : String(number);
  }

  /** A dense matrix, newly allocated. A sparse one is made dense. */
  mat(fallback: Mat = new Mat()): Mat {
    if (this.isNone()) return fallback;
    if (this.typeName === SPARSE_TAG) return this.sparseMat().toMat();
    return readDense(this.#document, this.#node);
  }

  /** A sparse matrix. A dense one is made sparse. */
  sparseMat<T extends SparseElement = number>(fallback = new SparseMat<T>()): SparseMat<T> {
    if (this.isNone()) return fallback;
    if (this.typeName !== SPARSE_TAG) return SparseMat.from<T>(this.mat());
    return readSparse(this.#document, this.#node) as SparseMat<T>;
  }

  /** Keypoints, from a list of lists, a flat list of seven numbers each, or a list of maps. */
  keypoints(fallback: KeyPoint[] = []): KeyPoint[] {
    return this.isNone() ? fallback : readFeatures(this.#document, this.#collection(), KEYPOINT);
  }

  /** Matches, from a list of lists, a flat list of four numbers each, or a list of maps. */
  matches(fallback: DMatch[] = []): DMatch[] {
    return this.isNone() ? fallback : readFeatures(this.#document, this.#collection(), MATCH);
  }

  /**
   * The numbers of a sequence, rounded and saturated to the fields of a `format` such as `"f"` or
   * `"2if"`, in one flat array: of the fields' type if they share one, and else of doubles.
   */
  readRaw(format: string, options: ReadRawOptions = {}): TypedArray {
    const { size } = this;
    return readRaw(
      'FileNode.readRaw',
      size > 0 ? this.numbersFrom(0) : undefined,
      size,
      format,
      options,
    );
  }

  /** The instance of a registered type, or the matrix, that its type name says; null if it is none. */
  readObj<T = unknown>(): T | null {
    if (this.isNone()) return null;
    const type = typeNamed(this.typeName);
    if (type) return type.read(this) as T;
    const value = this.value();
    if (value instanceof Mat || value instanceof SparseMat) return value as T;
    const reason = this.typeName
      ? `the type ${this.typeName} is not registered`
      : 'this has no type name';
    throw this.#document.source.error(this.#start, reason);
  }

  /**
   * What `readStorage` gives for this node; null if it is empty. For a registered type, it is the
   * fields, and {@link readObj} is the instance.
   */
  value<T = StorageValue>(): T {
    if (this.isNone()) return null as T;
    if (this.#kind === NUMBER) return this.#number() as T;
    const reader = valueReader(this.#index);
    if (!typeNamed(this.typeName)) return reader.read(this.#node) as T;
    if (!this.isMap()) return reader.readPlain(this.#node) as T;
    const { [TYPE_KEY]: _, ...fields } = reader.readEntries(this.#node, {});
    return fields as T;
  }

  /** @internal A reader of its items from `item` on, which must be there. */
  numbersFrom(item: number): NumberReader {
    if (this.#position !== WHOLE)
      return new NumberReader(this.#document, this.#node, this.#position);
    const position = item > 0 ? this.#index.position(this.#node, item) : undefined;
    return new NumberReader(this.#document, this.#node, position);
  }

  /** @internal */
  writeTo(writer: Writer, key: Key): void {
    if (this.isNone()) writer.emitter.null(key);
    else if (this.#kind === NUMBER) copyNumber(writer, key, this.#number(), this.isInt());
    else copyNode(writer, key, this.#document, this.#node);
  }

  get #document(): Document {
    return this.#index.document;
  }

  get #isCollection(): boolean {
    return this.isMap() || this.isSeq();
  }

  /** The base64 block that this number is in, if it is in one. */
  get #block() {
    const document = this.#document;
    const isInBlock = this.#position !== WHOLE && document.kind(this.#node) === BINARY;
    return isInBlock ? document.blocks[document.payload(this.#node)] : undefined;
  }

  get #start(): number {
    return this.#position === WHOLE || this.#block
      ? this.#document.start(this.#node)
      : this.#position;
  }

  #number(wanted = 'a number'): number | bigint {
    const document = this.#document;
    if (this.#kind === BOOLEAN) return document.payload(this.#node);
    if (this.#kind !== NUMBER) throw document.source.expected(this.#start, wanted);
    return this.#block?.value(this.#position) ?? numberAt(document.source, this.#start);
  }

  #collection(): number {
    if (this.#isCollection) return this.#node;
    throw this.#document.source.expected(this.#start, 'a sequence');
  }
}
