/** What appending keeps of a file, which is then written again as a whole. */
import { CvError } from '@cv/core';
import { fileSystem } from '@cv/core/internal';
import { isBreak, isSpace, SLASH, skipSpace } from '../document/ascii.js';
import { type Document, MAP } from '../document/document.js';
import { parseDocument } from '../document/parse.js';
import type { ReadSettings } from '../document/settings.js';
import type { Source } from '../document/source.js';
import { isGzip } from '../files/gzip.js';
import { readPadded, sourceOf } from '../files/load.js';

export interface Existing {
  readonly document: Document;
  readonly isCompressed: boolean;
  /** The text that precedes what is appended, and the comments that follow it. */
  readonly before: readonly Uint8Array[];
  readonly after: Uint8Array;
  /** The keys of the map that is continued. */
  readonly keys: readonly string[];
}

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

/** The text up to `end`. It is UTF-8 by now, so an XML declaration must not say otherwise. */
function textBefore({ bytes }: Source, end: number): Uint8Array[] {
  const head = String.fromCharCode(...bytes.subarray(0, 100));
  const declaration = /^(<\?xml[^>]*\sencoding\s*=\s*)["'][^"']*["']/.exec(head);
  if (!declaration) return [bytes.subarray(0, end)];
  return [encode(`${declaration[1]}"UTF-8"`), bytes.subarray(declaration[0].length, end)];
}

/** Goes back over spaces, unless that might end inside a `//` comment. */
function endOfContents({ bytes }: Source, closing: number): number {
  let end = closing;
  while (isSpace(bytes[end - 1])) end--;
  for (let at = end - 1; at > 0 && !isBreak(bytes[at]); at--) {
    if (bytes[at] === SLASH && bytes[at - 1] === SLASH) return closing;
  }
  return end;
}

function split(document: Document): Omit<Existing, 'document' | 'isCompressed'> {
  const { source, appendAt, format, roots } = document;
  const { bytes, length, origin } = source;
  if (format === 'yaml') {
    const lineBreak = encode(isBreak(bytes[length - 1]) ? '' : '\n');
    return { before: [bytes.subarray(0, length), lineBreak], after: encode(''), keys: [] };
  }
  const root = roots[roots.length - 1];
  if (document.kind(root) !== MAP) {
    throw new CvError(
      'BAD_FILE',
      `${origin.fn}: ${origin.name} is a list, so keys cannot be appended to it`,
    );
  }
  const before = textBefore(source, endOfContents(source, appendAt));
  if (format === 'xml' && bytes[appendAt + 1] !== SLASH) before.push(encode('\n<opencv_storage>'));
  const closed = source.find(appendAt, appendAt, format === 'xml' ? '>' : '}', 'stream') + 1;
  const keys = document.children(root).map((child) => document.key(child));
  return { before, after: bytes.subarray(skipSpace(bytes, closed), length), keys };
}

/** Undefined if there is no such file, or it is blank. */
export function loadExisting(
  fn: string,
  path: string,
  settings: ReadSettings,
): Existing | undefined {
  if (!fileSystem(fn).existsSync(path)) return undefined;
  const origin = { fn, name: path, settings };
  const bytes = readPadded(origin);
  const source = sourceOf(origin, bytes);
  if (skipSpace(source.bytes, 0) === source.length) return undefined;
  const document = parseDocument(source);
  return { document, isCompressed: isGzip(bytes), ...split(document) };
}
