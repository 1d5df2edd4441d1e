/** Brings whatever people save to the one form that the readers take: UTF-8, then zeros. */
import { CvError } from '@cv/core';
import type { Origin } from './limits.js';

/** Zeros after the text, so that a reader can look ahead without checking where it is. */
export const PADDING = 8;

export function padded(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(bytes.length + PADDING);
  copy.set(bytes);
  return copy;
}

export function encodePadded(text: string): Uint8Array {
  const encoder = new TextEncoder();
  const bytes = new Uint8Array(text.length + PADDING);
  const { read } = encoder.encodeInto(text, bytes.subarray(0, text.length));
  return read === text.length ? bytes : padded(encoder.encode(text));
}

/** The encoding that a byte order mark, the pattern of zeros or an XML declaration gives away. */
function encodingOf(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (bytes.length >= 4 + PADDING && (first === 0) !== (second === 0)) {
    return first === 0 ? 'utf-16be' : 'utf-16le';
  }
  const head = String.fromCharCode(...bytes.subarray(0, 100));
  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(head)?.[1];
  // A declaration that could be read a byte at a time is not in UTF-16, whatever it says.
  return declared && !/^(utf|(us-)?ascii)/i.test(declared) ? declared : undefined;
}

/** Takes padded bytes in any encoding that can be recognised, and gives padded UTF-8. */
export function toUtf8(origin: Origin, bytes: Uint8Array): Uint8Array {
  const encoding = encodingOf(bytes);
  if (!encoding) return bytes;
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    return encodePadded(decoder.decode(bytes.subarray(0, -PADDING)));
  } catch (cause) {
    const message = `${origin.fn}: ${origin.name} cannot be read as ${encoding} text`;
    throw new CvError('BAD_FILE', message, { cause });
  }
}

const SHORT_TEXT = 16;
const utf8 = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Decodes UTF-8 or, where the bytes are not that, what an editor on Windows calls ANSI. */
export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  if (end - start <= SHORT_TEXT) {
    let text = '';
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  const part = bytes.subarray(start, end);
  try {
    return utf8.decode(part);
  } catch {
    // As a stream, since some releases of Node otherwise take this encoding for Latin-1.
    return new TextDecoder('windows-1252').decode(part, { stream: true });
  }
}
