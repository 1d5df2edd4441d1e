/**
 * What a browser does not tell before it decodes a file: its size, its channels, and whether it is
 * whole. Browsers fill in what a truncated file lacks, without a word.
 */
import { latin1, type PlatformFormat } from './format.js';

/** The facts that a file's structure gives. */
export interface Outline {
  width: number;
  height: number;
  /** 1 for grey, 3 for colour, and 4 for either with alpha. */
  channels: number;
  /** Whether samples have more than 8 bits. */
  isDeep: boolean;
  /** Where the EXIF block starts and ends, if the file is valid without it. */
  exif?: readonly [start: number, end: number];
}

/** Each reader follows a file to its end, so a truncated one makes `view` throw a RangeError. */
type Reader = (outline: Outline, view: DataView, bytes: Uint8Array) => void;

function requireLength(view: DataView, length: number): void {
  if (view.byteLength < length) throw new RangeError('the file ends early');
}

const [END_OF_IMAGE, APP1] = [0xd9, 0xe1];
const isFrame = (marker: number) => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
/** Stuffing, padding and restart markers have no length. */
const standsAlone = (marker: number) =>
  marker < 0xc0 || marker === 0xff || (marker >= 0xd0 && marker < END_OF_IMAGE);

const readJpeg: Reader = (outline, view, bytes) => {
  for (let at = 2; ; ) {
    const found = bytes.indexOf(0xff, at);
    at = found < 0 ? bytes.length : found;
    const marker = view.getUint8(at + 1);
    if (marker === END_OF_IMAGE) return;
    if (standsAlone(marker)) {
      at++;
      continue;
    }
    const end = at + 2 + view.getUint16(at + 2);
    if (marker === APP1 && latin1(bytes, at + 4, 4) === 'Exif') outline.exif ??= [at, end];
    if (isFrame(marker) && outline.width === 0) {
      outline.height = view.getUint16(at + 5);
      outline.width = view.getUint16(at + 7);
      outline.channels = view.getUint8(at + 9) === 1 ? 1 : 3;
    }
    at = end;
  }
};

const readPng: Reader = (outline, view, bytes) => {
  const [HAS_COLOUR, HAS_ALPHA] = [2, 4];
  const colourType = view.getUint8(25);
  outline.width = view.getUint32(16);
  outline.height = view.getUint32(20);
  outline.isDeep = view.getUint8(24) > 8;
  outline.channels = colourType & HAS_COLOUR ? 3 : 1;
  for (let at = 8, name = ''; name !== 'IEND'; ) {
    const end = at + 12 + view.getUint32(at);
    requireLength(view, end);
    name = latin1(bytes, at + 4, 4);
    if (name === 'tRNS' || colourType & HAS_ALPHA) outline.channels = 4;
    if (name === 'eXIf') outline.exif = [at, end];
    at = end;
  }
};

const readWebp: Reader = (outline, view, bytes) => {
  requireLength(view, 8 + view.getUint32(4, true));
  const kind = latin1(bytes, 12, 4);
  if (kind === 'VP8X') {
    outline.width = (view.getUint32(23, true) >>> 8) + 1;
    outline.height = (view.getUint32(26, true) >>> 8) + 1;
    outline.channels = view.getUint8(20) & 0x10 ? 4 : 3;
  } else if (kind === 'VP8L') {
    const fields = view.getUint32(21, true);
    outline.width = (fields & 0x3fff) + 1;
    outline.height = ((fields >> 14) & 0x3fff) + 1;
    outline.channels = fields & (1 << 28) ? 4 : 3;
  } else {
    outline.width = view.getUint16(26, true) & 0x3fff;
    outline.height = view.getUint16(28, true) & 0x3fff;
  }
};

/** Reads to the end of the first frame, which is the one that is decoded. */
const readGif: Reader = (outline, view) => {
  const [EXTENSION, GRAPHIC_CONTROL] = [0x21, 0xf9];
  const paletteBytes = (flags: number) => (flags & 0x80 ? 6 << (flags & 7) : 0);
  outline.width = view.getUint16(6, true);
  outline.height = view.getUint16(8, true);
  for (let at = 13 + paletteBytes(view.getUint8(10)), isLast = false; !isLast; at++) {
    isLast = view.getUint8(at) !== EXTENSION;
    const isControl = !isLast && view.getUint8(at + 1) === GRAPHIC_CONTROL;
    if (isControl && view.getUint8(at + 3) & 1) outline.channels = 4;
    at += isLast ? 11 + paletteBytes(view.getUint8(at + 9)) : 2;
    while (view.getUint8(at) > 0) at += view.getUint8(at) + 1;
  }
};

const readAvif: Reader = (outline, view, bytes) => {
  /** The boxes that lead to the image's properties, with the length of their own fields. */
  const containers = new Map([
    ['meta', 12],
    ['iprp', 8],
    ['ipco', 8],
  ]);
  for (let at = 0; at < bytes.length; ) {
    const declared = view.getUint32(at);
    const size = declared === 1 ? Number(view.getBigUint64(at + 8)) : declared || bytes.length - at;
    requireLength(view, at + size);
    const name = latin1(bytes, at + 4, 4);
    if (name === 'auxC') outline.channels = 4;
    if (name === 'pixi' && view.getUint8(at + 13) > 8) outline.isDeep = true;
    if (name === 'ispe') {
      outline.width = Math.max(outline.width, view.getUint32(at + 12));
      outline.height = Math.max(outline.height, view.getUint32(at + 16));
    }
    at += containers.get(name) ?? Math.max(size, 8);
  }
};

const READERS = { JPEG: readJpeg, PNG: readPng, WebP: readWebp, GIF: readGif, AVIF: readAvif };

/** The outline of a file, or undefined if it is truncated. */
export function outlineOf(
  bytes: Uint8Array,
  format: Exclude<PlatformFormat, 'TIFF'>,
): Outline | undefined {
  const outline: Outline = { width: 0, height: 0, channels: 3, isDeep: false };
  try {
    READERS[format](outline, new DataView(bytes.buffer, bytes.byteOffset, bytes.length), bytes);
    return outline;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
