/** A matrix's type packs its depth and channel count as OpenCV does: depth + 8 × (channels − 1). */
import { argumentError, checkInteger } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { CV_8U, CV_64F } from './type-names.js';

/** The kind of number in a matrix: `CV_8U`, `CV_8S`, `CV_16U`, `CV_16S`, `CV_32S`, `CV_32F` or `CV_64F`. */
export type Depth = 0 | 1 | 2 | 3 | 4 | 5 | 6;

/** The typed array of each depth, in the order of {@link Depth}. */
export type TypedArray =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Int32Array | Float32Array | Float64Array;

interface TypedArrayClass {
  new (length: number): TypedArray;
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): TypedArray;
}

export const ARRAY_OF_DEPTH: readonly TypedArrayClass[] = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Int32Array,
  Float32Array,
  Float64Array,
];
export const BYTES_OF_DEPTH: readonly number[] = [1, 1, 2, 2, 4, 4, 8];
const DEPTH_NAMES = ['CV_8U', 'CV_8S', 'CV_16U', 'CV_16S', 'CV_32S', 'CV_32F', 'CV_64F'];

/** The most channels that a matrix can have. */
export const CV_CN_MAX = 512;

export const makeType = (depth: number, channels: number): number => depth + 8 * (channels - 1);
export const depthOf = (type: number): Depth => (type & 7) as Depth;
export const channelsOf = (type: number): number => (type >> 3) + 1;
export const depthName = (depth: number): string => DEPTH_NAMES[depth];

/** The type with this depth and number of channels: `CV_MAKETYPE(CV_32F, 6)`. */
export function CV_MAKETYPE(depth: Depth, channels: number): number {
  return makeType(
    checkInteger('CV_MAKETYPE', 'depth', depth, CV_8U, CV_64F),
    checkInteger('CV_MAKETYPE', 'channels', channels, 1, CV_CN_MAX),
  );
}

/** The name of a type, such as `"CV_8UC3"`. */
export function typeToString(type: number): string {
  return `${depthName(depthOf(checkType('typeToString', 'type', type)))}C${channelsOf(type)}`;
}

export function checkType(fn: string, name: string, type: unknown): number {
  const fits = typeof type === 'number' && (type & (8 * CV_CN_MAX - 1)) === type;
  if (fits && depthOf(type) <= CV_64F) return type;
  throw argumentError(fn, name, 'a type such as CV_8UC3 or CV_32F', describe(type), 'BAD_TYPE');
}

/** Reads a `dtype` or `ddepth`: a type or depth, or -1 (or nothing) for `fallback`. */
export function readDepth(fn: string, name: string, type: unknown, fallback: Depth): Depth {
  return type === undefined || type === -1 ? fallback : depthOf(checkType(fn, name, type));
}

/** The depth of a typed array, from any realm; undefined for anything else. */
export function depthOfArray(value: unknown): Depth | undefined {
  if (!ArrayBuffer.isView(value)) return undefined;
  const tag = (value as TypedArray)[Symbol.toStringTag] as string;
  if (tag === 'Uint8ClampedArray') return CV_8U;
  const depth = ARRAY_OF_DEPTH.findIndex((kind) => kind.name === tag);
  return depth < 0 ? undefined : (depth as Depth);
}
