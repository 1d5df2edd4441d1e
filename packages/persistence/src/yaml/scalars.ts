/** YAML's ways to write text: plain, in quotes, and in blocks. */
import {
  APOSTROPHE,
  afterBreak,
  BACKSLASH,
  BANG,
  BAR,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  endsLine,
  HASH,
  isBlank,
  isBreak,
  isLetter,
  lineEnd,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SLASH,
  skipBlanks,
  UNDERSCORE,
} from '../document/ascii.js';
import { closingQuote, ESCAPE, unescaped } from '../document/escapes.js';
import { NOT_FOUND } from '../numbers/scan.js';
import { type Cursor, endsWord, isNoBreakSpace } from './cursor.js';

export const isQuote = (byte: number): boolean => byte === QUOTE || byte === APOSTROPHE;
export const endsFlowItem = (byte: number): boolean =>
  byte === COMMA || byte === CLOSE_BRACKET || byte === CLOSE_BRACE;
const opensValue = (byte: number): boolean =>
  byte === OPEN_BRACKET || byte === OPEN_BRACE || byte === BANG || isQuote(byte);

/** Where plain text stops on its line: at a comment, a key's colon or, in flow style, the item's end. */
export function plainStop(bytes: Uint8Array, start: number, inFlow: boolean): number {
  for (let at = start; ; at++) {
    const byte = bytes[at];
    if (byte > COLON && !inFlow) continue;
    if (endsLine(byte) || (inFlow && endsFlowItem(byte))) return at;
    if (byte === COLON && (endsWord(bytes[at + 1]) || isNoBreakSpace(bytes, at + 1))) return at;
    if (byte === HASH && (isBlank(bytes[at - 1]) || isNoBreakSpace(bytes, at - 2))) return at;
  }
}

export function trimEnd(bytes: Uint8Array, start: number, stop: number): number {
  let end = stop;
  while (end > start) {
    if (isBlank(bytes[end - 1])) end--;
    else if (isNoBreakSpace(bytes, end - 2)) end -= 2;
    else break;
  }
  return end;
}

/**
 * YAML wants a space after a key's colon, and OpenCV does not: `{ x:1 }`, `data:[1]`. Such a colon
 * counts `always` where only a key can stand, and where text can too, `never` or `after names`.
 */
export type TightColons = 'always' | 'after names' | 'never';

/** The colon that ends a plain key at `start`, or NOT_FOUND. */
export function keyColon(
  bytes: Uint8Array,
  start: number,
  inFlow: boolean,
  tight: TightColons,
): number {
  const stop = plainStop(bytes, start, inFlow);
  const spaced = bytes[stop] === COLON ? stop : NOT_FOUND;
  let colon = start;
  while (colon < stop && bytes[colon] !== COLON) colon++;
  if (colon === stop || colon === start || tight === 'never') return spaced;
  if (opensValue(bytes[colon + 1])) return colon;
  if (spaced !== NOT_FOUND) return spaced;
  const isName = isLetter(bytes[start]) || bytes[start] === UNDERSCORE;
  const isPath = bytes[colon + 1] === SLASH || bytes[colon + 1] === BACKSLASH;
  return tight === 'always' || (isName && !isPath) ? colon : NOT_FOUND;
}

/** A single break becomes a space; each further one stays. */
const folded = (breaks: number): string => (breaks === 1 ? ' ' : '\n'.repeat(breaks - 1));

/** Reads the further lines of plain text, which are indented past `indent`; empty if it has none. */
export function plainContinuation(cursor: Cursor, indent: number): string {
  const { bytes, source } = cursor;
  let text = '';
  for (;;) {
    const breaks = cursor.skipLines();
    if (breaks === 0 || cursor.endsStream || cursor.byte === HASH || cursor.column <= indent) {
      return text;
    }
    const start = cursor.at;
    cursor.at = plainStop(bytes, start, false);
    if (cursor.byte === COLON) throw cursor.indentationError(start, 'this key is indented too far');
    text += folded(breaks) + source.text(start, trimEnd(bytes, start, cursor.at));
  }
}

