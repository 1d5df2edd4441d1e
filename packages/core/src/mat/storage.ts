import { allocateBytes } from '#platform';
import { CvError } from '../errors/cv-error.js';
import { ARRAY_OF_DEPTH, BYTES_OF_DEPTH, type Depth, type TypedArray } from './types.js';

/** Whoever has the current contents of a storage while its typed array does not: a backend or stream. */
export interface Holder {
  /** Lets go of the storage. With `writeBack`, its typed array is brought up to date first. */
  release(writeBack: boolean): void;
}

/** A device's copy of a storage. Unlike a holder's, it stays good while the host only reads. */
export interface Replica {
  /** Brings the typed array up to date. If the host `writes`, the copy is then out of date. */
  toHost(writes: boolean): void;
  /** Leaves the device if only a scope kept it there, with or without its contents. */
  endLease(writeBack: boolean): void;
  /** Gives its memory back, and whatever only it holds. */
  free(): void;
}

/** The memory that a matrix and all its views share. */
export interface Storage {
  replica: Replica | undefined;
  /** Only releasing replaces it. */
  elements: TypedArray;
  holder: Holder | undefined;
  /** Set inside a scope, where a backend may hold on to the contents. `blank` ones need no copy. */
  lease: 'kept' | 'blank' | undefined;
}

export function storageOver(elements: TypedArray): Storage {
  // `postMessage` copies the fields in order, and copying a replica brings the elements up to date.
  return { replica: undefined, elements, holder: undefined, lease: undefined };
}

/** The elements of every storage that has been released. */
export const RELEASED = /* @__PURE__ */ new Uint8Array(0);

/** The typed array of `storage`, up to date and free to read or, unless told otherwise, to write. */
export function hostElements(storage: Storage, writes = true): TypedArray {
  storage.holder?.release(true);
  storage.replica?.toHost(writes);
  if (storage.lease === 'blank') storage.lease = 'kept';
  return storage.elements;
}

/** Below this, clearing costs less than asking for memory that is not cleared. */
const CLEARED_BYTES = 4096;

/** The most bytes in one matrix, which is what Node 20 allows a typed array of bytes. */
export const MAX_MAT_BYTES = 2 ** 32 - 1;

export function allocateElements(
  fn: string,
  depth: Depth,
  length: number,
  zeroed: boolean,
): TypedArray {
  const bytes = length * BYTES_OF_DEPTH[depth];
  if (bytes > MAX_MAT_BYTES) {
    throw new CvError('LIMIT_EXCEEDED', `${fn}: a matrix must be under 4 GiB, got ${bytes} bytes`);
  }
  try {
    if (zeroed || bytes < CLEARED_BYTES) return new ARRAY_OF_DEPTH[depth](length);
    return new ARRAY_OF_DEPTH[depth](allocateBytes(bytes), 0, length);
  } catch (cause) {
    throw new CvError('OUT_OF_MEMORY', `${fn}: cannot allocate ${bytes} bytes`, { cause });
  }
}
