/** Reads JSON, with what OpenCV and Python add: comments, last commas, NaN and the infinities. */
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  isBreak,
  lineEnd,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SLASH,
  skipIndentation,
  skipSpace,
} from '../document/ascii.js';
import {
  BOOLEAN,
  type Document,
  MAP,
  MISSING,
  NO_TEXT,
  NULL,
  NUMBER,
  SEQUENCE,
  STRING,
} from '../document/document.js';
import { closingQuote, ESCAPE, unescaped } from '../document/escapes.js';
import type { Source } from '../document/source.js';
import { addBinary } from '../numbers/binary-block.js';
import { addBracketedNumbers, NOT_FOUND, skipNumber } from '../numbers/scan.js';
import { BASE64_PREFIX, TYPE_KEY } from './conventions.js';

const WORDS = [
  ['true', BOOLEAN, 1],
  ['false', BOOLEAN, 0],
  ['null', NULL, 0],
  ['NaN', NUMBER, 0],
  ['Infinity', NUMBER, 0],
  ['-Infinity', NUMBER, 0],
] as const;

export function readJson(document: Document): void {
  new JsonReader(document).readStreams();
}

class JsonReader {
  readonly #source: Source;
  readonly #bytes: Uint8Array;
  #at = 0;

  constructor(readonly document: Document) {
    this.#source = document.source;
    this.#bytes = document.source.bytes;
  }

  readStreams(): void {
    const { document } = this;
    do {
      const byte = this.#skip();
      if (byte !== OPEN_BRACE && byte !== OPEN_BRACKET) {
        throw this.#source.expected(
          this.#at,
          document.roots.length ? 'the end of the file' : '"{"',
        );
      }
      document.roots.push(document.nodeCount);
      this.#value(NO_TEXT, 0);
      document.appendAt = this.#at - 1;
      this.#skip();
    } while (this.#at < this.#source.length);
  }

  /** Moves past spaces and comments, and gives the byte after them. */
  #skip(): number {
    const source = this.#source;
    const bytes = this.#bytes;
    let at = skipIndentation(source.view, this.#at);
    while (bytes[at] === SLASH) {
      if (source.has(at, '//')) at = lineEnd(bytes, at);
      else if (source.has(at, '/*')) at = source.find(at, at + 2, '*/', 'comment') + 2;
      else break;
      at = skipSpace(bytes, at);
    }
    this.#at = at;
    return bytes[at];
  }

  #value(key: number, depth: number): void {
    const { document } = this;
    const source = this.#source;
    const byte = this.#skip();
    const start = this.#at;
    if (byte === OPEN_BRACE) {
      this.#map(key, depth);
    } else if (byte === OPEN_BRACKET) {
      this.#sequence(key, depth);
    } else if (byte !== QUOTE) {
      this.#word(key);
    } else if (source.has(start + 1, BASE64_PREFIX)) {
      const end = source.find(start, start + 1, '"', 'string');
      addBinary(document, key, start + 1 + BASE64_PREFIX.length, end);
      this.#at = end + 1;
    } else {
      document.add(STRING, key, start, this.#string());
    }
  }

  #word(key: number): void {
    const source = this.#source;
    const start = this.#at;
    this.#at = skipNumber(source, start);
    if (this.#at !== NOT_FOUND) {
      this.document.add(NUMBER, key, start);
      return;
    }
    const known = WORDS.find(([word]) => source.has(start, word));
    if (!known) throw source.expected(start, 'a value');
    this.document.add(known[1], key, start, known[2]);
    this.#at = start + known[0].length;
  }

  /** Reads a string, and gives its id. */
  #string(): number {
    const source = this.#source;
    const bytes = this.#bytes;
    const start = this.#at + 1;
    const end = closingQuote(source, this.#at);
    let hasEscapes = false;
    for (let at = start; at < end; at++) {
      if (isBreak(bytes[at]))
        throw source.error(start - 1, 'this string is not closed on its line');
      hasEscapes ||= bytes[at] === BACKSLASH;
    }
    this.#at = end + 1;
    if (!hasEscapes) return this.document.sourceText(start, end);
    return this.document.addText(source.text(start, end).replace(ESCAPE, unescaped));
  }

  /** Moves past the opening bracket or a comma, and tells whether an item follows. */
  #hasItem(isFirst: boolean, closing: number): boolean {
    if (isFirst || this.#skip() === COMMA) {
      this.#at++;
      if (this.#skip() !== closing) return true;
      this.document.endsInComma = !isFirst;
    } else if (this.#bytes[this.#at] === closing) {
      this.document.endsInComma = false;
    } else {
      throw this.#source.expected(this.#at, `"," or "${String.fromCharCode(closing)}"`);
    }
    this.#at++;
    return false;
  }

  #map(key: number, depth: number): void {
    const { document } = this;
    document.checkDepth(depth, this.#at);
    const map = document.add(MAP, key, this.#at);
    for (let isFirst = true; this.#hasItem(isFirst, CLOSE_BRACE); isFirst = false) {
      if (this.#bytes[this.#at] !== QUOTE) throw this.#source.expected(this.#at, 'a key in quotes');
      const name = this.#string();
      if (this.#skip() !== COLON) throw this.#source.expected(this.#at, '":" after the key');
      this.#at++;
      this.#value(name, depth + 1);
    }
    document.close(map, MAP);
    const type = depth > 0 ? document.find(map, TYPE_KEY) : MISSING;
    if (type === MISSING || document.kind(type) !== STRING) return;
    // Other tools may sort the keys. Only OpenCV's own names are known for types wherever they stand.
    const name = document.payload(type);
    if (type === map + 1 || document.texts[name].startsWith('opencv-')) document.setTag(map, name);
  }

  #sequence(key: number, depth: number): void {
    const { document } = this;
    document.checkDepth(depth, this.#at);
    const end = addBracketedNumbers(document, key, this.#at + 1);
    if (end !== NOT_FOUND) {
      this.#at = end;
      return;
    }
    const sequence = document.add(SEQUENCE, key, this.#at);
    for (let isFirst = true; this.#hasItem(isFirst, CLOSE_BRACKET); isFirst = false) {
      this.#value(NO_TEXT, depth + 1);
    }
    document.close(sequence, SEQUENCE);
  }
}
