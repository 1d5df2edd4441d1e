/** Windows and OS/2 bitmaps: palettes, run-length coding, and 16, 24 and 32 bits with any masks. */
import { CV_8U, CV_8UC1, Mat } from '@cv/core';
import { allocate, makeType } from '@cv/core/internal';
import type { Raster } from '../pixels/raster.js';
import type { ReadRequest } from '../read/request.js';

export const FILE_HEADER_BYTES = 14;
export const INFO_HEADER_BYTES = 40;
const OS2_HEADER_BYTES = 12;

/** The values of the header's compression field. */
export const Compression = { none: 0, rle8: 1, rle4: 2, masks: 3, masksWithAlpha: 6 } as const;

/** The bits per pixel that each compression allows. */
const BITS_OF_COMPRESSION: Readonly<Record<number, readonly number[]>> = {
  [Compression.none]: [1, 2, 4, 8, 16, 24, 32],
  [Compression.rle8]: [8],
  [Compression.rle4]: [4],
  [Compression.masks]: [16, 32],
  [Compression.masksWithAlpha]: [16, 32],
};

interface Header {
  readonly size: number;
  readonly width: number;
  readonly height: number;
  readonly topDown: boolean;
  readonly bits: number;
  readonly compression: number;
  readonly dataStart: number;
}

/** Rows are padded to four bytes. */
export const rowStride = (width: number, bits: number): number =>
  Math.ceil((width * bits) / 32) * 4;

function readHeader(request: ReadRequest, view: DataView): Header {
  const size = view.getUint32(FILE_HEADER_BYTES, true);
  const isOs2 = size === OS2_HEADER_BYTES;
  if (!isOs2 && size < INFO_HEADER_BYTES) throw request.badFile(`its BMP header has ${size} bytes`);
  const dataStart = view.getUint32(10, true);
  if (view.byteLength < Math.max(dataStart, FILE_HEADER_BYTES + size))
    throw request.truncated('BMP');
  if (dataStart < FILE_HEADER_BYTES + size)
    throw request.badFile('its pixels overlap its BMP header');
  const width = isOs2 ? view.getUint16(18, true) : view.getInt32(18, true);
  const height = isOs2 ? view.getUint16(20, true) : view.getInt32(22, true);
  const bits = view.getUint16(isOs2 ? 24 : 28, true);
  const compression = isOs2 ? Compression.none : view.getUint32(30, true);
  request.checkSize(width, Math.abs(height));
  if (!BITS_OF_COMPRESSION[compression]?.includes(bits)) {
    throw request.badFile(
      `BMP compression ${compression} with ${bits} bits a pixel is not supported`,
    );
  }
  return {
    size,
    width,
    height: Math.abs(height),
    topDown: height < 0,
    bits,
    compression,
    dataStart,
  };
}

/** Where each row of an uncompressed file starts, by its place from the top. */
function rowStarts(request: ReadRequest, header: Header, length: number): (y: number) => number {
  const { width, height, bits, dataStart, topDown } = header;
  const stride = rowStride(width, bits);
  const end = dataStart + (height - 1) * stride + Math.ceil((width * bits) / 8);
  if (end > length) throw request.truncated('BMP');
  return (y) => dataStart + (topDown ? y : height - 1 - y) * stride;
}

function readWholeBytes(request: ReadRequest, header: Header, bytes: Uint8Array): Mat {
  const { width, height, bits } = header;
  const startOf = rowStarts(request, header, bytes.length);
  const pixels = allocate(request.fn, [height, width], makeType(CV_8U, bits / 8));
  const { data, step } = pixels;
  for (let y = 0; y < height; y++)
    data.set(bytes.subarray(startOf(y), startOf(y) + step), y * step);
  return pixels;
}

function readPackedIndices(request: ReadRequest, header: Header, bytes: Uint8Array): Mat {
  const { width, height, bits } = header;
  const startOf = rowStarts(request, header, bytes.length);
  const indices = allocate(request.fn, [height, width], CV_8UC1);
  const { data } = indices;
  const perByte = 8 / bits;
  for (let y = 0; y < height; y++) {
    const start = startOf(y);
    for (let x = 0; x < width; x++) {
      const byte = bytes[start + Math.floor(x / perByte)];
      data[y * width + x] = (byte >> (8 - bits - (x % perByte) * bits)) & ((1 << bits) - 1);
    }
  }
  return indices;
}

