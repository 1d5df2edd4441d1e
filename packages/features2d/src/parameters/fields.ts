/** Each setting is declared once, with its default, its range and its keys in a storage file. */
import {
  argumentError,
  checkFlag,
  checkInteger,
  checkNumber,
  describe,
  MAX_INT,
} from '@cv/core/internal';

/** One setting. */
export interface Field<T> {
  readonly kind: 'integer' | 'real' | 'boolean';
  readonly fallback: T;
  /** Its keys in OpenCV's files, where they are not the option's name. The first is written. */
  readonly keys?: readonly string[];
  check(fn: string, name: string, value: unknown): T;
}

export function integer<T extends number = number>(
  fallback: NoInfer<T>,
  min = 0,
  max = MAX_INT,
): Field<T> {
  const check: Field<T>['check'] = (fn, name, value) =>
    checkInteger(fn, name, value, min, max) as T;
  return { kind: 'integer', fallback, check };
}

export function real(fallback: number, min = 0, max = Infinity): Field<number> {
  return { kind: 'real', fallback, check: (fn, name, v) => checkNumber(fn, name, v, min, max) };
}

/** A finite number strictly above `floor`. */
export function above(fallback: number, floor = 0): Field<number> {
  const check: Field<number>['check'] = (fn, name, value) => {
    const number = checkNumber(fn, name, value);
    if (number > floor) return number;
    throw argumentError(fn, name, `above ${floor}`, String(number));
  };
  return { kind: 'real', fallback, check };
}

/** The upper end of a range, which may be `Infinity`. */
export function ceiling(fallback: number): Field<number> {
  const check: Field<number>['check'] = (fn, name, value) =>
    value === Infinity ? value : checkNumber(fn, name, value, 0);
  return { kind: 'real', fallback, check };
}

export function boolean(fallback: boolean): Field<boolean> {
  const check: Field<boolean>['check'] = (fn, name, value) => {
    if (typeof value === 'boolean' || value === 0 || value === 1) return Boolean(value);
    throw argumentError(fn, name, 'true or false', describe(value));
  };
  return { kind: 'boolean', fallback, check };
}

/** One of `family`, which maps names to constants. */
export function flag<T extends number>(fallback: T, family: Readonly<Record<string, T>>): Field<T> {
  return { kind: 'integer', fallback, check: (fn, name, v) => checkFlag(fn, name, v, family) };
}

/** `field`, under other keys in a storage file. */
export function storedAs<T>(field: Field<T>, ...keys: string[]): Field<T> {
  return { ...field, keys };
}
