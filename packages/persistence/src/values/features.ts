/** Keypoints and matches, which OpenCV writes as short lists of numbers. */
import type { DMatch, KeyPoint } from '@cv/core';
import { type Document, MAP, MISSING, NUMBER, SEQUENCE } from '../document/document.js';
import { AS_DOUBLE, AS_INTEGER } from '../numbers/print.js';
import type { Key } from '../writing/emitter.js';
import type { Writer } from '../writing/writer.js';
import { NumberReader, numberOf } from './number-reader.js';

interface Layout<T> {
  readonly name: string;
  /** The way to each number in the plain object, in the order of the list. */
  readonly paths: readonly (readonly string[])[];
  /** For each number, `i` if it is an integer. */
  readonly format: string;
  make(values: ArrayLike<number>, at: number): T;
}

export const KEYPOINT: Layout<KeyPoint> = {
  name: 'keypoint',
  paths: [['pt', 'x'], ['pt', 'y'], ['size'], ['angle'], ['response'], ['octave'], ['classId']],
  format: 'fffffii',
  make: (values, at) => ({
    pt: { x: values[at], y: values[at + 1] },
    size: values[at + 2],
    angle: values[at + 3],
    response: values[at + 4],
    octave: values[at + 5],
    classId: values[at + 6],
  }),
};

export const MATCH: Layout<DMatch> = {
  name: 'match',
  paths: [['queryIdx'], ['trainIdx'], ['imgIdx'], ['distance']],
  format: 'iiif',
  make: (values, at) => ({
    queryIdx: values[at],
    trainIdx: values[at + 1],
    imgIdx: values[at + 2],
    distance: values[at + 3],
  }),
};

function readFlat<T>(document: Document, node: number, layout: Layout<T>): T[] {
  const { length } = layout.paths;
  const numbers = new NumberReader(document, node);
  if (numbers.size % length !== 0) {
    const reason = `a ${layout.name} takes ${length} numbers, but this list has ${numbers.size}`;
    throw document.source.error(document.start(node), reason);
  }
  const values = numbers.read(numbers.size);
  return Array.from({ length: values.length / length }, (_, i) => layout.make(values, i * length));
}

function readMap<T>(document: Document, map: number, layout: Layout<T>): T {
  const step = (node: number, key: string): number => {
    const child = document.kind(node) === MAP ? document.find(node, key) : MISSING;
    if (child !== MISSING) return child;
    throw document.source.error(document.start(map), `this ${layout.name} has no ${key}`);
  };
  return layout.make(
    layout.paths.map((path) => numberOf(document, path.reduce(step, map))),
    0,
  );
}

/** Reads a list of lists, the flat list of OpenCV 2, or the maps that `writeStorage` writes. */
export function readFeatures<T>(document: Document, node: number, layout: Layout<T>): T[] {
  const readItem = (item: number): T[] =>
    document.kind(item) === MAP
      ? [readMap(document, item, layout)]
      : readFlat(document, item, layout);
  if (document.kind(node) !== SEQUENCE) return readItem(node);
  const items = document.children(node).map((child) => document.resolve(child));
  return items.every((item) => document.kind(item) === NUMBER)
    ? readItem(node)
    : items.flatMap(readItem);
}

/** The numbers of `value`, if it is an object with the layout's fields and no others. */
function numbersOf(value: unknown, { paths, format }: Layout<unknown>): number[] | undefined {
  const step = (object: unknown, key: string) => (object as Record<string, unknown> | null)?.[key];
  const numbers: number[] = [];
  for (const [i, path] of paths.entries()) {
    const number = path.reduce(step, value);
    if (typeof number !== 'number' || (format[i] === 'i' && number !== (number | 0)))
      return undefined;
    numbers.push(number);
  }
  const fieldCount = new Set(paths.map(([key]) => key)).size;
  return Object.keys(value as object).length === fieldCount ? numbers : undefined;
}

/** Writes `value` if it is a keypoint or a match, and tells whether it was. */
export function writeFeature(writer: Writer, key: Key, value: object): boolean {
  const layout = 'pt' in value ? KEYPOINT : MATCH;
  const numbers = numbersOf(value, layout);
  if (!numbers) return false;
  writer.begin(key, { isMap: false, flow: true });
  for (const [i, number] of numbers.entries()) {
    writer.emitter.number(undefined, number, layout.format[i] === 'i' ? AS_INTEGER : AS_DOUBLE);
  }
  writer.end();
  return true;
}
