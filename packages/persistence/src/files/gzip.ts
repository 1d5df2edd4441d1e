import { CvError } from '@cv/core';
import { gunzip } from '#platform';
import { PADDING } from '../document/encoding.js';
import { type Origin, tooLarge } from '../document/settings.js';
import { inflateChunks } from './inflate.js';

const HEADER_BYTES = 10;
const TRAILER_BYTES = 8;
const GREATEST_RATIO = 1032;
/** So much output shows how tightly a file is packed. */
const SAMPLE_BYTES = 16 * 2 ** 20;

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** What the trailers say: the last, and each before a repeat of the first member's header. */
function declaredSize(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const header = bytes.subarray(0, HEADER_BYTES);
  let size = view.getUint32(bytes.length - 4, true);
  for (
    let at = bytes.indexOf(header[0], HEADER_BYTES);
    at > 0;
    at = bytes.indexOf(header[0], at + 1)
  ) {
    const start = at;
    if (header.every((byte, i) => bytes[start + i] === byte)) size += view.getUint32(at - 4, true);
  }
  return size;
}

/**
 * The true size, counted without keeping the text. A trailer may lie, or be rubbish because the
 * file is cut short, so one past the limit is believed only if the start of the file bears it out.
 */
function countedSize(origin: Origin, bytes: Uint8Array, declared: number): number {
  const { maxBytes } = origin.settings;
  let size = 0;
  inflateChunks(bytes, (chunk, used) => {
    size += chunk.length;
    const projected = size > SAMPLE_BYTES ? (size / used) * bytes.length : 0;
    if (size > maxBytes || Math.min(declared, 2 * projected) > maxBytes)
      throw tooLarge(origin, ' after gunzip');
  });
  return size;
}

/** Unpacks gzip into padded bytes. Memory is taken only for a size within the limit. */
export function gunzipPadded(origin: Origin, bytes: Uint8Array): Uint8Array {
  try {
    if (bytes.length < HEADER_BYTES + TRAILER_BYTES) throw new Error('unexpected end of file');
    const declared = declaredSize(bytes);
    if (declared <= Math.min(origin.settings.maxBytes, GREATEST_RATIO * bytes.length)) {
      try {
        return gunzip(bytes, declared, declared + PADDING);
      } catch {
        // Either the size is another, or the count below fails too and says why.
      }
    }
    const size = countedSize(origin, bytes, declared);
    return gunzip(bytes, size, size + PADDING);
  } catch (cause) {
    if (cause instanceof CvError) throw cause;
    const reason = `is cut short or corrupt (gunzip: ${(cause as Error).message})`;
    throw new CvError('BAD_FILE', `${origin.fn}: ${origin.name} ${reason}`, { cause });
  }
}
