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
  const { bytes, view } = source;
  const decoded = new Uint8Array(Math.ceil(((end - start) * 3) / 4) + 1);
  const output = new DataView(decoded.buffer);
  let length = 0;
  let bits = 0;
  let bitCount = 0;
  for (let at = start; at < end; at++) {
    for (; bitCount === 0 && at + 4 < end; at += 4) {
      const word = view.getInt32(at, true);
      const group =
        (SIXES[word & 255] << 18) |
        (SIXES[(word >> 8) & 255] << 12) |
        (SIXES[(word >> 16) & 255] << 6) |
        SIXES[word >>> 24];
      if (group < 0) break;
      output.setInt32(length, group << 8);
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

/** Encodes `data` from `start` to `end` into `view` at `to`, and gives where that ends. */
export function encodeBase64(
  data: Uint8Array,
  start: number,
  end: number,
  view: DataView,
  to: number,
): number {
  let at = to;
  for (let i = start; i < end; i += 3, at += 4) {
    const group =
      (data[i] << 16) | (i + 1 < end ? data[i + 1] << 8 : 0) | (i + 2 < end ? data[i + 2] : 0);
    const word =
      (ALPHABET[group >> 18] << 24) |
      (ALPHABET[(group >> 12) & 63] << 16) |
      (ALPHABET[(group >> 6) & 63] << 8) |
      ALPHABET[group & 63];
    view.setInt32(at, word);
  }
  for (let missing = (3 - ((end - start) % 3)) % 3; missing > 0; missing--)
    view.setUint8(at - missing, EQUALS);
  return at;
}
