/** The values of numbers that a reader has already found to be well formed. */
import {
  COMMA,
  DOT,
  isDigit,
  isLetter,
  LOWER_CASE,
  LOWER_E,
  MINUS,
  PLUS,
  ZERO,
} from '../document/ascii.js';
import type { Source } from '../document/source.js';
import { EXACT_POWER, powerOfTen, scaleExactly, WIDEST_POWER } from './powers.js';
import { leadingDigits } from './scan.js';

/** The most digits in an integer. Turning more into a bigint takes longer than reading them. */
export const LONGEST_INTEGER = 4096;
/** Below this, another digit keeps an integer exact. */
const ROOM_FOR_ONE = 9e14;
const ROOM_FOR_FOUR = 9e11;

const TENS = /* @__PURE__ */ Float64Array.of(1, 10, 100, 1000, 10000);

/** The number that the first `count` bytes of a little-endian word spell. */
function valueOfDigits(word: number, count: number): number {
  // In two steps, since a shift by 32 would do nothing.
  const digits = ((word & 0x0f0f0f0f) << (16 - 4 * count)) << (16 - 4 * count);
  const pairs = (Math.imul(digits, 2561) >>> 8) & 0x00ff00ff;
  return Math.imul(pairs, 6553601) >>> 16;
}

export function tokenEnd(bytes: Uint8Array, start: number): number {
  let at = start + 1;
  for (; ; at++) {
    const byte = bytes[at];
    if (!isDigit(byte) && !isLetter(byte) && byte !== DOT && byte !== MINUS && byte !== PLUS) {
      return at;
    }
  }
}

/** The start of the first number from `start` on, inside a run of them. */
export function skipSeparators(bytes: Uint8Array, start: number): number {
  let at = start;
  while (bytes[at] <= COMMA && bytes[at] !== PLUS) at++;
  return at;
}

/** The start of each of `count` numbers in a run. */
export function numberStarts({ bytes }: Source, start: number, count: number): Int32Array {
  const starts = new Int32Array(count);
  for (let i = 0, at = start; i < count; i++) {
    starts[i] = skipSeparators(bytes, at);
    at = tokenEnd(bytes, starts[i]);
  }
  return starts;
}

/** An integer with a leading zero is octal, as it is to OpenCV. */
const asLiteral = (digits: string): string => digits.replace(/^0(?=[0-7]+$)/, '0o');

function parseSlowly(digits: string): number {
  if (/^\.?inf/i.test(digits)) return Number.POSITIVE_INFINITY;
  return Number(asLiteral(digits));
}

/** Reads `count` numbers of a run into `values`, correctly rounded, and gives where they end. */
export function parseNumbers(
  source: Source,
  start: number,
  values: Float64Array,
  count: number,
): number {
  const { bytes, view } = source;
  let at = start;
  for (let i = 0; i < count; i++) {
    at = skipSeparators(bytes, at);
    // Signs are as good as random, so they are taken without a branch.
    const minus = Number(bytes[at] === MINUS);
    const sign = 1 - 2 * minus;
    at += minus | Number(bytes[at] === PLUS);
    const first = at;
    // The digits, as head × tailScale + tail, each of which is exact.
    let head = 0;
    let tail = 0;
    let tailScale = 1;
    let exponent = 0;
    let byte = bytes[at];
    for (; isDigit(byte); byte = bytes[++at]) head = head * 10 + (byte - ZERO);
    let isPlain = head < 10 * ROOM_FOR_ONE && (bytes[first] !== ZERO || at === first + 1);
    if (isPlain && byte <= COMMA) {
      values[i] = sign * head;
      continue;
    }
    if (byte === DOT) {
      const fraction = ++at;
      for (let digits = 4; digits === 4 && head < ROOM_FOR_FOUR; at += digits) {
        const word = view.getInt32(at, true);
        digits = leadingDigits(word);
        head = head * TENS[digits] + valueOfDigits(word, digits);
      }
      for (; head < ROOM_FOR_ONE && isDigit(bytes[at]); at++) head = head * 10 + (bytes[at] - ZERO);
      for (; isDigit(bytes[at]); at++) {
        tail = tail * 10 + (bytes[at] - ZERO);
        tailScale *= 10;
      }
      exponent = fraction - at;
    }
    if ((bytes[at] | LOWER_CASE) === LOWER_E) {
      const isSmall = bytes[++at] === MINUS;
      if (isSmall || bytes[at] === PLUS) at++;
      let power = 0;
      for (; isDigit(bytes[at]) && power < 1000; at++) power = power * 10 + (bytes[at] - ZERO);
      exponent += isSmall ? -power : power;
      isPlain &&= power < 1000;
    }
    let value = Number.NaN;
    if (isPlain && !isLetter(bytes[at])) {
      if (tailScale === 1 && exponent <= 0 && exponent >= -EXACT_POWER) {
        value = head / powerOfTen(-exponent | 0);
      } else if (tailScale <= 1e12 && Math.abs(exponent) <= WIDEST_POWER) {
        value = scaleExactly(head, tail, tailScale, exponent);
      }
    }
    if (Number.isNaN(value)) {
      at = tokenEnd(bytes, first);
      value = parseSlowly(source.text(first, at));
    }
    values[i] = sign * value;
  }
  return at;
}

/** Whether the number at `start` is written as an integer. */
export function isIntegerAt({ bytes }: Source, start: number): boolean {
  let at = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
  if (!isDigit(bytes[at])) return false;
  while (isDigit(bytes[at])) at++;
  return bytes[at] !== DOT && (bytes[at] | LOWER_CASE) !== LOWER_E;
}

const single = /* @__PURE__ */ new Float64Array(1);

/** The number at `start`; a bigint if it is written as an integer that a double cannot hold. */
export function numberAt(source: Source, start: number): number | bigint {
  const end = parseNumbers(source, start, single, 1);
  const value = single[0];
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER || !isIntegerAt(source, start)) return value;
  const digits = source.text(start, end).replace(/^[-+]/, '');
  if (digits.length > LONGEST_INTEGER) {
    const reason = `an integer may have at most ${LONGEST_INTEGER} digits`;
    throw source.error(start, reason, 'LIMIT_EXCEEDED');
  }
  return BigInt(asLiteral(digits)) * (value < 0 ? -1n : 1n);
}