/** The position of the quote that closes the one at the cursor. */
export function quotedEnd({ source, bytes, at: start }: Cursor): number {
  if (bytes[start] === QUOTE) return closingQuote(source, start);
  let end = source.find(start, start + 1, "'", 'string');
  while (bytes[end + 1] === APOSTROPHE) end = source.find(start, end + 2, "'", 'string');
  return end;
}

const IN_DOUBLE_QUOTES = new RegExp(
  `\\\\(?:\\r\\n?|\\n)[ \\t]*|${ESCAPE.source}|[ \\t\\r\\n]+`,
  'g',
);
const IN_SINGLE_QUOTES = /''|[ \t\r\n]+/g;

function unquoted(piece: string): string {
  if (piece === "''") return "'";
  const breaks = piece.match(/\r\n?|\n/g)?.length ?? 0;
  if (piece[0] === '\\') return breaks > 0 ? '' : unescaped(piece);
  return breaks > 0 ? folded(breaks) : piece;
}

export function readQuoted(cursor: Cursor): string {
  const pieces = cursor.byte === QUOTE ? IN_DOUBLE_QUOTES : IN_SINGLE_QUOTES;
  const end = quotedEnd(cursor);
  const text = cursor.source.text(cursor.at + 1, end);
  cursor.at = end + 1;
  return /[\\'\r\n]/.test(text) ? text.replace(pieces, unquoted) : text;
}

/** Moves past a block, from its `|` or `>`, and gives its header and the stretch of its lines. */
export function skipBlock(
  cursor: Cursor,
  indent: number,
): { header: string; start: number; end: number } {
  const { bytes, source } = cursor;
  const opening = cursor.at;
  while (!endsWord(cursor.byte)) cursor.at++;
  const header = source.text(opening, cursor.at);
  cursor.at = skipBlanks(bytes, cursor.at);
  if (!/^.([-+]?[1-9]?|[1-9][-+])$/.test(header) || !(cursor.endsLine || cursor.byte === HASH)) {
    throw source.error(opening, 'a block of text must start on the line after its | or >');
  }
  cursor.at = lineEnd(bytes, cursor.at);
  const start = isBreak(cursor.byte) ? afterBreak(bytes, cursor.at) : cursor.at;
  const stated = /\d/.exec(header);
  let margin = stated ? Math.max(indent, 0) + Number(stated[0]) : undefined;
  for (cursor.skipLines(); !cursor.endsStream && cursor.column > indent; cursor.skipLines()) {
    margin ??= cursor.column;
    if (cursor.column < margin) break;
    cursor.at = lineEnd(bytes, cursor.at);
  }
  const end = cursor.startsLine ? trimEnd(bytes, start, cursor.at) : cursor.at;
  return { header, start, end };
}

function foldLines(lines: readonly string[]): string {
  let text = '';
  let breaks = 0;
  let previous: string | undefined;
  for (const line of lines) {
    if (line !== '') {
      const joins = previous !== undefined && !/^[ \t]/.test(previous) && !/^[ \t]/.test(line);
      text += (joins ? folded(breaks) : '\n'.repeat(breaks)) + line;
      previous = line;
      breaks = 0;
    }
    breaks++;
  }
  return text;
}

/** Reads a literal (`|`) or folded (`>`) block. */
export function readBlock(cursor: Cursor, indent: number): string {
  const isLiteral = cursor.byte === BAR;
  const { header, start, end } = skipBlock(cursor, indent);
  const indented = cursor.source.text(start, end).split(/\r\n?|\n/);
  const stated = /\d/.exec(header);
  const first = indented.find((line) => /[^ \t]/.test(line));
  const found = first?.search(/[^ \t]/) ?? Number.POSITIVE_INFINITY;
  const margin = stated ? Math.max(indent, 0) + Number(stated[0]) : found;
  const lines = indented.map((line) => line.slice(Math.min(margin, line.search(/[^ \t]|$/))));
  const body = lines.slice(0, lines.findLastIndex((line) => line !== '') + 1);
  const text = isLiteral ? body.join('\n') : foldLines(body);
  const breaks = lines.length - Math.max(body.length, 1);
  if (header.includes('+')) return text + '\n'.repeat(breaks);
  return header.includes('-') || text === '' || breaks === 0 ? text : `${text}\n`;
}
