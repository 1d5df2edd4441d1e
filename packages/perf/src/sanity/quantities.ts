/** Takes a test's results apart into runs of numbers that can be compared and pointed at. */
import { createHash } from 'node:crypto';
import { Mat, type TypedArray, typeToString } from '@cv/core';
import { argumentError, describe } from '@cv/core/internal';

export interface Quantity {
  /** The path to it, such as `sum` or `result.H`. */
  name: string;
  /** All about it that must match exactly: its shape and type, or its text. */
  kind: string;
  values: ArrayLike<number>;
  /** Names one of the values for people. */
  place(index: number): string;
}

const DEEPEST = 32;

function ofMatrix(name: string, mat: Mat): Quantity {
  const { shape, channels } = mat;
  return {
    name,
    kind: `a ${shape.join('x')} ${typeToString(mat.type)} matrix`,
    values: (mat.isContinuous() ? mat : mat.clone()).data,
    place(index) {
      const position: number[] = [];
      let rest = Math.floor(index / channels);
      for (const length of shape.toReversed()) {
        position.unshift(rest % length);
        rest = Math.floor(rest / length);
      }
      const where =
        mat.dims === 2 ? `row ${position[0]}, column ${position[1]}` : `(${position.join(', ')})`;
      return `${name} at ${where}${channels > 1 ? `, channel ${index % channels}` : ''}`;
    },
  };
}

const hasOnlyFields = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';

function outline(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return `an object of ${Object.keys(value as object).length} fields`;
}

/** Matrices and text stand alone. All the plain numbers, such as those of keypoints, form one run. */
export function quantitiesOf(name: string, result: unknown): Quantity[] {
  const found: Quantity[] = [];
  const paths: string[] = [];
  const numbers: number[] = [];

  function visit(path: string, value: unknown, depth: number): void {
    const place = (index: number): string => `${path}[${index}]`;
    if (typeof value === 'number') {
      paths.push(path);
      numbers.push(value);
    } else if (value instanceof Mat) {
      found.push(ofMatrix(path, value));
    } else if (ArrayBuffer.isView(value) && typeof (value as TypedArray)[0] === 'number') {
      const values = value as TypedArray;
      found.push({
        name: path,
        kind: `${values.length} values in a ${values[Symbol.toStringTag]}`,
        values,
        place,
      });
    } else if (ArrayBuffer.isView(value) && value.byteLength === 0) {
      found.push({ name: path, kind: 'an empty typed array', values: [], place });
    } else if (value === null || typeof value === 'boolean' || typeof value === 'string') {
      found.push({ name: path, kind: JSON.stringify(value), values: [], place });
    } else if (depth === DEEPEST) {
      throw argumentError(
        'sanityCheck',
        name,
        `nested at most ${DEEPEST} deep`,
        'more, or a cycle',
      );
    } else if (Array.isArray(value)) {
      for (const [index, item] of value.entries()) visit(place(index), item, depth + 1);
    } else if (hasOnlyFields(value)) {
      for (const key of Object.keys(value).sort()) {
        if (value[key] !== undefined) visit(`${path}.${key}`, value[key], depth + 1);
      }
    } else {
      const accepted = 'a matrix, number, string, boolean or null, or a list or object of those';
      throw argumentError('sanityCheck', path, accepted, describe(value));
    }
  }

  visit(name, result, 0);
  if (found[0]?.name === name) return found;
  const layout = createHash('sha1').update([...paths, ...found.map((part) => part.name)].join());
  const kind =
    typeof result === 'number'
      ? 'a number'
      : `${outline(result)} (layout ${layout.digest('hex').slice(0, 8)})`;
  return [{ name, kind, values: numbers, place: (index) => paths[index] }, ...found];
}