/** Pixels that the runs skip take the first colour of the palette. */
function readRuns(request: ReadRequest, header: Header, bytes: Uint8Array): Mat {
  const { width, height, bits, topDown } = header;
  const [END_OF_ROW, END_OF_IMAGE, MOVE] = [0, 1, 2];
  const indices = Mat.zeros([height, width], CV_8UC1);
  const { data } = indices;
  let [at, x, row] = [header.dataStart, 0, 0];
  const take = (count: number): number => {
    if (at + count > bytes.length) throw request.truncated('BMP');
    at += count;
    return at - count;
  };
  const put = (count: number, byteAt: (i: number) => number): void => {
    // Some encoders pad their rows, so a run may end a little outside the image.
    if (x + count > (rowStride(width, bits) * 8) / bits)
      throw request.badFile('a run leaves its row');
    const start = (topDown ? row : height - 1 - row) * width;
    for (let i = 0; i < count && x + i < width; i++) {
      data[start + x + i] = bits === 8 ? byteAt(i) : (byteAt(i >> 1) >> (i % 2 ? 0 : 4)) & 15;
    }
    x += count;
  };
  while (row < height && !(row === height - 1 && x >= width)) {
    const [count, value] = [bytes[take(1)], bytes[take(1)]];
    if (count > 0) put(count, () => value);
    else if (value === END_OF_IMAGE) break;
    else if (value === END_OF_ROW) [x, row] = [0, row + 1];
    else if (value === MOVE) [x, row] = [x + bytes[take(1)], row + bytes[take(1)]];
    else {
      const start = take(2 * Math.ceil((value * bits) / 16));
      put(value, (i) => bytes[start + i]);
    }
  }
  return indices;
}

/** The colours of the indices, in one channel if the palette is all grey. */
function applyPalette(request: ReadRequest, header: Header, bytes: Uint8Array, indices: Mat): Mat {
  const entryBytes = header.size === OS2_HEADER_BYTES ? 3 : 4;
  const start = FILE_HEADER_BYTES + header.size;
  const count = Math.min(2 ** header.bits, Math.floor((header.dataStart - start) / entryBytes));
  const palette = bytes.subarray(start, start + count * entryBytes);
  const isGrey = palette.every(
    (value, i) => i % entryBytes === 3 || value === palette[i - (i % entryBytes)],
  );
  const channels = isGrey ? 1 : 3;
  const pixels = allocate(request.fn, indices.shape, makeType(CV_8U, channels));
  const [from, to] = [indices.data, pixels.data];
  for (let i = 0; i < from.length; i++) {
    if (from[i] >= count)
      throw request.badFile(`it uses colour ${from[i]} of a palette of ${count}`);
    for (let c = 0; c < channels; c++) to[i * channels + c] = palette[from[i] * entryBytes + c];
  }
  return pixels;
}

/** The bits of blue, green, red and, if there is one, alpha. */
function readMasks(request: ReadRequest, header: Header, view: DataView): number[] {
  if (header.compression === Compression.none) {
    return header.bits === 16 ? [0x1f, 0x3e0, 0x7c00] : [0xff, 0xff00, 0xff0000];
  }
  const start = FILE_HEADER_BYTES + INFO_HEADER_BYTES;
  const hasAlpha = header.compression === Compression.masksWithAlpha || header.size >= 56;
  if (header.dataStart < start + (hasAlpha ? 16 : 12))
    throw request.badFile('it lacks its BMP masks');
  const maskAt = (i: number) => view.getUint32(start + 4 * i, true);
  const colours = [maskAt(2), maskAt(1), maskAt(0)];
  return hasAlpha && maskAt(3) !== 0 ? [...colours, maskAt(3)] : colours;
}

function readMasked(request: ReadRequest, header: Header, view: DataView, masks: number[]): Mat {
  const { width, height, bits } = header;
  const startOf = rowStarts(request, header, view.byteLength);
  const pixels = allocate(request.fn, [height, width], makeType(CV_8U, masks.length));
  const { data } = pixels;
  masks.forEach((mask, channel) => {
    const scale = mask === 0 ? 0 : 255 / mask;
    for (let y = 0, i = channel; y < height; y++) {
      for (let x = 0, at = startOf(y); x < width; x++, at += bits / 8, i += masks.length) {
        const value = bits === 16 ? view.getUint16(at, true) : view.getUint32(at, true);
        data[i] = ((value & mask) >>> 0) * scale + 0.5;
      }
    }
  });
  return pixels;
}

function readPixels(request: ReadRequest, bytes: Uint8Array): Mat {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const header = readHeader(request, view);
  const { bits, compression } = header;
  if (bits === 24) return readWholeBytes(request, header, bytes);
  if (bits > 8) {
    const masks = readMasks(request, header, view);
    const isBgra =
      bits === 32 && masks.length === 4 && masks.every((mask, i) => mask === 255 * 256 ** i);
    return isBgra
      ? readWholeBytes(request, header, bytes)
      : readMasked(request, header, view, masks);
  }
  const readUncompressed = bits === 8 ? readWholeBytes : readPackedIndices;
  const readIndices = compression === Compression.none ? readUncompressed : readRuns;
  return applyPalette(request, header, bytes, readIndices(request, header, bytes));
}

export function decodeBmp(request: ReadRequest, bytes: Uint8Array): Raster {
  return { pixels: readPixels(request, bytes), isRgb: false };
}
