/** Finding where numbers end, without working out their values. */
import {
  CLOSE_BRACKET,
  COMMA,
  DOT,
  isDigit,
  isSpace,
  LESS,
  LOWER_CASE,
  LOWER_E,
  LOWER_X,
  MINUS,
  PLUS,
  skipSpace,
  ZERO,
} from '../document/ascii.js';
import { type Document, NUMBERS } from '../document/document.js';
import type { Source } from '../document/source.js';

export const NOT_FOUND = -1;

/** How many of the four bytes of a little-endian word are digits, before any that is not. */
export function leadingDigits(word: number): number {
  const others = ((word + 0x46464646) | 0 | ((word - 0x30303030) | 0)) & 0x80808080;
  return (32 - Math.clz32(~others & ((others - 1) | 0))) >> 3;
}

function skipDigits(view: DataView, start: number): number {
  for (let at = start; ; at += 4) {
    const digits = leadingDigits(view.getInt32(at, true));
    if (digits < 4) return at + digits;
  }
}

const isHexDigit = (byte: number): boolean =>
  isDigit(byte) || ((byte | LOWER_CASE) - 0x61) >>> 0 < 6;

function skipHexDigits(bytes: Uint8Array, start: number): number {
  let at = start;
  while (isHexDigit(bytes[at])) at++;
  return at > start ? at : NOT_FOUND;
}

/** `.inf` and `.nan` as little-endian words, in lower case. */
const INFINITY_WORD = 0x666e692e;
const NAN_WORD = 0x6e616e2e;

/** The end of the number at `start`, or NOT_FOUND: `-1`, `2.`, `.5e-003`, `0x1F`, `-.Inf`, `.Nan`. */
export function skipNumber({ bytes, view }: Source, start: number): number {
  const first = start + (Number(bytes[start] === MINUS) | Number(bytes[start] === PLUS));
  let at = skipDigits(view, first);
  const byte = bytes[at];
  if (byte <= COMMA) return at > first ? at : NOT_FOUND;
  if (byte === DOT) {
    at = skipDigits(view, at + 1);
    if (at === first + 1) {
      const word = view.getInt32(first, true) | 0x20202000;
      return word === INFINITY_WORD || word === NAN_WORD ? first + 4 : NOT_FOUND;
    }
  } else if (at === first) {
    return NOT_FOUND;
  } else if ((byte | LOWER_CASE) === LOWER_X && at === first + 1 && bytes[first] === ZERO) {
    return skipHexDigits(bytes, at + 1);
  }
  if ((bytes[at] | LOWER_CASE) !== LOWER_E) return at;
  at += bytes[at + 1] === MINUS || bytes[at + 1] === PLUS ? 2 : 1;
  return isDigit(bytes[at]) ? skipDigits(view, at) : NOT_FOUND;
}

/**
 * Adds `1, 2, 3]` as one node, and gives the position after the bracket. Gives NOT_FOUND, and adds
 * nothing, if the list holds anything but numbers.
 */
export function addBracketedNumbers(document: Document, key: number, start: number): number {
  const { source } = document;
  const { bytes } = source;
  const first = skipSpace(bytes, start);
  for (let at = first, count = 1; ; count++) {
    at = skipNumber(source, at);
    if (at === NOT_FOUND) return NOT_FOUND;
    if (bytes[at] !== COMMA) at = skipSpace(bytes, at);
    if (bytes[at] === CLOSE_BRACKET) {
      document.add(NUMBERS, key, first, count);
      return at + 1;
    }
    if (bytes[at] !== COMMA) return NOT_FOUND;
    at = skipSpace(bytes, at + 1);
  }
}

/** How many numbers, parted by spaces, stand before the next `<`, and where that is. */
export class SpacedNumbers {
  count = 0;
  end = 0;

  /** False if anything else stands there. */
  scan(source: Source, start: number): boolean {
    const { bytes } = source;
    let at = start;
    let count = 0;
    for (; bytes[at] !== LESS; count++) {
      at = skipNumber(source, at);
      if (at === NOT_FOUND) return false;
      if (isSpace(bytes[at])) at = skipSpace(bytes, at + 1);
      else if (bytes[at] !== LESS) return false;
    }
    this.count = count;
    this.end = at;
    return true;
  }
}
