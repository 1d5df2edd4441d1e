/** Numbers as text that reads back as the same value, in as few digits as that takes. */
import { DOT, LOWER_E, MINUS, PLUS, ZERO } from '../document/ascii.js';
import { powerError, powerOfTen, productError, WIDEST_POWER } from './powers.js';

/** How a number is written: without a point, or with the digits of a float or of a double. */
export const AS_INTEGER = 0;
export const AS_FLOAT = 1;
export const AS_DOUBLE = 2;
export type NumberStyle = typeof AS_INTEGER | typeof AS_FLOAT | typeof AS_DOUBLE;

/** More bytes than printing any number touches. */
export const NUMBER_ROOM = 32;

const FOUR_ZEROS = 0x30303030;
/** `0.00` as a little-endian word. */
const ZERO_POINT = 0x30302e30;
/** Well above the error of the scaled values below, in units of their last digit. */
const DOUBT = 1e-5;

function printAscii(view: DataView, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) view.setUint8(at + i, text.charCodeAt(i));
  return at + text.length;
}

/** The digits of a value under 10,000, one to a byte, with the first in the lowest. */
function fourDigits(value: number): number {
  const hundreds = Math.imul(value, 5243) >> 19;
  const pairs = hundreds | ((value - hundreds * 100) << 16);
  const tens = (Math.imul(pairs, 103) >> 10) & 0x000f000f;
  return tens | ((pairs - tens * 10) << 8);
}

function printEightDigits(view: DataView, at: number, value: number): void {
  const upper = (value / 10000) | 0;
  view.setInt32(at, fourDigits(upper) | FOUR_ZEROS, true);
  view.setInt32(at + 4, fourDigits((value - upper * 10000) | 0) | FOUR_ZEROS, true);
}

/** Writes a value under 10,000 without leading zeros. */
function printSmall(view: DataView, at: number, value: number): number {
  const digits = fourDigits(value);
  const marked = digits | (1 << 24);
  const zeros = (31 - Math.clz32(marked & -marked)) >> 3;
  view.setInt32(at, (digits | FOUR_ZEROS) >> (8 * zeros), true);
  return at + 4 - zeros;
}

function printLarge(view: DataView, start: number, value: number): number {
  const upper = (value / 10000) | 0;
  const at = upper < 10000 ? printSmall(view, start, upper) : printLarge(view, start, upper);
  view.setInt32(at, fourDigits((value - upper * 10000) | 0) | FOUR_ZEROS, true);
  return at + 4;
}

/** Writes a 32-bit integer, and gives where it ends. */
export function printInteger(view: DataView, start: number, value: number): number {
  view.setUint8(start, MINUS);
  const at = start + (value >>> 31);
  const magnitude = Math.abs(value);
  return magnitude < 10000 ? printSmall(view, at, magnitude | 0) : printLarge(view, at, magnitude);
}

function printExponent(view: DataView, start: number, exponent: number): number {
  const size = Math.abs(exponent);
  view.setUint8(start, LOWER_E);
  view.setUint8(start + 1, exponent < 0 ? MINUS : PLUS);
  view.setUint8(start + 2, ZERO);
  return printSmall(view, start + (size < 10 ? 3 : 2), size);
}

/** Writes the nine digits of `upper` and the eight of `lower`, of which the first counts 10^`power`. */
function printDigits(
  view: DataView,
  start: number,
  upper: number,
  lower: number,
  power: number,
  style: NumberStyle,
): number {
  // Rounding may have carried into a tenth digit.
  const digits = upper < 1e9 ? upper : 1e8;
  const exponent = upper < 1e9 ? power : power + 1;
  const isFraction = exponent < 0 && exponent >= -4;
  const first = isFraction ? start + 1 - exponent : start + 1;
  const leading = (digits / 100000000) | 0;
  view.setInt32(start, ZERO_POINT, true);
  view.setUint8(start + 4, ZERO);
  view.setUint8(first, ZERO + leading);
  printEightDigits(view, first + 1, (digits - leading * 100000000) | 0);
  let end = first + 9;
  if (style === AS_DOUBLE) {
    printEightDigits(view, end, lower);
    end += 8;
  }
  const isPlain = isFraction || (exponent >= 0 && exponent < end - first - 1);
  const point = isPlain && !isFraction ? first + exponent : start + 1;
  while (end > point + 2 && view.getUint8(end - 1) === ZERO) end--;
  if (isFraction) return end;
  for (let at = start; at < point; at++) view.setUint8(at, view.getUint8(at + 1));
  view.setUint8(point, DOT);
  return isPlain ? end : printExponent(view, end, exponent);
}

