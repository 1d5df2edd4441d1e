import { argumentError, describe } from '@cv/core/internal';
import type { FileNode } from '../nodes/file-node.js';
import { isTypeName } from '../writing/writer.js';
import { isDenseTag } from './dense.js';
import { SPARSE_TAG } from './sparse.js';

/** How instances of one of your own types are written and read. */
export interface StorageType<T> {
  /** What marks it in files, such as `my-camera`: letters, digits and `_ - . / : +`. */
  name: string;
  /** Whether `value` is of this type. */
  isInstance(value: object): boolean;
  /** Its fields, as a plain object of anything that can be written. */
  write(value: T): object;
  /** Makes an instance from the map that `write` gave. */
  read(node: FileNode): T;
}

/** The latest first, so that a subclass can be registered after its base. */
let types: readonly StorageType<unknown>[] = [];

/**
 * Lets storage files hold instances of your own type, and gives a function that undoes that. A type
 * replaces an earlier one of the same name.
 *
 * ```ts
 * registerType<Date>({
 *   name: 'date',
 *   isInstance: (value) => value instanceof Date,
 *   write: (date) => ({ iso: date.toISOString() }),
 *   read: (node) => new Date(node.get('iso').string()),
 * });
 * ```
 */
export function registerType<T>(type: StorageType<T>): () => void {
  const fn = 'registerType';
  const name: unknown = type?.name;
  if (!isTypeName(name) || isDenseTag(name) || name === SPARSE_TAG) {
    throw argumentError(
      fn,
      'name',
      'a word such as "my-camera" that is not built in',
      describe(name),
    );
  }
  for (const method of ['isInstance', 'write', 'read'] as const) {
    if (typeof type[method] !== 'function')
      throw argumentError(fn, method, 'a function', describe(type[method]));
  }
  types = [type, ...types.filter((other) => other.name !== name)];
  return () => {
    types = types.filter((other) => other !== type);
  };
}

export const typeNamed = (name: string) => types.find((type) => type.name === name);
export const typeOfInstance = (value: object) => types.find((type) => type.isInstance(value));
