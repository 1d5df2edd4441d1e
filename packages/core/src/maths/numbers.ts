/** OpenCV's functions of single numbers, which work in single precision. */
import { argumentError } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';

function single(fn: string, name: string, value: unknown): number {
  if (typeof value === 'number') return Math.fround(value);
  throw argumentError(fn, name, 'a number', describe(value));
}

/** The cube root, negative for a negative `val`, in single precision. */
export function cubeRoot(val: number): number {
  return Math.fround(Math.cbrt(single('cubeRoot', 'val', val)));
}

/** OpenCV's odd polynomial for the arctangent on [0, 1], highest power first. */
const ARCTANGENT = [
  -0.04432655554792128, 0.1555786518463281, -0.3258083974640975, 0.9997878412794807,
];

/**
 * The angle of the vector (x, y) in degrees, from 0 to 360, by OpenCV's approximation, which is good
 * to 0.01°. It serves ported code; `Math.atan2` is exact.
 */
export function fastAtan2(y: number, x: number): number {
  const rise = Math.abs(single('fastAtan2', 'y', y));
  const run = Math.abs(single('fastAtan2', 'x', x));
  const tangent = Math.min(rise, run) / (Math.max(rise, run) + Number.EPSILON);
  const radians = tangent * ARCTANGENT.reduce((sum, term) => sum * tangent ** 2 + term);
  let angle = (radians * 180) / Math.PI;
  if (rise > run) angle = 90 - angle;
  if (x < 0) angle = 180 - angle;
  return Math.fround(y < 0 ? 360 - angle : angle);
}
