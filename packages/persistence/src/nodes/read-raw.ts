import { CV_64F, type TypedArray } from '@cv/core';
import { ARRAY_OF_DEPTH, checkInteger, checkOptions, saturate } from '@cv/core/internal';
import { readFormat } from '../numbers/element-format.js';
import type { NumberReader } from '../values/number-reader.js';

/** The options of `readRaw`. */
export interface ReadRawOptions {
  /** The most elements to read, each of one value for each field of the format. Default: all. */
  count?: number;
}

/** Reads elements out of the `remaining` items of a reader; without one, there are none. */
export function readRaw(
  fn: string,
  reader: NumberReader | undefined,
  remaining: number,
  format: string,
  options: ReadRawOptions,
): TypedArray {
  const fields = readFormat(fn, format);
  checkOptions(fn, options);
  const wanted =
    options.count === undefined ? remaining : checkInteger(fn, 'count', options.count, 0);
  const length = Math.min(wanted * fields.length, remaining);
  if (reader && length % fields.length !== 0) {
    const { document, node } = reader;
    const reason = `${length} values do not make whole elements of the format "${format}"`;
    throw document.source.error(document.start(node), reason);
  }
  const isUniform = fields.every(({ depth }) => depth === fields[0].depth);
  const depth = isUniform ? fields[0].depth : CV_64F;
  const values = new ARRAY_OF_DEPTH[depth](length);
  reader?.readInto(values, depth);
  if (!isUniform) {
    for (let i = 0; i < length; i++)
      values[i] = saturate(values[i], fields[i % fields.length].depth);
  }
  return values;
}
