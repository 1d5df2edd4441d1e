import { argumentError, describe } from '@cv/core/internal';

/** Four characters as a little-endian number. */
export function fourccNumber(fn: string, text: string): number {
  if (!/^[ -~]{4}$/.test(text)) {
    throw argumentError(fn, 'fourcc', 'four ASCII characters', describe(text));
  }
  return [...text].reduce((code, letter, i) => code | (letter.charCodeAt(0) << (8 * i)), 0);
}

/** The four characters that `value` stands for; undefined if it leaves the choice open. */
export function readFourcc(fn: string, value: unknown): string | undefined {
  if (value === null || value === 0 || value === -1) return undefined;
  if (typeof value === 'string') return value;
  if (typeof value === 'number' && Number.isInteger(value)) {
    return String.fromCharCode(...[0, 8, 16, 24].map((shift) => (value >>> shift) & 255));
  }
  throw argumentError(fn, 'fourcc', "a code such as 'MJPG', or null", describe(value));
}
