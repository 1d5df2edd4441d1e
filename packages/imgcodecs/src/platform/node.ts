/** Files, and sharp's codecs. browser.ts has the same exports for everywhere else. */

import type { ImageDataLike } from '@cv/core';
import { fileError, fileSystem, readPath } from '@cv/core/internal';
import type { ReadRequest } from '../read/request.js';

export { decodeWithSharp as decodeWithPlatform } from './sharp-decode.js';
export { encodeWithSharp as encodeWithPlatform } from './sharp-encode.js';

/** The bytes of the file that `source` names or, where the platform holds images, its pixels. */
export async function load(
  { fn }: ReadRequest,
  source: unknown,
): Promise<Uint8Array | ImageDataLike> {
  const path = readPath(fn, 'filename', source);
  try {
    return await fileSystem(fn).promises.readFile(path);
  } catch (cause) {
    throw fileError(fn, 'read', path, cause);
  }
}
