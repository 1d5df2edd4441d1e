import { CvError, type CvErrorCode } from './cv-error.js';
import { describe, either } from './describe.js';

/** Words every argument error: `GaussianBlur: ksize must be odd and positive, got 4×4`. */
export function argumentError(
  fn: string,
  name: string,
  accepted: string,
  got: string,
  code: CvErrorCode = 'BAD_ARGUMENT',
): CvError {
  return new CvError(code, `${fn}: ${name} must be ${accepted}, got ${got}`);
}

export const MAX_INT = 2 ** 31 - 1;
export const MIN_INT = -(2 ** 31);

/** Returns `value` if it is an integer from `min` to `max`, by default any of 32 bits. */
export function checkInteger(
  fn: string,
  name: string,
  value: unknown,
  min = MIN_INT,
  max = MAX_INT,
): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) {
    return value;
  }
  const tooLarge = typeof value === 'number' && value > max;
  let accepted = `an integer from ${min} to ${max}`;
  if (max === MAX_INT && !tooLarge) {
    accepted = min === MIN_INT ? 'a 32-bit integer' : `an integer of at least ${min}`;
  }
  throw argumentError(fn, name, accepted, describe(value));
}

/** Returns `value` if it is a finite number from `min` to `max`. */
export function checkNumber(
  fn: string,
  name: string,
  value: unknown,
  min = -Infinity,
  max = Infinity,
): number {
  if (typeof value === 'number' && Number.isFinite(value) && value >= min && value <= max) {
    return value;
  }
  let accepted = `a number from ${min} to ${max}`;
  if (max === Infinity) {
    accepted = min === -Infinity ? 'a finite number' : `a finite number of at least ${min}`;
  }
  throw argumentError(fn, name, accepted, describe(value));
}

/** Returns `value` if it is a finite number above zero. */
export function checkPositive(fn: string, name: string, value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value) && value > 0) return value;
  throw argumentError(fn, name, 'a finite number above 0', describe(value));
}

/** Returns `value` if it is one of `family`, which maps names to constants. */
export function checkFlag<T extends number>(
  fn: string,
  name: string,
  value: unknown,
  family: Readonly<Record<string, T>>,
): T {
  for (const key in family) if (family[key] === value) return value as T;
  throw argumentError(fn, name, either(Object.keys(family)), describe(value));
}

/** Returns `value` if it combines only bits of `family`, which maps names to constants. */
export function checkBits(
  fn: string,
  name: string,
  value: unknown,
  family: Readonly<Record<string, number>>,
): number {
  let known = 0;
  for (const key in family) known |= family[key];
  if (typeof value === 'number' && (value & known) === value) return value;
  const accepted = `a combination of ${Object.keys(family).join(', ')}`;
  throw argumentError(fn, name, accepted, describe(value));
}

/**
 * Catches an optional argument that was passed by position, as OpenCV's other bindings take it,
 * and that would otherwise be ignored in silence.
 */
export function checkOptions(fn: string, options: unknown): void {
  const isRecord = typeof options === 'object' && options !== null;
  if (isRecord && !('length' in options) && !('shape' in options && 'storage' in options)) return;
  const accepted = 'an object (optional arguments go by name, as in { dst })';
  throw argumentError(fn, 'options', accepted, describe(options));
}
