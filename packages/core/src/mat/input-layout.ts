import { argumentError } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import type { Layout } from './layout.js';
import { fromLists, revived, wrapped } from './plain.js';
import type { TypedArray } from './types.js';

/** The layout of any InputArray that is not already a matrix. Typed arrays are shared, not copied. */
export function layoutOfData(fn: string, name: string, value: unknown, type?: number): Layout {
  if (Array.isArray(value)) return fromLists(fn, name, value, type);
  if (ArrayBuffer.isView(value)) return wrapped(fn, value, [(value as TypedArray).length ?? 0], 1);
  if (typeof value === 'object' && value !== null) {
    if ('data' in value && 'width' in value && 'height' in value) {
      return wrapped(fn, value.data, { width: value.width, height: value.height }, 4);
    }
    const layout = revived(fn, name, value);
    if (layout) return layout;
  }
  const accepted = 'a Mat, a typed array, a list of numbers, rows or points, or ImageData';
  throw argumentError(fn, name, accepted, describe(value));
}
