import type { TypedArray } from '@cv/core';
import type { NumberStyle } from '../numbers/print.js';
import type { Sink } from './sink.js';

/** The key of a value in a map; undefined for an item of a sequence. */
export type Key = string | undefined;

/** How to start a map or a sequence. */
export interface Opening {
  readonly isMap: boolean;
  /** Whether it is written compactly, on as few lines as it needs. */
  readonly flow?: boolean;
  /** Its type name, if it has one. */
  readonly tag?: string;
}

/** A map or sequence that is being written. */
export interface Frame {
  readonly key: Key;
  readonly isMap: boolean;
  readonly tag: string;
  flow: boolean;
  /** The column of its items. */
  readonly indent: number;
  /** The items written so far. */
  count: number;
}

interface Comment {
  readonly line: string;
  readonly trailing: boolean;
}

/** What the three writers share: the open collections, and comments that wait for their place. */
export abstract class Emitter {
  protected readonly frames: Frame[];
  #comments: Comment[] = [];

  constructor(
    protected readonly sink: Sink,
    rootIndent: number,
    private readonly indentStep: number,
  ) {
    this.frames = [
      { key: undefined, isMap: true, tag: '', flow: false, indent: rootIndent, count: 0 },
    ];
  }

  get frame(): Frame {
    return this.frames[this.frames.length - 1];
  }

  /** The open collections, the top-level map included. */
  get depth(): number {
    return this.frames.length;
  }

  /** Whether a base64 block can stand here. */
  get takesBinary(): boolean {
    return true;
  }

  begin(key: Key, { isMap, flow = false, tag = '' }: Opening): void {
    const parent = this.frame;
    this.startCollection(key, isMap, tag);
    const indent = parent.indent + this.indentStep;
    this.frames.push({ key, isMap, tag, flow: flow || parent.flow, indent, count: 0 });
  }

  end(): void {
    this.endCollection(this.frame);
    this.frames.pop();
  }

  /** Ends the top-level map, and hands on what is left of the text. */
  finish(): void {
    this.end();
    this.sink.newLine(0);
    this.sink.flush();
  }

  /** Adds `values` to the open sequence. */
  numbers(values: TypedArray, style: NumberStyle): void {
    const { frame } = this;
    // The first two settle how the sequence opens, and bring out waiting comments.
    const single = frame.flow ? Math.min(2, values.length) : values.length;
    for (let i = 0; i < single; i++) this.number(undefined, values[i], style);
    this.sink.numbers(values, single, style, this.hasCommas, frame.indent);
    frame.count += values.length - single;
  }

  /** A comment of any number of lines; a `trailing` one starts at the end of the current line. */
  comment(text: string, trailing: boolean): void {
    for (const [i, line] of text.split(/\r\n|[\n\r\x85\u2028\u2029]/).entries()) {
      this.#comments.push({ line: line.replace(/\p{Cc}/gu, ' '), trailing: trailing && i === 0 });
    }
  }

  protected get hasComments(): boolean {
    return this.#comments.length > 0;
  }

  /** Writes the waiting comments, and tells whether there were any. */
  protected writeComments(indent: number): boolean {
    if (!this.hasComments) return false;
    for (const { line, trailing } of this.#comments) {
      if (trailing && this.sink.column > 3) this.sink.text(' ');
      else this.sink.newLine(indent);
      this.sink.text(this.commentText(line));
    }
    this.#comments = [];
    return true;
  }

  abstract number(key: Key, value: number, style: NumberStyle): void;
  abstract bigint(key: Key, value: bigint): void;
  abstract string(key: Key, value: string): void;
  abstract boolean(key: Key, value: boolean): void;
  abstract null(key: Key): void;
  /** Writes a header and packed values as one base64 block. */
  abstract binary(key: Key, block: Uint8Array): void;

  protected abstract readonly hasCommas: boolean;
  protected abstract startCollection(key: Key, isMap: boolean, tag: string): void;
  protected abstract endCollection(frame: Frame): void;
  protected abstract commentText(line: string): string;
}
