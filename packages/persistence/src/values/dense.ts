/** Dense matrices: `opencv-matrix`, `opencv-nd-matrix`, the old `opencv-image`, and ROS's. */
import { Mat, type TypedArray } from '@cv/core';
import { allocate, channelsOf } from '@cv/core/internal';
import {
  BINARY,
  type Document,
  MAP,
  MISSING,
  NUMBER,
  NUMBERS,
  SEQUENCE,
  STRING,
} from '../document/document.js';
import { HEADER_BYTES } from '../numbers/binary-block.js';
import { formatText, parseFormat, styleOf, uniformType } from '../numbers/element-format.js';
import { AS_INTEGER } from '../numbers/print.js';
import type { Key } from '../writing/emitter.js';
import type { Writer } from '../writing/writer.js';
import { MatrixFields } from './matrix-fields.js';
import { sizeOf } from './number-reader.js';

const MATRIX_TAG = 'opencv-matrix';
const ND_MATRIX_TAG = 'opencv-nd-matrix';

export const isDenseTag = (tag: string): boolean => tag === MATRIX_TAG || tag === ND_MATRIX_TAG;

function holdsNumbers(document: Document, node: number): boolean {
  const kind = document.kind(node);
  if (kind !== SEQUENCE) return kind === NUMBERS || kind === BINARY || kind === NUMBER;
  return document
    .children(node)
    .every((child) => document.kind(document.resolve(child)) === NUMBER);
}

/** Whether a node is tagged as a matrix, or is a map of just `rows`, `cols`, `data` and perhaps `dt`. */
export function isDense(document: Document, node: number): boolean {
  const tag = document.tag(node);
  if (tag) return isDenseTag(tag);
  const rows = document.kind(node) === MAP ? document.find(node, 'rows') : MISSING;
  if (rows === MISSING || document.kind(rows) !== NUMBER) return false;
  const [cols, data, dt] = ['cols', 'data', 'dt'].map((key) => document.find(node, key));
  if (cols === MISSING || data === MISSING || sizeOf(document, node) !== (dt === MISSING ? 3 : 4))
    return false;
  const isFormat = (text: number) =>
    document.kind(text) === STRING && parseFormat(document.texts[document.payload(text)]);
  if (dt !== MISSING && !isFormat(dt)) return false;
  return document.kind(cols) === NUMBER && holdsNumbers(document, data);
}

/** Whether a plain object would be read back as a matrix, and refused for its size. */
export function isFaultyMatrix(record: Record<string, unknown>): boolean {
  const { rows, cols, data, dt = 'd' } = record;
  if (typeof rows !== 'number' || typeof cols !== 'number' || typeof dt !== 'string') return false;
  const keys = Object.keys(record).filter((key) => key !== 'dt' && record[key] !== undefined);
  const format = parseFormat(dt);
  const values = ArrayBuffer.isView(data)
    ? (data as TypedArray)
    : Array.isArray(data)
      ? data
      : [data];
  if (
    keys.length !== 3 ||
    !format ||
    (Array.isArray(values) && values.some((value) => typeof value !== 'number'))
  )
    return false;
  const isShape = [rows, cols].every((length) => length >= 0 && length === (length | 0));
  return !isShape || !uniformType(format) || rows * cols * format.length !== values.length;
}

function shapeOf(fields: MatrixFields): number[] {
  if (fields.has('sizes')) {
    const sizes = fields.sizes();
    if (sizes.length > 0) return sizes.length === 1 ? [sizes[0], 1] : sizes;
    // OpenCV 5 has matrices of no dimensions, which hold one element.
    return fields.numbers('data').size > 0 ? [1, 1] : [0, 0];
  }
  if (fields.has('rows') || !fields.has('height'))
    return [fields.length('rows'), fields.length('cols')];
  if (fields.text('layout') === 'planar')
    throw fields.error('layout', 'only interleaved images can be read');
  return [fields.length('height'), fields.length('width')];
}

export function readDense(document: Document, node: number): Mat {
  const fields = new MatrixFields(document, node);
  const shape = shapeOf(fields);
  const type = fields.type();
  const data = fields.numbers('data');
  const channels = channelsOf(type);
  const count = shape.includes(0) ? 0 : shape.reduce((product, size) => product * size, channels);
  if (count !== data.size) {
    const declared = `${shape.join('×')}${channels > 1 ? ` of ${channels} channels` : ''}`;
    throw fields.error(
      'data',
      `this matrix is declared as ${declared}, but holds ${data.size} values`,
    );
  }
  const mat = allocate(document.source.origin.fn, shape, type);
  data.readInto(mat.data, mat.depth);
  if (/[IU]/.test(fields.text('dt')) && !mat.data.every(Number.isSafeInteger)) {
    throw fields.error('data', 'this matrix has integers past 2^53, which no depth can hold');
  }
  return mat;
}

/** Writes `values` as a sequence in flow style. */
export function writeIntegers(writer: Writer, key: Key, values: readonly number[]): void {
  writer.begin(key, { isMap: false, flow: true });
  writer.emitter.numbers(Int32Array.from(values), AS_INTEGER);
  writer.end();
}

function binaryBlock({ data, depth, channels }: Mat): Uint8Array {
  const block = new Uint8Array(HEADER_BYTES + data.byteLength);
  new TextEncoder().encodeInto(`${channels}${formatText(depth, 1)}`.padEnd(HEADER_BYTES), block);
  block.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), HEADER_BYTES);
  return block;
}

export function writeDense(writer: Writer, key: Key, source: Mat): void {
  const { emitter } = writer;
  const host = source.getMat();
  const mat = host.isContinuous() ? host : Mat.from(host);
  writer.begin(key, { isMap: true, tag: mat.dims === 2 ? MATRIX_TAG : ND_MATRIX_TAG });
  if (mat.dims === 2) {
    emitter.number('rows', mat.rows, AS_INTEGER);
    emitter.number('cols', mat.cols, AS_INTEGER);
  } else {
    writeIntegers(writer, 'sizes', mat.shape);
  }
  emitter.string('dt', formatText(mat.depth, mat.channels));
  if (writer.settings.base64 && emitter.takesBinary && !mat.empty()) {
    emitter.binary('data', binaryBlock(mat));
  } else {
    writer.begin('data', { isMap: false, flow: true });
    emitter.numbers(mat.data, styleOf(mat.depth));
    writer.end();
  }
  writer.end();
}
