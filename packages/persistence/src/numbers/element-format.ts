/** OpenCV's format strings, such as `3u` or `2if`: the fields of one element, each with a count. */
import { CV_8S, CV_8U, CV_16S, CV_16U, CV_32F, CV_32S, CV_64F, type Depth } from '@cv/core';
import { argumentError, describe } from '@cv/core/internal';
import { AS_DOUBLE, AS_FLOAT, AS_INTEGER, type NumberStyle } from './print.js';

/** One kind of number in a file. */
export interface FieldType {
  /** The depth that holds it. */
  readonly depth: Depth;
  /** Its size in a base64 block. */
  readonly bytes: number;
  /** Whether it is a 64-bit integer, which its depth holds only up to 2^53. */
  readonly isLong?: boolean;
  read(view: DataView, at: number): number;
}

function halfFloat(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const sign = bits & 0x8000 ? -1 : 1;
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return (sign * (exponent ? (1024 + fraction) * (1 << (exponent - 1)) : fraction)) / (1 << 24);
}

const scratch = /* @__PURE__ */ new DataView(new ArrayBuffer(4));

function brainFloat(bits: number): number {
  scratch.setUint16(0, bits);
  return scratch.getFloat32(0);
}

const FIELD_TYPES: Readonly<Record<string, FieldType>> = {
  u: { depth: CV_8U, bytes: 1, read: (view, at) => view.getUint8(at) },
  c: { depth: CV_8S, bytes: 1, read: (view, at) => view.getInt8(at) },
  w: { depth: CV_16U, bytes: 2, read: (view, at) => view.getUint16(at, true) },
  s: { depth: CV_16S, bytes: 2, read: (view, at) => view.getInt16(at, true) },
  i: { depth: CV_32S, bytes: 4, read: (view, at) => view.getInt32(at, true) },
  f: { depth: CV_32F, bytes: 4, read: (view, at) => view.getFloat32(at, true) },
  d: { depth: CV_64F, bytes: 8, read: (view, at) => view.getFloat64(at, true) },
  h: { depth: CV_32F, bytes: 2, read: (view, at) => halfFloat(view.getUint16(at, true)) },
  // OpenCV 5's booleans, unsigned integers, brain floats and 64-bit integers.
  b: { depth: CV_8U, bytes: 1, read: (view, at) => view.getUint8(at) },
  n: { depth: CV_64F, bytes: 4, read: (view, at) => view.getUint32(at, true) },
  H: { depth: CV_32F, bytes: 2, read: (view, at) => brainFloat(view.getUint16(at, true)) },
  I: {
    depth: CV_64F,
    bytes: 8,
    isLong: true,
    read: (view, at) => Number(view.getBigInt64(at, true)),
  },
  U: {
    depth: CV_64F,
    bytes: 8,
    isLong: true,
    read: (view, at) => Number(view.getBigUint64(at, true)),
  },
};
const LETTER_OF_DEPTH = 'ucwsifd';
const MOST_FIELDS = 4096;

/** The type of each value of one element. */
export type ElementFormat = readonly FieldType[];

export const FORMAT_WORDS =
  'a format such as "f" or "2if", of the letters u, c, w, s, i, f, d and h';

/** Undefined if `text` is no format. */
export function parseFormat(text: string): ElementFormat | undefined {
  if (text.length > MOST_FIELDS || !/^(([1-9]\d*)?[ucwsifdhbnHIU])+$/.test(text)) return undefined;
  const fields: FieldType[] = [];
  for (const [, digits, letter] of text.matchAll(/(\d*)(\D)/g)) {
    const count = Number(digits || 1);
    if (fields.length + count > MOST_FIELDS) return undefined;
    for (let i = 0; i < count; i++) fields.push(FIELD_TYPES[letter]);
  }
  return fields;
}

export function readFormat(fn: string, value: unknown): ElementFormat {
  const format = typeof value === 'string' ? parseFormat(value) : undefined;
  if (!format) throw argumentError(fn, 'format', FORMAT_WORDS, describe(value));
  return format;
}

/** The type that all fields share, if they do. */
export function uniformType(format: ElementFormat): FieldType | undefined {
  return format.every((field) => field === format[0]) ? format[0] : undefined;
}

export function formatText(depth: Depth, channels: number): string {
  return `${channels > 1 ? channels : ''}${LETTER_OF_DEPTH[depth]}`;
}

export function styleOf(depth: Depth): NumberStyle {
  if (depth === CV_64F) return AS_DOUBLE;
  return depth === CV_32F ? AS_FLOAT : AS_INTEGER;
}
