import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { temporaryFolder } from '@cv/testing';
import { describe, expect, test } from 'vitest';
import { parseStorage, readStorage, stringifyStorage } from '../index.js';
import * as browser from '../platform/browser.js';

const refusal = (code, message) =>
  expect.objectContaining({ code, message: expect.stringContaining(message) });

describe.each(['yaml', 'xml', 'json'])('%s', (format) => {
  const value = { place: 'Zürich €', list: [1, 2], map: { a: 'b' } };
  const text = stringifyStorage(value, { format });
  const utf16 = (contents) => Buffer.from(contents, 'utf16le');

  test.each(
    Object.entries({
      'a byte order mark': Buffer.from(`\ufeff${text}`),
      'a byte order mark in a string': `\ufeff${text}`,
      CRLF: text.replaceAll('\n', '\r\n'),
      tabs: text.replace(/^ +/gm, '\t'),
      'blank lines and trailing spaces': `\n\n${text.replaceAll('\n', ' \t\n\n')}`,
      'UTF-16LE': utf16(`\ufeff${text}`),
      'UTF-16BE': utf16(`\ufeff${text}`).swap16(),
      'UTF-16 without a mark': utf16(text),
      'Windows-1252': Buffer.from(text.replace('€', '\x80'), 'latin1'),
      'gzip of UTF-16': gzipSync(utf16(`\ufeff${text}`)),
      'gzip in two members': Buffer.concat([
        gzipSync(text.slice(0, 9)),
        gzipSync(text.slice(9), { level: 9 }),
      ]),
      'an ArrayBuffer': new TextEncoder().encode(text).buffer,
    }),
  )('reads the same with %s', (_, contents) => {
    expect(parseStorage(contents)).toEqual(value);
  });

  test('nests to the limit and no further', () => {
    const nested = (depth) => ({ a: depth > 1 ? nested(depth - 1) : 1 });
    expect(parseStorage(stringifyStorage(nested(256), { format }))).toEqual(nested(256));
    expect(() => stringifyStorage(nested(257), { format })).toThrow(
      refusal('LIMIT_EXCEEDED', 'more than 256 deep'),
    );
    const deep = stringifyStorage(nested(1024), { format, maxDepth: 1024 });
    expect(() => parseStorage(deep, { maxDepth: 1023 })).toThrow(
      refusal('LIMIT_EXCEEDED', 'maxDepth'),
    );
    expect(JSON.stringify(parseStorage(deep, { maxDepth: 1024 }))).toBe(
      JSON.stringify(nested(1024)),
    );
  });
});

test('follows the encoding that XML declares', () => {
  const text =
    '<?xml version="1.0" encoding="windows-1251"?><opencv_storage><a>\xe4\xe0</a></opencv_storage>';
  expect(parseStorage(Buffer.from(text, 'latin1'))).toEqual({ a: 'да' });
});

test.each([
  ['gbk', '\xd0\xc7\xc6\xda\xd2\xbb', '星期一'],
  ['windows-1251', '\xeb\xe5\xe2\xe0\xff', 'левая'],
  ['shift_jis', '\x83\x4a\x83\x81\x83\x89', 'カメラ'],
])('does not guess at %s, and takes it as an option', (encoding, bytes, a) => {
  const contents = Buffer.from(`# ${bytes}\na: "${bytes}"`, 'latin1');
  expect(() => parseStorage(contents)).toThrow('2:5: this text is not UTF-8');
  expect(parseStorage(contents, { encoding })).toEqual({ a });
  expect(() => parseStorage(contents, { encoding: 'nope' })).toThrow('encoding must be');
});

test('names the file, line and column', () => {
  const path = join(temporaryFolder(), 'a.yml');
  writeFileSync(path, 'a: 1\r\nb: [1');
  expect(() => readStorage(path)).toThrow(
    refusal('BAD_FILE', `readStorage: ${path}:2:6: expected`),
  );
  expect(() => readStorage(join(path, '..'))).toThrow(refusal('IO_ERROR', 'it is a folder'));
});

