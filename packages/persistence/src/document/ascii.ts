/** The bytes that the three grammars speak of. `END` follows the last byte of every source. */
export const END = 0x00;
export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const BANG = 0x21;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const PERCENT = 0x25;
export const AMPERSAND = 0x26;
export const APOSTROPHE = 0x27;
export const STAR = 0x2a;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const LESS = 0x3c;
export const EQUALS = 0x3d;
export const GREATER = 0x3e;
export const QUESTION = 0x3f;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const UNDERSCORE = 0x5f;
export const LOWER_E = 0x65;
export const LOWER_X = 0x78;
export const OPEN_BRACE = 0x7b;
export const BAR = 0x7c;
export const CLOSE_BRACE = 0x7d;

/** Setting this bit makes a letter lower case. */
export const LOWER_CASE = 0x20;

export const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 < 10;
export const isLetter = (byte: number): boolean => ((byte | LOWER_CASE) - 0x61) >>> 0 < 26;
export const isBreak = (byte: number): boolean => byte === LF || byte === CR;
export const isBlank = (byte: number): boolean => byte === SPACE || byte === TAB;
export const isSpace = (byte: number): boolean =>
  byte <= SPACE && (byte === SPACE || byte === LF || byte === CR || byte === TAB);
export const endsLine = (byte: number): boolean => isBreak(byte) || byte === END;

export function skipSpace(bytes: Uint8Array, start: number): number {
  let at = start;
  for (;;) {
    const byte = bytes[at];
    if (byte !== SPACE && (byte > SPACE || !isSpace(byte))) return at;
    at++;
  }
}

/** The same as {@link skipSpace}, and faster where a deep indentation is likely. */
export function skipIndentation(view: DataView, start: number): number {
  for (let at = start; ; at++) {
    let others = view.getInt32(at, true) ^ 0x20202020;
    for (; others === 0; others = view.getInt32(at, true) ^ 0x20202020) at += 4;
    at += (31 - Math.clz32(others & -others)) >> 3;
    if (!isSpace(view.getUint8(at))) return at;
  }
}

export function skipBlanks(bytes: Uint8Array, start: number): number {
  let at = start;
  while (isBlank(bytes[at])) at++;
  return at;
}

export function lineEnd(bytes: Uint8Array, start: number): number {
  let at = start;
  while (!endsLine(bytes[at])) at++;
  return at;
}

/** The start of the line after the break at `at`. */
export function afterBreak(bytes: Uint8Array, at: number): number {
  return bytes[at] === CR && bytes[at + 1] === LF ? at + 2 : at + 1;
}
