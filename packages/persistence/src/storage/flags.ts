import type { Flag } from '@cv/core';
import { argumentError, describe } from '@cv/core/internal';
import type { StorageFormat } from '../document/document.js';

/** How a FileStorage is opened: a mode, with any of `MEMORY`, `BASE64` and a format. */
export type FileStorageFlags = Flag<'FileStorageFlags'>;

export const READ = 0;
export const WRITE = 1;
export const APPEND = 2;
export const MEMORY = 4;
export const FORMAT_MASK = 56;
export const FORMAT_FLAGS: Readonly<Record<StorageFormat, number>> = { xml: 8, yaml: 16, json: 24 };
export const BASE64 = 64;
const MODE_MASK = 3;

export interface OpenMode {
  readonly mode: number;
  readonly inMemory: boolean;
  readonly base64: boolean;
  readonly format: StorageFormat | undefined;
}

export function readFlags(fn: string, flags: number): OpenMode {
  const known = MODE_MASK | MEMORY | FORMAT_FLAGS.json | BASE64;
  const fits =
    typeof flags === 'number' && (flags & known) === flags && (flags & MODE_MASK) <= APPEND;
  if (!fits || (flags & APPEND && flags & MEMORY)) {
    const accepted =
      'FileStorage.READ, WRITE or APPEND, with any of MEMORY (not to append), BASE64 and a FORMAT';
    throw argumentError(fn, 'flags', accepted, describe(flags));
  }
  const formats = Object.keys(FORMAT_FLAGS) as StorageFormat[];
  return {
    mode: flags & MODE_MASK,
    inMemory: (flags & MEMORY) !== 0,
    base64: (flags & BASE64) !== 0,
    format: formats.find((format) => FORMAT_FLAGS[format] === (flags & FORMAT_MASK)),
  };
}