test('reads one stream, or all', () => {
  const text = 'a: 1\n---\n- 2';
  expect(parseStorage(text, { root: 1 })).toEqual([2]);
  expect(() => parseStorage(text)).toThrow('the option root must choose one stream');
  expect(() => parseStorage(text, { root: 2 })).toThrow('root must be an integer from 0 to 1');
});

test('keeps __proto__ as data', () => {
  const value = parseStorage('__proto__: { polluted: 1 }');
  expect([Object.keys(value), value.polluted]).toEqual([['__proto__'], undefined]);
});

describe('limits', () => {
  test.each([
    'a: '.concat('['.repeat(1e5)),
    '- '.repeat(1e5),
    '['.repeat(1e5),
    `<opencv_storage>${'<a>'.repeat(1e5)}`,
  ])('refuse deep nesting %#', (text) =>
    expect(() => parseStorage(text)).toThrow(refusal('LIMIT_EXCEEDED', 'more than 256 deep')),
  );

  test('refuse a value that contains itself', () => {
    const value = {};
    value.self = value;
    expect(() => stringifyStorage(value)).toThrow('or contains itself');
  });

  test('count aliases, in size and in depth', () => {
    const chain = (length, width) =>
      Array.from(
        { length },
        (_, i) => `a${i}: &a${i} [${Array(width).fill(i ? `*a${i - 1}` : 'x')}]`,
      ).join('\n');
    expect(() => parseStorage(chain(12, 9))).toThrow(
      refusal('LIMIT_EXCEEDED', 'with its aliases expanded'),
    );
    expect(() => parseStorage(chain(300, 1))).toThrow(
      refusal('LIMIT_EXCEEDED', 'more than 256 deep'),
    );
    const value = parseStorage(chain(8, 9));
    expect(value.a7[8]).toBe(value.a6);
  });

  test('refuse a large file before reading it', () => {
    const path = join(temporaryFolder(), 'a.yml');
    writeFileSync(path, 'a: 1');
    expect(readStorage(path, { maxBytes: 4 })).toEqual({ a: 1 });
    truncateSync(path, 2 ** 30 + 1);
    expect(() => readStorage(path)).toThrow(
      refusal('LIMIT_EXCEEDED', 'more than 1073741824 bytes'),
    );
  });

  test('refuse what unpacks to too much, whatever its trailer says', () => {
    const member = gzipSync(Buffer.alloc(2 ** 20, ' '));
    const tooLarge = refusal('LIMIT_EXCEEDED', 'after gunzip');
    expect(() => parseStorage(Buffer.concat(Array(1100).fill(member)))).toThrow(tooLarge);
    expect(() => parseStorage(member, { maxBytes: 1e5 })).toThrow(tooLarge);
    member.writeUInt32LE(10, member.length - 4);
    expect(() => parseStorage(member, { maxBytes: 1e5 })).toThrow(tooLarge);
  });
});

describe('gzip', () => {
  const text = Buffer.from(stringifyStorage({ a: Array.from({ length: 30 }, (_, i) => i * i) }));
  const packed = gzipSync(text);
  const corrupt = Buffer.from(packed);
  corrupt[corrupt.length - 8] ^= 1;

  test('that is cut short or corrupt is refused', () => {
    for (let length = 2; length < packed.length; length++) {
      expect(() => parseStorage(packed.subarray(0, length))).toThrow(
        refusal('BAD_FILE', 'cut short or corrupt'),
      );
    }
    expect(() => parseStorage(corrupt)).toThrow('cut short or corrupt');
  });

  test("for browsers agrees with Node's", () => {
    expect(gunzipSync(browser.gzip(text))).toEqual(text);
    expect(Buffer.from(browser.gunzip(packed, text.length, text.length + 1))).toEqual(
      Buffer.concat([text, Buffer.of(0)]),
    );
    expect(() => browser.gunzip(corrupt, text.length, text.length)).toThrow('incorrect data check');
  });
});
