/** Numbers as text that reads back as the same value. */
import { DOT, LOWER_E, MINUS, PLUS, ZERO } from '../document/ascii.js';
import { EXACT_POWER, POWERS } from './powers.js';

/** How a number is written: without a point, or with the digits of a float or of a double. */
export const AS_INTEGER = 0;
export const AS_FLOAT = 1;
export const AS_DOUBLE = 2;
export type NumberStyle = typeof AS_INTEGER | typeof AS_FLOAT | typeof AS_DOUBLE;

/** More bytes than any number takes. */
export const NUMBER_ROOM = 32;

export function printAscii(bytes: Uint8Array, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
  return at + text.length;
}

/** Writes the last `count` digits of a 32-bit `value`. */
function printDigits(bytes: Uint8Array, at: number, value: number, count: number): number {
  let rest = value >>> 0;
  for (let i = at + count - 1; i >= at; i--) {
    const tens = (rest / 10) >>> 0;
    bytes[i] = ZERO + rest - tens * 10;
    rest = tens;
  }
  return at + count;
}

function printInteger(bytes: Uint8Array, at: number, magnitude: number): number {
  let count = 1;
  while (magnitude >= POWERS[count]) count++;
  return printDigits(bytes, at, magnitude, count);
}

const float = /* @__PURE__ */ new Float32Array(1);
const floatBits = /* @__PURE__ */ new Int32Array(float.buffer);

const scaled = (value: number, exponent: number): number =>
  exponent >= 0 ? value * POWERS[exponent] : value / POWERS[-exponent];

/** The power of ten of the first digit of a positive float. */
function decimalExponent(magnitude: number): number {
  float[0] = magnitude;
  const binary = floatBits[0] >> 23;
  // 1233 / 4096 is just under log10(2).
  let exponent = binary === 0 ? -45 : ((binary - 127) * 1233) >> 12;
  while (scaled(magnitude, -exponent | 0) >= 10) exponent++;
  return exponent;
}

/** Writes a positive float with the fewest digits that give it back; nine always do. */
function printFloat(bytes: Uint8Array, start: number, magnitude: number): number {
  let exponent = decimalExponent(magnitude);
  let count = 6;
  let digits = 0;
  for (; ; count++) {
    const shift = count - 1 - exponent;
    digits = (scaled(magnitude, shift) + 0.5) | 0;
    if (count === 9) break;
    // Only with an exact power does this arithmetic round as a reader will.
    if (Math.abs(shift) <= EXACT_POWER && Math.fround(scaled(digits, -shift | 0)) === magnitude)
      break;
  }
  if (digits >= POWERS[count]) {
    exponent++;
    count++;
  }
  for (; count > 1 && digits % 10 === 0; count--) digits = (digits / 10) | 0;

  let at = start;
  if (exponent < 0 && exponent >= -4) {
    bytes[at++] = ZERO;
    bytes[at++] = DOT;
    return printDigits(bytes, at, digits, count - exponent - 1);
  }
  const whole = exponent >= 0 && exponent < count ? exponent + 1 : 1;
  at = printDigits(bytes, start + 1, digits, count);
  for (let i = start; i < start + whole; i++) bytes[i] = bytes[i + 1];
  bytes[start + whole] = DOT;
  if (whole === count) bytes[at++] = ZERO;
  if (whole === exponent + 1) return at;
  bytes[at++] = LOWER_E;
  bytes[at++] = exponent < 0 ? MINUS : PLUS;
  return printDigits(bytes, at, Math.abs(exponent), 2);
}

function printDouble(bytes: Uint8Array, at: number, magnitude: number): number {
  const text = String(magnitude);
  return printAscii(bytes, at, text.includes('.') ? text : text.replace(/e|$/, '.0$&'));
}

/** Below this, every digit of a whole float is significant. */
const WHOLE_FLOATS = 2 ** 24;

/** Writes `value` at `start`, and gives where it ends. A real always has a point in it. */
export function printNumber(
  bytes: Uint8Array,
  start: number,
  value: number,
  style: NumberStyle,
  infinity: string,
): number {
  if (Number.isNaN(value)) return printAscii(bytes, start, '.Nan');
  bytes[start] = MINUS;
  const isNegative = value < 0 || (style !== AS_INTEGER && Object.is(value, -0));
  const at = isNegative ? start + 1 : start;
  const magnitude = Math.abs(value);
  if (style === AS_INTEGER) return printInteger(bytes, at, magnitude);
  if (magnitude < WHOLE_FLOATS && Number.isInteger(magnitude)) {
    return printAscii(bytes, printInteger(bytes, at, magnitude), '.0');
  }
  if (magnitude === Number.POSITIVE_INFINITY) return printAscii(bytes, at, infinity);
  return style === AS_FLOAT ? printFloat(bytes, at, magnitude) : printDouble(bytes, at, magnitude);
}
