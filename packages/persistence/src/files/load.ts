/** From a file, or from its contents, to a document. */
import { argumentError, describe, fileError, fileSystem } from '@cv/core/internal';
import type { Document } from '../document/document.js';
import { encodePadded, PADDING, padded, toUtf8 } from '../document/encoding.js';
import { parseDocument } from '../document/parse.js';
import { type Origin, type ReadSettings, tooLarge } from '../document/settings.js';
import { Source } from '../document/source.js';
import { gunzipPadded, isGzip } from './gzip.js';

/** The contents of a storage file: text, or bytes in any encoding, which may be gzipped. */
export type StorageContents = string | Uint8Array | ArrayBuffer;

const PIPE_BYTES = 64 * 1024;

/** The padded bytes of a file. A pipe does not tell its size, so the buffer can grow. */
export function readPadded(origin: Origin): Uint8Array {
  const { fn, name, settings } = origin;
  const fs = fileSystem(fn);
  let file: number | undefined;
  try {
    file = fs.openSync(name, 'r');
    const { size } = fs.fstatSync(file);
    if (size > settings.maxBytes) throw tooLarge(origin);
    let bytes = new Uint8Array((size || PIPE_BYTES) + PADDING);
    for (let length = 0; ; ) {
      const read = fs.readSync(file, bytes, length, Math.min(bytes.length - length, 2 ** 30), null);
      if (read === 0) return bytes.subarray(0, length + PADDING);
      length += read;
      if (length > settings.maxBytes) throw tooLarge(origin);
      if (length + PADDING > bytes.length) {
        const larger = new Uint8Array(2 * bytes.length);
        larger.set(bytes);
        bytes = larger;
      }
    }
  } catch (cause) {
    throw fileError(fn, 'read', name, cause);
  } finally {
    if (file !== undefined) fs.closeSync(file);
  }
}

/** Takes padded bytes as they were saved. */
export function sourceOf(origin: Origin, bytes: Uint8Array): Source {
  const plain = isGzip(bytes) ? gunzipPadded(origin, bytes.subarray(0, -PADDING)) : bytes;
  return new Source(origin, toUtf8(origin, plain));
}

export function loadFile(fn: string, path: string, settings: ReadSettings): Document {
  const origin = { fn, name: path, settings };
  return parseDocument(sourceOf(origin, readPadded(origin)));
}

export function loadContents(fn: string, contents: unknown, settings: ReadSettings): Document {
  const origin = { fn, name: '<memory>', settings };
  const data = contents instanceof ArrayBuffer ? new Uint8Array(contents) : contents;
  if (typeof data !== 'string' && !(data instanceof Uint8Array)) {
    throw argumentError(fn, 'contents', 'a string, Uint8Array or ArrayBuffer', describe(contents));
  }
  if (data.length > settings.maxBytes) throw tooLarge(origin);
  if (typeof data !== 'string') return parseDocument(sourceOf(origin, padded(data)));
  const source = new Source(origin, encodePadded(data));
  if (source.length > settings.maxBytes) throw tooLarge(origin);
  return parseDocument(source);
}