const double = /* @__PURE__ */ new Float64Array(1);
const doubleWords = /* @__PURE__ */ new Int32Array(double.buffer);

/** The power of ten of the first digit of `double[0]`, which is positive. */
function decimalExponent(): number {
  // 78913 / 2^18 is log10(2), so this is right or one too small.
  const estimate = Math.imul((doubleWords[1] >> 20) - 1023, 78913) >> 18;
  if (Math.abs(estimate) > WIDEST_POWER - 20) return estimate;
  return double[0] >= powerOfTen(estimate + 1) ? estimate + 1 : estimate;
}

/** The power of two at or below `double[0]`; half of that where the gap below it is half as wide. */
function binade(): number {
  const isPower = (doubleWords[0] | (doubleWords[1] & 0xfffff)) === 0;
  doubleWords[0] = 0;
  doubleWords[1] = (doubleWords[1] & 0x7ff00000) - (isPower ? 1 << 20 : 0);
  return double[0];
}

/** The integer with the most zeros at its end, up to three, that lies within `slack` of `value`. */
function roundest(value: number, slack: number): number {
  const thousands = ((value * 0.001 + 0.5) | 0) * 1000;
  if (Math.abs(thousands - value) < slack) return thousands | 0;
  const hundreds = ((value * 0.01 + 0.5) | 0) * 100;
  if (Math.abs(hundreds - value) < slack) return hundreds | 0;
  const tens = ((value * 0.1 + 0.5) | 0) * 10;
  return (Math.abs(tens - value) < slack ? tens : value + 0.5) | 0;
}

/** Scales `double[0]` to nine digits, which always identify a float, and rounds within half its gap. */
function printFloat(view: DataView, at: number): number {
  const exponent = decimalExponent();
  const scale = powerOfTen(8 - exponent);
  const scaled = double[0] * scale;
  const slack = binade() * scale * 2 ** -24 - DOUBT;
  return printDigits(view, at, roundest(scaled, slack), 0, exponent, AS_FLOAT);
}

/** The same with seventeen digits, which take a sum of two doubles to hold. */
function printDouble(view: DataView, at: number): number {
  const magnitude = double[0];
  const exponent = decimalExponent();
  if (Math.abs(exponent) > WIDEST_POWER - 20) {
    return printAscii(view, at, String(magnitude).replace(/^\d(?=e)/, '$&.0'));
  }
  const scale = powerOfTen(16 - exponent);
  const scaled = magnitude * scale;
  const error = productError(magnitude, scale, scaled) + magnitude * powerError(16 - exponent);
  // One short, so that what is left for the lower digits cannot be negative.
  const upper = ((scaled * 1e-8) | 0) - 1;
  const lower = roundest(scaled - upper * 1e8 + error, binade() * scale * 2 ** -53 - DOUBT);
  const carry = (lower / 100000000) | 0;
  return printDigits(view, at, upper + carry, lower - carry * 100000000, exponent, AS_DOUBLE);
}

/** Writes a real, which always has a point in it, and gives where it ends. */
export function printReal(
  view: DataView,
  start: number,
  value: number,
  style: NumberStyle,
  infinity: string,
): number {
  if (Number.isNaN(value)) return printAscii(view, start, '.Nan');
  double[0] = value;
  view.setUint8(start, MINUS);
  const at = start + (doubleWords[1] >>> 31);
  const magnitude = Math.abs(value);
  if (magnitude < 10000 && magnitude === (magnitude | 0)) {
    const end = printSmall(view, at, magnitude | 0);
    view.setUint16(end, ZERO_POINT >> 8, true);
    return end + 2;
  }
  if (magnitude === Number.POSITIVE_INFINITY) return printAscii(view, at, infinity);
  double[0] = magnitude;
  return style === AS_FLOAT ? printFloat(view, at) : printDouble(view, at);
}
