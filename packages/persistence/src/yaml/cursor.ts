import {
  afterBreak,
  DOT,
  END,
  endsLine,
  HASH,
  isBreak,
  isSpace,
  lineEnd,
  MINUS,
  SPACE,
  TAB,
} from '../document/ascii.js';
import type { Source } from '../document/source.js';

const TAB_STOP = 8;

/** Text that is pasted from a web page has these in place of spaces. Each takes two bytes. */
export const isNoBreakSpace = (bytes: Uint8Array, at: number): boolean =>
  bytes[at] === 0xc2 && bytes[at + 1] === 0xa0;

export const endsWord = (byte: number): boolean => isSpace(byte) || byte === END;

/** A position in YAML, which knows the indentation of its line. */
export class Cursor {
  readonly bytes: Uint8Array;
  at = 0;
  /** Whether any line so far is indented with a tab. */
  #hasMetTabs = false;
  /** The first character of the last line whose start was skipped over, and its column. */
  #content = 0;
  #indent = 0;

  constructor(readonly source: Source) {
    this.bytes = source.bytes;
    this.#enterLine(0);
  }

  get byte(): number {
    return this.bytes[this.at];
  }

  /** Whether only indentation precedes it. */
  get startsLine(): boolean {
    return this.at === this.#content;
  }

  get column(): number {
    return this.#indent + this.at - this.#content;
  }

  /** Whether `indicator` stands here as a word of its own. */
  sees(indicator: number): boolean {
    const { bytes, at } = this;
    return bytes[at] === indicator && (endsWord(bytes[at + 1]) || isNoBreakSpace(bytes, at + 1));
  }

  /** Whether the file ends here, or `---` or `...` starts the line. */
  get endsStream(): boolean {
    const { byte, at } = this;
    if (byte !== MINUS && byte !== DOT) return byte === END;
    const { bytes } = this;
    return (
      this.column === 0 &&
      bytes[at + 1] === byte &&
      bytes[at + 2] === byte &&
      endsWord(bytes[at + 3])
    );
  }

  /** Moves past spaces, line breaks and comments. */
  skip(): void {
    for (;;) {
      const { byte } = this;
      if (byte === SPACE || byte === TAB) this.at++;
      else if (byte === HASH) this.at = lineEnd(this.bytes, this.at);
      else if (isBreak(byte)) this.#enterLine(this.at + 1);
      else if (isNoBreakSpace(this.bytes, this.at)) this.#skipNoBreakSpace();
      else return;
    }
  }

  /** Moves from the end of a line to the next that is not blank, and counts the breaks. */
  skipLines(): number {
    let breaks = 0;
    for (; isBreak(this.byte); breaks++) this.#enterLine(afterBreak(this.bytes, this.at));
    return breaks;
  }

  /** An error about the indentation of the line at `at`. */
  indentationError(at: number, reason: string): Error {
    const hint = `; this file is indented with tabs, which count to every ${TAB_STOP}th column`;
    return this.source.error(at, this.#hasMetTabs ? reason + hint : reason);
  }

  get endsLine(): boolean {
    return endsLine(this.byte);
  }

  #skipNoBreakSpace(): void {
    this.at += 2;
    // Two bytes, but one column.
    this.#indent--;
  }

  #enterLine(start: number): void {
    const { bytes } = this;
    let at = start;
    while (bytes[at] === SPACE) at++;
    let indent = at - start;
    for (; bytes[at] === SPACE || bytes[at] === TAB || isNoBreakSpace(bytes, at); at++) {
      this.#hasMetTabs ||= bytes[at] === TAB;
      indent += bytes[at] === TAB ? TAB_STOP - (indent % TAB_STOP) : 1;
      if (isNoBreakSpace(bytes, at)) at++;
    }
    this.at = at;
    this.#content = at;
    this.#indent = indent;
  }
}
