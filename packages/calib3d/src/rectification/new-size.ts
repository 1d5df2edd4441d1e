import type { Size } from '@cv/core';
import { readSize } from '@cv/core/internal';

/** Reads the size of a new image. Left out or empty, it is `old`. */
export function readNewSize(fn: string, name: string, value: unknown, old: Size): Size {
  const size = readSize(fn, name, value ?? old);
  return size.width > 0 && size.height > 0 ? size : old;
}
