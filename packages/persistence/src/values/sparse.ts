/**
 * `opencv-sparse-matrix`. Its data list the elements in order, each as the end of its index and then
 * its value. Only the last number of an index is given, unless a negative count −n asks for n more.
 */
import { type SparseElement, SparseMat } from '@cv/core';
import type { Document } from '../document/document.js';
import { formatText, styleOf } from '../numbers/element-format.js';
import { AS_INTEGER } from '../numbers/print.js';
import type { Key } from '../writing/emitter.js';
import type { Writer } from '../writing/writer.js';
import { writeIntegers } from './dense.js';
import { MatrixFields } from './matrix-fields.js';

export const SPARSE_TAG = 'opencv-sparse-matrix';

export function readSparse(document: Document, node: number): SparseMat<SparseElement> {
  const fields = new MatrixFields(document, node);
  const shape = fields.sizes();
  const mat = new SparseMat<SparseElement>(shape.length > 0 ? shape : [0, 0], fields.type());
  const { dims, channels } = mat;
  const numbers = fields.numbers('data');
  const data = numbers.read(numbers.size);
  const index = new Array<number>(dims).fill(0);
  for (let at = 0, element = 1; at < data.length; element++) {
    let given = at === 0 ? dims : 1;
    if (at > 0 && data[at] < 0) given -= data[at++];
    if (!Number.isInteger(given) || given > dims || at + given + channels > data.length) {
      throw fields.error(
        'data',
        `element ${element} of this sparse matrix is cut short or malformed`,
      );
    }
    for (let d = dims - given; d < dims; d++) index[d] = data[at++];
    if (!index.every((i, d) => Number.isInteger(i) && i >= 0 && i < shape[d])) {
      throw fields.error('data', `the index [${index.join(', ')}] lies outside ${shape.join('×')}`);
    }
    mat.set(index, channels === 1 ? data[at] : Array.from(data.subarray(at, at + channels)));
    at += channels;
  }
  return mat;
}

export function writeSparse(writer: Writer, key: Key, mat: SparseMat<SparseElement>): void {
  const { emitter } = writer;
  const { dims, channels, indices, values } = mat.table;
  /** The first dimension in which the indices of two slots differ. */
  const differsAt = (a: number, b: number): number => {
    let d = 0;
    while (d < dims - 1 && indices[a * dims + d] === indices[b * dims + d]) d++;
    return d;
  };
  const slots: number[] = [];
  for (let slot = 0; slot < mat.table.used; slot++) if (mat.table.isTaken(slot)) slots.push(slot);
  slots.sort((a, b) => {
    const d = differsAt(a, b);
    return indices[a * dims + d] - indices[b * dims + d];
  });

  writer.begin(key, { isMap: true, tag: SPARSE_TAG });
  writeIntegers(writer, 'sizes', mat.shape);
  emitter.string('dt', formatText(mat.depth, channels));
  writer.begin('data', { isMap: false, flow: true });
  const style = styleOf(mat.depth);
  for (const [i, slot] of slots.entries()) {
    const first = i === 0 ? 0 : differsAt(slots[i - 1], slot);
    if (i > 0 && first < dims - 1) emitter.number(undefined, first - dims + 1, AS_INTEGER);
    for (let d = first; d < dims; d++)
      emitter.number(undefined, indices[slot * dims + d], AS_INTEGER);
    for (let c = 0; c < channels; c++)
      emitter.number(undefined, values[slot * channels + c], style);
  }
  writer.end();
  writer.end();
}
