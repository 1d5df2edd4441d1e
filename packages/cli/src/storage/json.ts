/** Plain values and matrices as standard JSON, in pieces, since the whole may outgrow a string. */
import { Mat, SparseMat, type TypedArray } from '@cv/core';
import { printable } from '../output/terminal.js';

type Write = (text: string) => void;

function writeList(length: number, write: Write, writeItem: (index: number) => void): void {
  write('[');
  for (let i = 0; i < length; i++) {
    if (i > 0) write(',');
    writeItem(i);
  }
  write(']');
}

function writeNested(data: TypedArray, shape: readonly number[], write: Write): void {
  const [length, ...rest] = shape;
  const step = data.length / length;
  writeList(length, write, (i) => {
    if (rest.length === 0) writeJson(data[i], write);
    else writeNested(data.subarray(i * step, (i + 1) * step), rest, write);
  });
}

export function writeJson(value: unknown, write: Write): void {
  if (typeof value === 'string') {
    write(printable(JSON.stringify(value)));
  } else if (typeof value === 'number' && !Number.isFinite(value)) {
    write(`"${value}"`);
  } else if (typeof value !== 'object' || value === null) {
    write(String(value));
  } else if (value instanceof Mat) {
    const shape = value.channels > 1 ? [...value.shape, value.channels] : value.shape;
    writeNested(value.data, value.empty() ? [0] : shape, write);
  } else if (value instanceof SparseMat) {
    writeJson({ shape: value.shape, entries: [...value] }, write);
  } else if (Array.isArray(value)) {
    writeList(value.length, write, (i) => writeJson(value[i], write));
  } else {
    write('{');
    for (const [i, [key, item]] of Object.entries(value).entries()) {
      if (i > 0) write(',');
      writeJson(key, write);
      write(':');
      writeJson(item, write);
    }
    write('}');
  }
}
