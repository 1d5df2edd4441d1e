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

export const endsWord = (byte: number): boolean => isSpace(byte) || byte === END;

/** A position in YAML, which knows the indentation of its line. */
export class Cursor {
  readonly bytes: Uint8Array;
  at = 0;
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
    return this.byte === indicator && endsWord(this.bytes[this.at + 1]);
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
      else return;
    }
  }

  /** Moves from the end of a line to the next that is not blank, and counts the breaks. */
  skipLines(): number {
    let breaks = 0;
    for (; isBreak(this.byte); breaks++) this.#enterLine(afterBreak(this.bytes, this.at));
    return breaks;
  }

  get endsLine(): boolean {
    return endsLine(this.byte);
  }

  #enterLine(start: number): void {
    const { bytes } = this;
    let at = start;
    while (bytes[at] === SPACE) at++;
    let indent = at - start;
    for (; bytes[at] === SPACE || bytes[at] === TAB; at++) {
      indent += bytes[at] === TAB ? TAB_STOP - (indent % TAB_STOP) : 1;
    }
    this.at = at;
    this.#content = at;
    this.#indent = indent;
  }
}
