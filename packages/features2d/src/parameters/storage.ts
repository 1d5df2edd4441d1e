/** The parts of `@cv/persistence` that settings pass through, by shape, so that it is no dependency. */
import type { Mat } from '@cv/core';
import { argumentError, describe } from '@cv/core/internal';

/** What `read` takes: a `FileStorage` that is open for reading, or one of its `FileNode`s. */
export interface StorageSource {
  /** The node under `key`, which is none if there is no such key. */
  get(key: string): StoredNode;
}

/** As much of a `FileNode` as `read` uses. */
export interface StoredNode extends StorageSource {
  /** Whether it is missing or null. */
  isNone(): boolean;
  /** Its value as a number. */
  real(): number;
  /** Its value as a boolean. */
  boolean(): boolean;
  /** Its value as text. */
  string(): string;
  /** Its value as a matrix. */
  mat(): Mat;
}

/** What `write` takes: a `FileStorage` that is open for writing. */
export interface StorageTarget {
  /** Writes `value` under `name`. */
  write(name: string, value: unknown, options?: { real?: boolean }): unknown;
  /** Opens a map called `name`. */
  startWriteStruct(name: string, kind: '{'): unknown;
  /** Closes the map that was opened last. */
  endWriteStruct(): unknown;
}

/** Something that keeps its settings in a storage file. */
export interface Storable {
  /** Takes the settings that `node` holds. */
  read(node: StorageSource): void;
  /** Writes its settings into the map that is open in `storage`. */
  write(storage: StorageTarget): void;
}

export function checkSource(fn: string, node: StorageSource): void {
  if (typeof node?.get === 'function' && !(node instanceof Map)) return;
  throw argumentError(fn, 'node', 'a FileNode or FileStorage of @cv/persistence', describe(node));
}

/** Runs `body` inside a new map called `name`, or in the open one if there is no name. */
export function writeMap(
  fn: string,
  storage: StorageTarget,
  name: string | undefined,
  body: () => void,
): void {
  if (typeof storage?.startWriteStruct !== 'function') {
    throw argumentError(fn, 'storage', 'a FileStorage of @cv/persistence', describe(storage));
  }
  if (name !== undefined && typeof name !== 'string') {
    throw argumentError(fn, 'name', 'a string', describe(name));
  }
  if (name) storage.startWriteStruct(name, '{');
  body();
  if (name) storage.endWriteStruct();
}

/** Lets `part` read the map called `key`, if it can and there is one. */
export function readPart(node: StorageSource, key: string, part: Partial<Storable>): void {
  const stored = node.get(key);
  if (!stored.isNone()) part.read?.(stored);
}

/** Lets `part` write a map called `key`, if it can. */
export function writePart(storage: StorageTarget, key: string, part: Partial<Storable>): void {
  if (!part.write) return;
  storage.startWriteStruct(key, '{');
  part.write(storage);
  storage.endWriteStruct();
}
