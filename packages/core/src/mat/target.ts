import { argumentError } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { requireAttached } from './elements.js';
import { Mat } from './mat.js';

/** Reads a matrix that is updated in place, for which a copy of a list would not do. */
export function inputTarget(fn: string, name: string, value: unknown): Mat {
  if (!(value instanceof Mat)) throw argumentError(fn, name, 'a Mat', describe(value));
  requireAttached(fn, name, value);
  return value;
}
