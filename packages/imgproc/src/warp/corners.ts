/** The few points that fix a transform. */
import { argumentError, inputPoints, valuesOf } from '@cv/core/internal';

/** Reads exactly `count` finite points, as `[x, y]`. */
export function readCorners(fn: string, name: string, value: unknown, count: number): number[][] {
  const points = inputPoints(fn, name, value);
  if (points.rows !== count) {
    throw argumentError(fn, name, `${count} points`, String(points.rows), 'BAD_SIZE');
  }
  const values = valuesOf(points);
  if (!values.every(Number.isFinite))
    throw argumentError(fn, name, 'finite', `[${values.join(', ')}]`);
  return Array.from({ length: count }, (_, i) => values.slice(2 * i, 2 * i + 2));
}

/** Twice the signed area of a triangle, which must not be flat. */
export function doubleArea(
  fn: string,
  name: string,
  a: number[],
  b: number[],
  c: number[],
): number {
  const first = (b[0] - a[0]) * (c[1] - a[1]);
  const second = (b[1] - a[1]) * (c[0] - a[0]);
  if (Math.abs(first - second) > 1e-13 * Math.abs(first)) return first - second;
  const got = [a, b, c].map(([x, y]) => `(${x}, ${y})`).join(', ');
  throw argumentError(fn, name, 'points of which no three lie on a line', got);
}
