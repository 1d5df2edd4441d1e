import { CvError, type CvErrorCode } from '@cv/core';
import { describe } from '@cv/core/internal';
import { CR, END, endsLine, LF } from './ascii.js';
import { decodeText, PADDING } from './encoding.js';
import type { Origin } from './settings.js';

/** Just under the longest string that V8 can hold. */
const LONGEST_TEXT = 500_000_000;
const LONGEST_EXCERPT = 20;

/** The text of a file as padded UTF-8, and errors that point into it. */
export class Source {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Bytes of text, without the padding. */
  readonly length: number;

  constructor(
    readonly origin: Origin,
    padded: Uint8Array,
  ) {
    const hasMark = padded[0] === 0xef && padded[1] === 0xbb && padded[2] === 0xbf;
    const start = padded.byteOffset + (hasMark ? 3 : 0);
    const length = padded.length - (hasMark ? 3 : 0);
    this.bytes = new Uint8Array(padded.buffer, start, length);
    this.view = new DataView(padded.buffer, start, length);
    this.length = length - PADDING;
  }

  text(start: number, end: number): string {
    if (end - start > LONGEST_TEXT) {
      throw this.error(start, 'this text is too long for a string', 'LIMIT_EXCEEDED');
    }
    const text = decodeText(this.bytes, start, end);
    if (text !== undefined) return text;
    throw this.error(
      start,
      'this text is not UTF-8; save it as that, or name its code page with the option encoding',
    );
  }

  /** Whether the ASCII `word` stands at `at`. */
  has(at: number, word: string): boolean {
    for (let i = 0; i < word.length; i++) {
      if (this.bytes[at + i] !== word.charCodeAt(i)) return false;
    }
    return true;
  }

  /** Where the ASCII `word` next stands; `what` names the thing at `start` that it closes. */
  find(start: number, from: number, word: string, what: string): number {
    const { bytes } = this;
    const first = word.charCodeAt(0);
    for (let at = from; bytes[at] !== END; at++) {
      if (bytes[at] === first && this.has(at, word)) return at;
    }
    throw this.error(start, `this ${what} is never closed`);
  }

  /** `readStorage: camera.yml:3:7: reason`, with lines and columns counted from 1. */
  error(at: number, reason: string, code: CvErrorCode = 'BAD_FILE'): CvError {
    const { bytes, origin } = this;
    let line = 1;
    let column = 1;
    for (let i = 0; i < at; i++) {
      if (bytes[i] === LF || (bytes[i] === CR && bytes[i + 1] !== LF)) {
        line++;
        column = 1;
      } else if ((bytes[i] & 0xc0) !== 0x80) {
        column++;
      }
    }
    return new CvError(code, `${origin.fn}: ${origin.name}:${line}:${column}: ${reason}`);
  }

  expected(at: number, what: string): CvError {
    return this.error(at, `expected ${what}, found ${this.#describeAt(at)}`);
  }

  #describeAt(at: number): string {
    if (at >= this.length) return 'the end of the file';
    if (this.bytes[at] === END) return 'a zero byte, which text does not hold';
    let end = at;
    while (end < at + LONGEST_EXCERPT && !endsLine(this.bytes[end])) end++;
    while (end > at + 1 && (this.bytes[end] & 0xc0) === 0x80) end--;
    return end === at
      ? 'the end of the line'
      : describe(new TextDecoder().decode(this.bytes.subarray(at, end)));
  }
}
