/** Decimal digits as C prints them: of the exact binary value, with halves going to the even digit. */

/** `value × 10^places`, rounded. `value` is finite and not negative. */
function scaled(value: number, places: number): bigint {
  let doublings = 0;
  let whole = value;
  for (; !Number.isInteger(whole); doublings++) whole *= 2;
  const numerator = BigInt(whole) * 10n ** BigInt(Math.max(places, 0));
  const denominator = (10n ** BigInt(Math.max(-places, 0))) << BigInt(doublings);
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** `%#f`: it always has a point. */
export function fixed(value: number, places: number): string {
  const digits = String(scaled(value, places)).padStart(places + 1, '0');
  return `${digits.slice(0, digits.length - places)}.${digits.slice(digits.length - places)}`;
}

/** The first `places` + 1 digits, and the power of ten of the first. */
function significant(value: number, places: number): [digits: string, exponent: number] {
  if (value === 0) return ['0'.repeat(places + 1), 0];
  // The shortest form may have been rounded up to the next power of ten.
  for (let exponent = Number(value.toExponential().split('e')[1]) - 1; ; exponent++) {
    const digits = String(scaled(value, places - exponent));
    if (digits.length === places + 1) return [digits, exponent];
  }
}

/** `%#e`. */
export function exponential(value: number, places: number): string {
  const [digits, exponent] = significant(value, places);
  const power = String(Math.abs(exponent)).padStart(2, '0');
  return `${digits[0]}.${digits.slice(1)}e${exponent < 0 ? '-' : '+'}${power}`;
}

/** `%#g`. */
export function general(value: number, digits: number): string {
  const places = Math.max(digits, 1) - 1;
  const [, exponent] = significant(value, places);
  return exponent < -4 || exponent > places
    ? exponential(value, places)
    : fixed(value, places - exponent);
}
