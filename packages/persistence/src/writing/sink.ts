import type { TypedArray } from '@cv/core';
import { COMMA, LF, SPACE } from '../document/ascii.js';
import { encodeBase64 } from '../numbers/base64.js';
import {
  AS_INTEGER,
  NUMBER_ROOM,
  type NumberStyle,
  printInteger,
  printReal,
} from '../numbers/print.js';

/** Receives the text in order. A chunk ends between characters, and is valid only for the call. */
export type Drain = (chunk: Uint8Array) => void;

/** Flow style starts a new line for an item that would begin past this column. */
const lineWidth = (indent: number): number => Math.max(72, indent + 36);
const FIRST_BUFFER = 8 * 1024;
const FULL_BUFFER = 256 * 1024;
const SHORT_TEXT = 64;
const block = /* @__PURE__ */ new Float64Array(1024);
const encoder = /* @__PURE__ */ new TextEncoder();

/** Gathers text as UTF-8, and hands it on in chunks. */
export class Sink {
  #bytes = new Uint8Array(FIRST_BUFFER);
  #view = new DataView(this.#bytes.buffer);
  #at = 0;
  /** Where the current line starts; negative if that has been handed on. */
  #line = 0;

  constructor(
    readonly drain: Drain,
    /** How the format spells positive infinity. */
    readonly infinity: string,
  ) {}

  get column(): number {
    return this.#at - this.#line;
  }

  flush(): void {
    if (this.#at > 0) this.drain(this.#bytes.subarray(0, this.#at));
    this.#line -= this.#at;
    this.#at = 0;
  }

  /** Writes text that has no line break in it. */
  text(text: string): void {
    let done = 0;
    if (text.length <= SHORT_TEXT) {
      this.#reserve(SHORT_TEXT);
      for (; done < text.length && text.charCodeAt(done) < 0x80; done++) {
        this.#bytes[this.#at++] = text.charCodeAt(done);
      }
    }
    while (done < text.length) {
      this.#reserve(SHORT_TEXT);
      const { read, written } = encoder.encodeInto(
        text.slice(done),
        this.#bytes.subarray(this.#at),
      );
      done += read;
      this.#at += written;
    }
  }

  newLine(indent: number): void {
    this.#reserve(indent + 1);
    const bytes = this.#bytes;
    bytes[this.#at] = LF;
    this.#line = this.#at + 1;
    this.#at = this.#line + indent;
    for (let at = this.#line; at < this.#at; at++) bytes[at] = SPACE;
  }

  /** A space or, where the line is full, a new one. */
  spaceOrNewLine(indent: number): void {
    if (this.column > lineWidth(indent)) this.newLine(indent);
    else this.text(' ');
  }

  number(value: number, style: NumberStyle): void {
    this.#reserve(NUMBER_ROOM);
    this.#at =
      style === AS_INTEGER
        ? printInteger(this.#view, this.#at, value)
        : printReal(this.#view, this.#at, value, style, this.infinity);
  }

  /** Writes `values` from `start` on, each after a separator, in lines that are filled. */
  numbers(
    values: TypedArray,
    start: number,
    style: NumberStyle,
    commas: boolean,
    indent: number,
  ): void {
    // One kind of array keeps the loop below fast, whatever kinds have come before.
    for (let done = start; done < values.length; done += block.length) {
      const part = values.subarray(done, done + block.length);
      block.set(part);
      this.#fillLines(part.length, style, commas, indent);
    }
  }

  #fillLines(count: number, style: NumberStyle, commas: boolean, indent: number): void {
    const width = lineWidth(indent);
    for (let i = 0; i < count; ) {
      this.#reserve(width + NUMBER_ROOM + 2);
      const view = this.#view;
      const full = this.#line + width;
      let at = this.#at;
      for (; i < count && at < full; i++) {
        if (commas) view.setUint8(at++, COMMA);
        view.setUint8(at++, SPACE);
        at =
          style === AS_INTEGER
            ? printInteger(view, at, block[i] | 0)
            : printReal(view, at, block[i], style, this.infinity);
      }
      this.#at = at;
      if (i === count) return;
      if (commas) view.setUint8(this.#at++, COMMA);
      this.newLine(indent);
      this.number(block[i++], style);
    }
  }

  /** Writes `data` in base64: in indented lines or, without an `indent`, in one piece. */
  base64(data: Uint8Array, indent?: number): void {
    const step = indent === undefined ? 3072 : 48;
    for (let start = 0; start < data.length; start += step) {
      if (indent !== undefined) this.newLine(indent);
      this.#reserve(2 * step);
      const end = Math.min(start + step, data.length);
      this.#at = encodeBase64(data, start, end, this.#view, this.#at);
    }
  }

  #reserve(room: number): void {
    if (this.#at + room <= this.#bytes.length) return;
    this.flush();
    if (this.#bytes.length === FULL_BUFFER) return;
    this.#bytes = new Uint8Array(FULL_BUFFER);
    this.#view = new DataView(this.#bytes.buffer);
  }
}
