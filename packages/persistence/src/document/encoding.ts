/** Brings whatever people save to the one form that the readers take: UTF-8, then zeros. */
import { CvError } from '@cv/core';
import type { Origin } from './settings.js';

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

/** The encoding that a byte order mark, the pattern of zeros, the caller or an XML declaration gives. */
export function encodingOf(bytes: Uint8Array, given: string | undefined): string | undefined {
  const [first, second] = bytes;
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (bytes.length >= 4 + PADDING && (first === 0) !== (second === 0)) {
    return first === 0 ? 'utf-16be' : 'utf-16le';
  }
  if (first === 0xef && second === 0xbb) return undefined;
  if (given) return given === 'utf-8' ? undefined : given;
  const head = String.fromCharCode(...bytes.subarray(0, 100));
  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(head)?.[1];
  // A declaration that could be read a byte at a time is not in UTF-16, whatever it says.
  return declared && !/^(utf|(us-)?ascii)/i.test(declared) ? declared : undefined;
}

export function decodeAs(encoding: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(encoding, { fatal: true });
  // As a stream, since some releases of Node otherwise take Windows-1252 for Latin-1.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Takes padded bytes in any encoding that can be recognised, and gives padded UTF-8. */
export function toUtf8(origin: Origin, bytes: Uint8Array): Uint8Array {
  const encoding = encodingOf(bytes, origin.settings.encoding);
  if (!encoding) return bytes;
  try {
    return encodePadded(decodeAs(encoding, bytes.subarray(0, -PADDING)));
  } catch (cause) {
    const message = `${origin.fn}: ${origin.name} cannot be read as ${encoding} text`;
    throw new CvError('BAD_FILE', message, { cause });
  }
}

const SHORT_TEXT = 16;
const utf8 = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** What other code pages, and damaged UTF-8, look like: crowded accents and signs, or rare ones. */
const NOT_WESTERN = /\P{ASCII}{3}|[¡-¿]\P{ASCII}|\P{ASCII}[¡-¿]|[\x7f-\x9fƒ„†‡ˆ‰‹›˜]/u;

/**
 * Decodes UTF-8 or, where the bytes are not that but read well as a Western language, Windows-1252.
 * Undefined where it would be a guess.
 */
export function decodeText(bytes: Uint8Array, start: number, end: number): string | undefined {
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
    const text = decodeAs('windows-1252', part);
    return NOT_WESTERN.test(text) ? undefined : text;
  }
}
