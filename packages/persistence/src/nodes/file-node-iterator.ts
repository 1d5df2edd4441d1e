import type { TypedArray } from '@cv/core';
import type { FileNode } from './file-node.js';
import { type ReadRawOptions, readRaw } from './read-raw.js';

/** Steps through the items of a {@link FileNode}, one node at a time or many numbers at once. */
export class FileNodeIterator implements IterableIterator<FileNode> {
  readonly #container: FileNode;
  readonly #size: number;
  #next = 0;

  constructor(container: FileNode) {
    this.#container = container;
    this.#size = container.size;
  }

  /** The items that are yet to come. */
  get remaining(): number {
    return this.#size - this.#next;
  }

  /** The next item. */
  next(): IteratorResult<FileNode, undefined> {
    if (this.remaining === 0) return { done: true, value: undefined };
    return { done: false, value: this.#container.at(this.#next++) };
  }

  /** Reads the next items as {@link FileNode.readRaw} does, and moves past them. */
  readRaw(format: string, options: ReadRawOptions = {}): TypedArray {
    const reader = this.remaining > 0 ? this.#container.numbersFrom(this.#next) : undefined;
    const values = readRaw('FileNodeIterator.readRaw', reader, this.remaining, format, options);
    this.#next += values.length;
    return values;
  }

  /** Itself, so that `for…of` takes up where it stands. */
  [Symbol.iterator](): this {
    return this;
  }
}
