/** Base64 between byte arrays, which neither `atob` nor `Buffer` offers without a string between. */
import { EQUALS, isSpace } from '../document/ascii.js';
import type { Source } from '../document/source.js';

const ALPHABET = /* @__PURE__ */ Uint8Array.from(
  'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/',
  (letter) => letter.charCodeAt(0),
);
const SIXES = /* @__PURE__ */ Int8Array.from({ length: 256 }, (_, byte) => ALPHABET.indexOf(byte));

/** Decodes a stretch of the source, which may hold spaces and line breaks. */
export function decodeBase64(source: Source, start: number, end: number): Uint8Array {
  const { bytes } = source;
  const decoded = new Uint8Array(Math.ceil(((end - start) * 3) / 4));
  let length = 0;
  let bits = 0;
  let bitCount = 0;
  for (let at = start; at < end; at++) {
    for (; bitCount === 0 && at + 4 < end; at += 4) {
      const group =
        (SIXES[bytes[at]] << 18) |
        (SIXES[bytes[at + 1]] << 12) |
        (SIXES[bytes[at + 2]] << 6) |
        SIXES[bytes[at + 3]];
      if (group < 0) break;
      decoded[length] = group >> 16;
      decoded[length + 1] = group >> 8;
      decoded[length + 2] = group;
      length += 3;
    }
    const six = SIXES[bytes[at]];
    if (six >= 0) {
      bits = (bits << 6) | six;
      bitCount += 6;
      if (bitCount >= 8) {
        bitCount -= 8;
        decoded[length++] = bits >> bitCount;
      }
    } else if (bytes[at] === EQUALS) {
      bitCount = 0;
    } else if (!isSpace(bytes[at])) {
      throw source.expected(at, 'base64');
    }
  }
  return decoded.subarray(0, length);
}

/** Encodes `data` from `start` to `end` into `bytes` at `to`, and gives where that ends. */
export function encodeBase64(
  data: Uint8Array,
  start: number,
  end: number,
  bytes: Uint8Array,
  to: number,
): number {
  let at = to;
  for (let i = start; i < end; i += 3, at += 4) {
    const group =
      (data[i] << 16) | (i + 1 < end ? data[i + 1] << 8 : 0) | (i + 2 < end ? data[i + 2] : 0);
    bytes[at] = ALPHABET[group >> 18];
    bytes[at + 1] = ALPHABET[(group >> 12) & 63];
    bytes[at + 2] = ALPHABET[(group >> 6) & 63];
    bytes[at + 3] = ALPHABET[group & 63];
  }
  const left = (end - start) % 3;
  if (left > 0) bytes.fill(EQUALS, at - 3 + left, at);
  return at;
}
