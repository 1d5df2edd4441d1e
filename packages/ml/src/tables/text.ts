/** Brings a saved table to text, with a line feed after each line. */
import { CvError, type CvErrorCode } from '@cv/core';
import { fileError, fileSystem, readPath } from '@cv/core/internal';
import { checkEncoding, decodeAs, decodeText, encodingOf } from '@cv/persistence/internal';
import type { CSVSource } from './options.js';

/** Words the errors of one file. */
export class Origin {
  constructor(
    readonly fn: string,
    readonly name: string,
  ) {}

  /** `place` is such as `row 3, column "x"`. */
  error(reason: string, place?: string, code: CvErrorCode = 'BAD_FILE'): CvError {
    return new CvError(code, `${this.fn}: ${this.name}${place ? `, ${place}` : ''}: ${reason}`);
  }
}

/** A little less than the longest string that JavaScript engines hold. */
const MAX_BYTES = 500e6;

const FOREIGN_FORMATS = [
  { start: [0x50, 0x4b, 3, 4], reason: 'it is a workbook or a zip file; save it as CSV' },
  { start: [0xd0, 0xcf, 0x11, 0xe0], reason: 'it is a workbook; save it as CSV' },
  { start: [0x1f, 0x8b], reason: 'it is compressed; unpack it first' },
];

function requireSize(origin: Origin, bytes: number): void {
  if (bytes <= MAX_BYTES) return;
  throw origin.error(`it has ${bytes} bytes, over the limit of ${MAX_BYTES}`, '', 'LIMIT_EXCEEDED');
}

function readFile(origin: Origin): Uint8Array {
  const fs = fileSystem(origin.fn);
  try {
    requireSize(origin, fs.statSync(origin.name).size);
    return fs.readFileSync(origin.name);
  } catch (cause) {
    throw fileError(origin.fn, 'read', origin.name, cause);
  }
}

/** Where a character first occurs. */
function rowOf(text: string, character: string): string {
  return `row ${text.slice(0, text.indexOf(character)).split(/\r\n?|\n/).length}`;
}

function decode(origin: Origin, bytes: Uint8Array, given: string | undefined): string {
  const encoding = encodingOf(bytes, given);
  if (encoding) {
    try {
      return decodeAs(encoding, bytes);
    } catch {
      throw origin.error(`it cannot be read as ${encoding} text`);
    }
  }
  const text = decodeText(bytes, 0, bytes.length);
  if (text !== undefined) return text;
  const loose = new TextDecoder().decode(bytes);
  if (loose.includes('\0')) return loose;
  throw origin.error(
    'this is not Unicode; name its code page with the option encoding',
    rowOf(loose, '\ufffd'),
  );
}

export function readText(fn: string, source: CSVSource, encoding?: string): [Origin, string] {
  const given = encoding === undefined ? undefined : checkEncoding(fn, encoding);
  const inMemory = source instanceof Uint8Array || source instanceof ArrayBuffer;
  const origin = new Origin(fn, inMemory ? '<memory>' : readPath(fn, 'source', source));
  const contents = inMemory ? source : readFile(origin);
  const bytes = contents instanceof ArrayBuffer ? new Uint8Array(contents) : contents;
  requireSize(origin, bytes.length);
  const foreign = FOREIGN_FORMATS.find(({ start }) => start.every((byte, i) => bytes[i] === byte));
  if (foreign) throw origin.error(foreign.reason);

  const text = decode(origin, bytes, given);
  if (text.includes('\0'))
    throw origin.error('a zero byte cannot be part of text', rowOf(text, '\0'));
  // Files that were joined have byte order marks within, and old programs end a file with Ctrl-Z.
  const end = text.endsWith('\x1a') ? -1 : undefined;
  return [
    origin,
    text
      .slice(0, end)
      .replaceAll('\ufeff', '')
      .replace(/\r\r?\n|\r/g, '\n')
      .normalize(),
  ];
}
