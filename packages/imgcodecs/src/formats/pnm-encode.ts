import { CV_8U, type Mat } from '@cv/core';
import { bytesOf } from '@cv/core/internal';

/** Netpbm asks for lines of at most 70 characters. */
const SAMPLES_PER_LINE = 9;

function textBody({ data, rows, cols, channels }: Mat, isBitmap: boolean): Uint8Array {
  const rowLength = cols * channels;
  const bytes = new Uint8Array(data.length * (data.BYTES_PER_ELEMENT === 1 ? 4 : 6));
  let at = 0;
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < rowLength; x++) {
      const sample = data[y * rowLength + x];
      const endsLine = x === rowLength - 1 || x % SAMPLES_PER_LINE === SAMPLES_PER_LINE - 1;
      const text = `${isBitmap ? Number(sample === 0) : sample}${endsLine ? '\n' : ' '}`;
      for (let i = 0; i < text.length; i++) bytes[at++] = text.charCodeAt(i);
    }
  }
  return bytes.subarray(0, at);
}

function bitmapBody({ data, rows, cols }: Mat): Uint8Array {
  const stride = Math.ceil(cols / 8);
  const bytes = new Uint8Array(rows * stride);
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < cols; x++) {
      if (data[y * cols + x] === 0) bytes[y * stride + (x >> 3)] |= 0x80 >> (x & 7);
    }
  }
  return bytes;
}

function binaryBody(pixels: Mat, isBitmap: boolean): Uint8Array {
  if (isBitmap) return bitmapBody(pixels);
  if (pixels.depth === CV_8U) return bytesOf(pixels.data);
  const { data } = pixels;
  const view = new DataView(new ArrayBuffer(data.byteLength));
  for (let i = 0; i < data.length; i++) view.setUint16(2 * i, data[i]);
  return new Uint8Array(view.buffer);
}

/** A PGM or PPM file of packed grey or RGB pixels, or a PBM file that is black where they are 0. */
export function encodePnm(
  pixels: Mat,
  isBitmap: boolean,
  isBinary: boolean,
): Uint8Array<ArrayBuffer> {
  const textKind = isBitmap ? 1 : { 1: 2, 3: 3 }[pixels.channels as 1 | 3];
  const max = isBitmap ? '' : `${pixels.depth === CV_8U ? 255 : 65535}\n`;
  const header = `P${textKind + (isBinary ? 3 : 0)}\n${pixels.cols} ${pixels.rows}\n${max}`;
  const body = (isBinary ? binaryBody : textBody)(pixels, isBitmap);
  const bytes = new Uint8Array(header.length + body.length);
  new TextEncoder().encodeInto(header, bytes);
  bytes.set(body, header.length);
  return bytes;
}
