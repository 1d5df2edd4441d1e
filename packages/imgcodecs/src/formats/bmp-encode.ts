import type { Mat } from '@cv/core';
import { Compression, FILE_HEADER_BYTES, INFO_HEADER_BYTES, rowStride } from './bmp-decode.js';

/** The version of the header that can say where alpha is. */
const V4_HEADER_BYTES = 108;
const BGRA_MASKS = [0x00ff0000, 0x0000ff00, 0x000000ff, 0xff000000];
const SRGB = 0x73524742;

/** A bitmap of packed grey, BGR or BGRA bytes. */
export function encodeBmp({ rows, cols, channels, step, data }: Mat): Uint8Array<ArrayBuffer> {
  const headerBytes = channels === 4 ? V4_HEADER_BYTES : INFO_HEADER_BYTES;
  const paletteStart = FILE_HEADER_BYTES + headerBytes;
  const greys = channels === 1 ? 256 : 0;
  const dataStart = paletteStart + 4 * greys;
  const stride = rowStride(cols, 8 * channels);
  const bytes = new Uint8Array(dataStart + rows * stride);
  const view = new DataView(bytes.buffer);
  const putWords = (start: number, words: readonly number[]) => {
    for (const [i, word] of words.entries()) view.setUint32(start + 4 * i, word, true);
  };
  bytes.set(new TextEncoder().encode('BM'));
  putWords(2, [bytes.length, 0, dataStart]);
  const planesAndBits = 1 | ((8 * channels) << 16);
  const compression = channels === 4 ? Compression.masks : Compression.none;
  putWords(FILE_HEADER_BYTES, [headerBytes, cols, rows, planesAndBits, compression, rows * stride]);
  if (channels === 4) putWords(FILE_HEADER_BYTES + INFO_HEADER_BYTES, [...BGRA_MASKS, SRGB]);
  putWords(
    paletteStart,
    Array.from({ length: greys }, (_, grey) => grey * 0x010101),
  );
  for (let y = 0; y < rows; y++) {
    bytes.set(data.subarray(y * step, (y + 1) * step), dataStart + (rows - 1 - y) * stride);
  }
  return bytes;
}
