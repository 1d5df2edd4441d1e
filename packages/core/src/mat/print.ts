/** How a matrix looks in `console.log`. */
import { extent } from './layout.js';
import type { Mat } from './mat.js';
import { RELEASED } from './storage.js';
import { CV_32F } from './type-names.js';

/** Items shown at each end of a long dimension. */
const EDGE = 3;
/** A dimension up to this long is shown whole. */
const SHORT = 8;

function abridge(length: number, show: (index: number) => string): string[] {
  if (length <= SHORT) return Array.from({ length }, (_, i) => show(i));
  const ends = (start: number) => Array.from({ length: EDGE }, (_, i) => show(start + i));
  return [...ends(0), '…', ...ends(length - EDGE)];
}

export function printMat(mat: Mat): string {
  if (mat.empty()) return `${mat} []`;
  if (mat.storage.elements === RELEASED) return `${mat} (released)`;
  if (mat.offset + extent(mat) > mat.storage.elements.byteLength) return `${mat} (detached)`;
  if (mat.dims > 4) return `${mat} […]`;

  let width = 0;
  const number = (value: number): string => {
    const text = String(mat.depth >= CV_32F ? Number(value.toPrecision(7)) : value);
    width = Math.max(width, text.length);
    return text.padStart(width);
  };
  const block = (indices: number[]): string => {
    if (indices.length === mat.dims) {
      const channels = abridge(mat.channels, (c) => number(mat.at(...indices, c)));
      return mat.channels === 1 ? channels[0] : `(${channels.join(' ')})`;
    }
    const items = abridge(mat.shape[indices.length], (i) => block([...indices, i]));
    if (indices.length === mat.dims - 1) return `[${items.join(', ')}]`;
    const indent = '  '.repeat(indices.length);
    return `[\n${items.map((item) => `${indent}  ${item}`).join(',\n')}\n${indent}]`;
  };
  block([]); // The first pass finds the width of the widest number.
  return `${mat} ${block([])}`;
}
