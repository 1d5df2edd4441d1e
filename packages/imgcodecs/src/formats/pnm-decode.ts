/** Netpbm's PBM, PGM and PPM, as text (P1 to P3) or binary (P4 to P6). */
import { CV_8U, CV_16U, type Mat, type TypedArray } from '@cv/core';
import { allocate, describe, makeType } from '@cv/core/internal';
import type { Raster } from '../pixels/raster.js';
import type { ReadRequest } from '../read/request.js';
import { latin1 } from './format.js';

const [NEWLINE, RETURN, SPACE, HASH, ZERO] = [10, 13, 32, 35, 48];
/** DOS editors end a text file with this. */
const END_OF_FILE = 26;

const isSpace = (byte: number) => byte === SPACE || (byte >= 9 && byte <= RETURN);
const isDigit = (byte: number) => byte >= ZERO && byte <= ZERO + 9;

function encodingOf(bytes: Uint8Array): string | undefined {
  const start = latin1(bytes, 0, 8);
  if (/^(\xff\xfe|[P\s]\0[^\0]\0)/.test(start)) return 'utf-16le';
  if (/^(\xfe\xff|\0[P\s]\0[^\0])/.test(start)) return 'utf-16be';
  return /^(\xef\xbb\xbf|\s)/.test(start) ? 'utf-8' : undefined;
}

/**
 * A text PNM file as plain bytes, if an editor or a shell gave it a byte-order mark, UTF-16 or
 * leading blank lines. Any other file is returned as it is.
 */
export function withoutTextMark(bytes: Uint8Array): Uint8Array {
  const encoding = encodingOf(bytes);
  if (!encoding) return bytes;
  const decoder = new TextDecoder(encoding);
  if (!/^\s*P[1-3]/.test(decoder.decode(bytes.subarray(0, 256)))) return bytes;
  return new TextEncoder().encode(decoder.decode(bytes).trimStart());
}

/** Reads the numbers of a header or of a text file, between white space and comments. */
class Scanner {
  at = 2;

  constructor(
    readonly request: ReadRequest,
    readonly bytes: Uint8Array,
  ) {}

  /** Moves to the next token, and says whether there is one. */
  seek(): boolean {
    const { bytes } = this;
    while (this.at < bytes.length && bytes[this.at] !== END_OF_FILE) {
      if (bytes[this.at] === HASH) this.skipComment();
      else if (isSpace(bytes[this.at])) this.at++;
      else return true;
    }
    return false;
  }

  skipComment(): void {
    const { bytes } = this;
    while (this.at < bytes.length && bytes[this.at] !== NEWLINE && bytes[this.at] !== RETURN)
      this.at++;
  }

  /** The next number. The pixels of a text bitmap are single digits, which need no spaces. */
  number(what: string, max: number, isOneDigit = false): number {
    const { bytes } = this;
    if (!this.seek()) throw this.request.truncated('PNM');
    const start = this.at;
    let value = 0;
    while (isDigit(bytes[this.at]) && !(isOneDigit && this.at > start)) {
      value = 10 * value + bytes[this.at++] - ZERO;
    }
    const next = bytes[this.at] ?? END_OF_FILE;
    const isWhole = isOneDigit || isSpace(next) || next === HASH || next === END_OF_FILE;
    if (this.at > start && isWhole && value <= max) return value;
    throw this.fault(start, `${what} must be a whole number up to ${max}`);
  }

  fault(start: number, rule: string): Error {
    const line = this.bytes.subarray(0, start).filter((byte) => byte === NEWLINE).length + 1;
    const [token] = new TextDecoder()
      .decode(this.bytes.subarray(start, start + 20))
      .split(/[ \t\r\n]/);
    return this.request.badFile(`line ${line}: ${rule}, got ${describe(token)}`);
  }
}

function readText(scanner: Scanner, data: TypedArray, max: number, isBitmap: boolean): void {
  for (let i = 0; i < data.length; i++) data[i] = scanner.number('a sample', max, isBitmap);
  // Another image may follow. More samples mean that the header has the wrong size.
  if (scanner.seek() && isDigit(scanner.bytes[scanner.at])) {
    throw scanner.fault(scanner.at, `the image must end after ${data.length} samples`);
  }
}

function readBits(bytes: Uint8Array, { rows, cols, data }: Mat): void {
  const stride = Math.ceil(cols / 8);
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < cols; x++)
      data[y * cols + x] = (bytes[y * stride + (x >> 3)] >> (7 - (x & 7))) & 1;
  }
}

function readSamples(bytes: Uint8Array, { data, depth }: Mat): void {
  if (depth === CV_8U) data.set(bytes);
  else for (let i = 0; i < data.length; i++) data[i] = (bytes[2 * i] << 8) | bytes[2 * i + 1];
}

/** The `length` bytes after the one white-space character that ends a binary file's header. */
function binaryBody(scanner: Scanner, length: number): Uint8Array {
  const { bytes } = scanner;
  if (bytes[scanner.at] === HASH) scanner.skipComment();
  // A header written on Windows ends in two characters, which only the file's length can tell.
  const endsInCrLf = bytes[scanner.at] === RETURN && bytes[scanner.at + 1] === NEWLINE;
  const start = scanner.at + (endsInCrLf && bytes.length >= scanner.at + 2 + length ? 2 : 1);
  if (start + length > bytes.length) throw scanner.request.truncated('PNM');
  return bytes.subarray(start, start + length);
}

/** Samples of up to 8 bits are stretched to 255. Deeper ones are measurements, kept as they are. */
function toFullRange(request: ReadRequest, pixels: Mat, max: number, isBitmap: boolean): Mat {
  if (isBitmap) return pixels.convertTo(CV_8U, { alpha: -255, beta: 255 });
  if (max === 255 || max === 65535) return pixels;
  const excess = pixels.data.find((sample) => sample > max);
  if (excess !== undefined) throw request.badFile(`a sample must be at most ${max}, got ${excess}`);
  return max > 255 && request.keepsDepth ? pixels : pixels.convertTo(CV_8U, { alpha: 255 / max });
}

export function decodePnm(request: ReadRequest, bytes: Uint8Array): Raster {
  const kind = bytes[1] - ZERO;
  const isBitmap = kind % 3 === 1;
  const channels = kind % 3 === 0 ? 3 : 1;
  const scanner = new Scanner(request, bytes);
  const width = scanner.number('the width', 2 ** 31 - 1);
  const height = scanner.number('the height', 2 ** 31 - 1);
  request.checkSize(width, height);
  const max = isBitmap ? 1 : scanner.number('the maximum value', 65535);
  if (max === 0) throw request.badFile('its maximum value is 0');
  const samples = width * height * channels;
  const length = isBitmap ? Math.ceil(width / 8) * height : samples * (max > 255 ? 2 : 1);
  const body = kind > 3 ? binaryBody(scanner, length) : undefined;
  if (!body && samples > bytes.length) throw request.truncated('PNM');

  const pixels = allocate(
    request.fn,
    [height, width],
    makeType(max > 255 ? CV_16U : CV_8U, channels),
  );
  if (!body) readText(scanner, pixels.data, max, isBitmap);
  else if (isBitmap) readBits(body, pixels);
  else readSamples(body, pixels);
  return { pixels: toFullRange(request, pixels, max, isBitmap), isRgb: true };
}
