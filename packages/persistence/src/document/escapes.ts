/** Backslash escapes, of which JSON's are a subset of YAML's. */
import { BACKSLASH, END } from './ascii.js';
import type { Source } from './source.js';

const ESCAPED: Readonly<Record<string, string>> = {
  '0': '\0',
  a: '\x07',
  b: '\b',
  t: '\t',
  '\t': '\t',
  n: '\n',
  v: '\v',
  f: '\f',
  r: '\r',
  e: '\x1b',
  ' ': ' ',
  '"': '"',
  "'": "'",
  '/': '/',
  '\\': '\\',
  N: '\x85',
  _: '\xa0',
  L: '\u2028',
  P: '\u2029',
};

/** A pattern for one escape. */
export const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)/g;

/** What a match of ESCAPE stands for. One that means nothing stays, as in a Windows path. */
export function unescaped(sequence: string): string {
  if (sequence.length > 2) return String.fromCodePoint(Number.parseInt(sequence.slice(2), 16));
  return ESCAPED[sequence[1]] ?? sequence;
}

/** The position of the double quote that closes the one at `start`. */
export function closingQuote(source: Source, start: number): number {
  const { bytes } = source;
  for (let at = start + 1; bytes[at] !== END; at++) {
    if (bytes[at] === bytes[start]) return at;
    if (bytes[at] === BACKSLASH) at++;
  }
  throw source.error(start, 'this string is never closed');
}
