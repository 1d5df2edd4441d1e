import { CV_32F, CV_64F } from './type-names.js';
import { checkType, type Depth, depthOf } from './types.js';

/** The least and greatest value of each integer depth. */
export const INTEGER_RANGES: readonly (readonly [min: number, max: number])[] = [
  [0, 255],
  [-128, 127],
  [0, 65535],
  [-32768, 32767],
  [-2147483648, 2147483647],
];

/** Rounds to the nearest integer, and halves to the even one, as OpenCV's `cvRound` does. */
export function roundHalfEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded + 0;
}

export function saturate(value: number, depth: Depth): number {
  if (depth === CV_64F) return value;
  if (depth === CV_32F) return Math.fround(value);
  const [min, max] = INTEGER_RANGES[depth];
  return roundHalfEven(Math.min(Math.max(value, min), max)) || 0;
}

/**
 * The value that a matrix of `depth` would store: for integer depths, rounded half to even and
 * clamped, with NaN becoming 0.
 */
export function saturateCast(value: number, depth: Depth): number {
  return saturate(value, depthOf(checkType('saturateCast', 'depth', depth)));
}
