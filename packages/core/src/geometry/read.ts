/** Reads the small values of the API, given as objects or as tuples. */
import { argumentError, checkInteger, checkNumber } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import type { Point, Range, Rect, RotatedRect, Size, TermCriteria } from './types.js';

function fields(fn: string, name: string, value: unknown, keys: readonly string[]): unknown[] {
  if (Array.isArray(value)) {
    if (value.length === keys.length) return value;
  } else if (typeof value === 'object' && value !== null && keys[0] in value) {
    return keys.map((key) => (value as Record<string, unknown>)[key]);
  }
  const list = keys.join(', ');
  throw argumentError(fn, name, `{ ${list} } or [${list}]`, describe(value));
}

const POINT = ['x', 'y'];
const SIZE = ['width', 'height'];

/** A point with finite coordinates. */
export function readPoint(fn: string, name: string, value: unknown): Point {
  const [x, y] = fields(fn, name, value, POINT);
  return { x: checkNumber(fn, `${name}.x`, x), y: checkNumber(fn, `${name}.y`, y) };
}

/** A point with whole coordinates of 32 bits. */
export function readPixel(fn: string, name: string, value: unknown): Point {
  const [x, y] = fields(fn, name, value, POINT);
  return { x: checkInteger(fn, `${name}.x`, x), y: checkInteger(fn, `${name}.y`, y) };
}

/** A size in whole pixels, each at least `min`. */
export function readSize(fn: string, name: string, value: unknown, min = 0): Size {
  const [width, height] = fields(fn, name, value, SIZE);
  return {
    width: checkInteger(fn, `${name}.width`, width, min),
    height: checkInteger(fn, `${name}.height`, height, min),
  };
}

/** A rectangle in whole pixels. */
export function readRect(fn: string, name: string, value: unknown): Rect {
  const [x, y, width, height] = fields(fn, name, value, ['x', 'y', 'width', 'height']);
  const corner = readPixel(fn, name, [x, y]);
  const size = readSize(fn, name, [width, height]);
  return { x: corner.x, y: corner.y, width: size.width, height: size.height };
}

/** A range within [0, length]. */
export function readRange(fn: string, name: string, value: unknown, length: number): Range {
  const [first, last] = fields(fn, name, value, ['start', 'end']);
  const start = checkInteger(fn, `${name}.start`, first, 0, length);
  return { start, end: checkInteger(fn, `${name}.end`, last, start, length) };
}

export function readRotatedRect(fn: string, name: string, value: unknown): RotatedRect {
  const [center, size, angle] = fields(fn, name, value, ['center', 'size', 'angle']);
  const [width, height] = fields(fn, `${name}.size`, size, SIZE);
  return {
    center: readPoint(fn, `${name}.center`, center),
    size: {
      width: checkNumber(fn, `${name}.size.width`, width, 0),
      height: checkNumber(fn, `${name}.size.height`, height, 0),
    },
    angle: checkNumber(fn, `${name}.angle`, angle),
  };
}

export function readTermCriteria(fn: string, name: string, value: unknown): TermCriteria {
  const [type, maxCount, epsilon] = fields(fn, name, value, ['type', 'maxCount', 'epsilon']);
  return {
    type: checkInteger(fn, `${name}.type`, type, 0, 3),
    maxCount: checkInteger(fn, `${name}.maxCount`, maxCount, 0),
    epsilon: checkNumber(fn, `${name}.epsilon`, epsilon, 0),
  };
}

/** One number for each of `channels`. NaN and the infinities pass. */
export function readScalar(fn: string, name: string, value: unknown, channels: number): number[] {
  if (typeof value === 'number') return new Array<number>(channels).fill(value);
  const most = Math.max(channels, 4);
  const isList = Array.isArray(value) && value.length > 0 && value.length <= most;
  if (isList && value.every((item) => typeof item === 'number')) {
    const values = value.slice(0, channels);
    while (values.length < channels) values.push(0);
    return values;
  }
  throw argumentError(fn, name, `a number or a list of 1 to ${most} numbers`, describe(value));
}
