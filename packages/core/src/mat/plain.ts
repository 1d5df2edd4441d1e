/** Between matrices and plain JavaScript data. */
import { argumentError, checkInteger } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { attachedElements } from './elements.js';
import {
  extent,
  freshLayout,
  Layout,
  type Placement,
  pixelBytes,
  product,
  readShape,
} from './layout.js';
import type { Mat } from './mat.js';
import { saturate } from './saturate.js';
import { storageOver } from './storage.js';
import { CV_8U, CV_64F } from './type-names.js';
import {
  ARRAY_OF_DEPTH,
  CV_CN_MAX,
  channelsOf,
  checkType,
  type Depth,
  depthOf,
  depthOfArray,
  makeType,
  type TypedArray,
} from './types.js';

/** Lists of numbers, nested to any depth. */
export type NestedArray = (number | NestedArray)[];

/** Looks at a typed array as a packed matrix. */
export function wrapped(fn: string, array: unknown, shape: unknown, channels: unknown): Layout {
  const depth = depthOfArray(array);
  if (depth === undefined) {
    const accepted = 'a typed array of 8-, 16- or signed 32-bit integers, or of floats';
    throw argumentError(fn, 'data', accepted, describe(array), 'BAD_TYPE');
  }
  let elements = array as TypedArray;
  const lengths = readShape(fn, shape);
  const type = makeType(depth, checkInteger(fn, 'channels', channels, 1, CV_CN_MAX));
  const needed = product(lengths) * channelsOf(type);
  if (elements.length !== needed) {
    const accepted = `${needed} values long for ${lengths.join('×')} with ${channels} channels`;
    throw argumentError(fn, 'data', accepted, `${elements.length}`, 'BAD_SIZE');
  }
  // A Buffer's `slice` and a clamped array's stores would behave unlike those of any other matrix.
  if (depth === CV_8U && elements.constructor !== Uint8Array) {
    elements = new ARRAY_OF_DEPTH[depth](elements.buffer, elements.byteOffset, needed);
  }
  return new Layout(storageOver(elements), 0, type, lengths);
}

/** A list's items, or a point's coordinates. */
function itemsOf(value: unknown): ArrayLike<unknown> | undefined {
  if (Array.isArray(value) || depthOfArray(value) !== undefined) return value as ArrayLike<unknown>;
  if (typeof value !== 'object' || value === null || !('x' in value && 'y' in value))
    return undefined;
  return 'z' in value ? [value.x, value.y, value.z] : [value.x, value.y];
}

/**
 * Copies nested lists. The innermost level holds the channels if it is made of points, is the third
 * of three levels, or has as many items as `type` has channels (more than one).
 */
export function fromLists(
  fn: string,
  name: string,
  lists: readonly unknown[],
  type?: number,
): Layout {
  const lengths: number[] = [];
  let hasPoints = false;
  for (
    let item: unknown = lists, items = itemsOf(item);
    items && lengths.length <= 33;
    items = itemsOf(item)
  ) {
    lengths.push(items.length);
    hasPoints = items !== item;
    item = items[0];
  }
  const innermost = lengths[lengths.length - 1];
  let channels = hasPoints || (lengths.length === 3 && type === undefined) ? innermost : 1;
  if (type !== undefined && channelsOf(type) > 1) channels = channelsOf(type);
  if (lists.length > 0 && channels > 1 && channels !== innermost) {
    throw argumentError(
      fn,
      `each innermost list of ${name}`,
      `${channels} long`,
      `${innermost}`,
      'BAD_SIZE',
    );
  }
  checkInteger(fn, `the channel count of ${name}`, channels, 1, CV_CN_MAX);
  const outer = channels > 1 && lists.length > 0 ? lengths.slice(0, -1) : lengths;
  const depth: Depth = type === undefined ? CV_64F : depthOf(type);
  const layout = freshLayout(
    fn,
    readShape(fn, outer.length ? outer : [1]),
    makeType(depth, channels),
    false,
  );

  const { elements } = layout.storage;
  let next = 0;
  const copy = (value: unknown, level: number): void => {
    if (level === lengths.length) {
      if (typeof value !== 'number')
        throw argumentError(fn, `each value of ${name}`, 'a number', describe(value));
      elements[next++] = saturate(value, depth);
      return;
    }
    const items = itemsOf(value);
    if (items?.length !== lengths[level]) {
      const accepted = `${lengths[level]} long, like the first`;
      throw argumentError(fn, `each list in ${name}`, accepted, describe(value), 'BAD_SIZE');
    }
    for (let i = 0; i < items.length; i++) copy(items[i], level + 1);
  };
  copy(lists, 0);
  return layout;
}

export function toLists(mat: Mat): NestedArray {
  const elements = attachedElements('Mat.toArray', mat, false);
  const size = mat.elemSize1();
  const shape = mat.channels > 1 ? [...mat.shape, mat.channels] : mat.shape;
  const steps = [...mat.steps, size];
  const list = (level: number, start: number): NestedArray =>
    Array.from({ length: shape[level] }, (_, i) => {
      const offset = start + i * steps[level];
      return level === shape.length - 1 ? elements[offset / size] : list(level + 1, offset);
    });
  return list(0, mat.offset);
}

/** Takes back what `postMessage` or `structuredClone` made of a Mat; undefined for anything else. */
export function revived(fn: string, name: string, value: object): Layout | undefined {
  const { storage, offset, type, shape, steps } = value as Partial<Placement>;
  if (!storage || !Array.isArray(steps)) return undefined;
  const checked = checkType(fn, `${name}.type`, type);
  const lengths = readShape(fn, shape);
  const layout = new Layout(storageOver(storage.elements), Number(offset), checked, lengths, steps);
  const isSound =
    depthOfArray(storage.elements) === depthOf(checked) &&
    steps.length === lengths.length &&
    steps.at(-1) === pixelBytes(checked) &&
    [offset, ...steps].every(
      (bytes) => bytes >= 0 && bytes % storage.elements.BYTES_PER_ELEMENT === 0,
    ) &&
    layout.offset + extent(layout) <= storage.elements.byteLength;
  return isSound ? layout : undefined;
}
