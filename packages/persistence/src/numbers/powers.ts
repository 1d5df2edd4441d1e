/** Powers of ten, and products with them that are exact to about 100 bits. */

/** The greatest power of ten that a double holds exactly. */
export const EXACT_POWER = 22;
/** Within this many powers either way, no step of {@link scaleExactly} leaves the normal range. */
export const WIDEST_POWER = 270;

/** For each exponent, once it has been needed: the nearest double, and what that lacks. */
const widePowers = /* @__PURE__ */ new Float64Array(2 * (2 * WIDEST_POWER + 1));

function fillWidePower(slot: number, exponent: number): void {
  const power = 10n ** BigInt(Math.abs(exponent));
  // A negative power is scaled by 2^shift to an integer of some 128 bits.
  const shift = exponent < 0 ? Math.ceil(-exponent * Math.log2(10)) + 128 : 0;
  const scaled = exponent < 0 ? (1n << BigInt(shift)) / power : power;
  const nearest = Number(scaled);
  const [half, rest] = [1n << BigInt(shift >> 1), 1n << BigInt(shift - (shift >> 1))].map(Number);
  widePowers[slot] = nearest / half / rest;
  widePowers[slot + 1] = Number(scaled - BigInt(nearest)) / half / rest;
}

/** The double nearest to 10^`exponent`, within WIDEST_POWER. */
export function powerOfTen(exponent: number): number {
  const slot = 2 * (exponent + WIDEST_POWER);
  if (widePowers[slot] === 0) fillWidePower(slot, exponent);
  return widePowers[slot];
}

/** What {@link powerOfTen}, which has been called for this exponent, lacks. */
export function powerError(exponent: number): number {
  return widePowers[2 * (exponent + WIDEST_POWER) + 1];
}

/** What rounding took from `product`, which is `a * b` (Dekker, 1971). */
export function productError(a: number, b: number, product: number): number {
  const aSpread = a * 134217729;
  const aHigh = aSpread - (aSpread - a);
  const aLow = a - aHigh;
  const bSpread = b * 134217729;
  const bHigh = bSpread - (bSpread - b);
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** 2^-96, well above the error of the sums in {@link scaleExactly}. */
const DOUBT = 1.262177448353619e-29;

/**
 * The double nearest to `(head × tailScale + tail) × 10^exponent`, for integers with `tail` under
 * `tailScale`; NaN if that lies too near the middle between two doubles to tell.
 */
export function scaleExactly(
  head: number,
  tail: number,
  tailScale: number,
  exponent: number,
): number {
  const power = powerOfTen(exponent);
  const shifted = head * tailScale;
  const digits = shifted + tail;
  const digitsError = productError(head, tailScale, shifted) + (tail - (digits - shifted));
  const product = digits * power;
  const error =
    productError(digits, power, product) + (digits * powerError(exponent) + digitsError * power);
  const doubt = product * DOUBT;
  const above = product + (error + doubt);
  return above === product + (error - doubt) ? above : Number.NaN;
}
