import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Mat } from '@cv/core';
import { temporaryFolder } from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FileNode, FileStorage, parseStorage, readStorage, writeStorage } from '../index.js';

const { READ, WRITE, APPEND, MEMORY, FORMAT_XML, FORMAT_YAML, FORMAT_JSON } = FileStorage;
const inMemory = (extension = '.yml') => new FileStorage(extension, WRITE | MEMORY);

test('writes the example of the manual', () => {
  const storage = inMemory().writeComment('two\nlines');
  storage.put('count', 5).writeComment('frames', { append: true }).write('fps', 20, { real: true });
  storage.put('list', '[', 1e-13, '\\[', '{:', 'month', 12, 'day', 31, '}', ']');
  storage
    .startWriteStruct('map', FileNode.MAP, { typeName: 'my-type' })
    .startWriteStruct('lbp', '[:');
  storage.writeRaw('u', [0, 1, 300]).writeRaw('if', [1.5, 0.1]);
  expect(storage.releaseAndGetString()).toBe(`%YAML:1.0
---
# two
# lines
count: 5 # frames
fps: 20.0
list:
   - 1.0e-13
   - "["
   - { month: 12, day: 31 }
map: !!my-type
   lbp: [ 0, 1, 255, 2, 0.1 ]
`);
  expect(storage.isOpened()).toBe(false);
});

describe.each([
  ['.yml', FORMAT_YAML],
  ['.xml', FORMAT_XML],
  ['.json', FORMAT_JSON],
  ['.XML.gz', FORMAT_XML],
])('%s', (extension, format) => {
  const newPath = () => join(temporaryFolder(), `a${extension}`);

  test('is written on release, and read by its contents', () => {
    const path = newPath();
    const storage = new FileStorage(path, WRITE).write('a', 1);
    expect([storage.getFormat(), readdirSync(join(path, '..'))]).toEqual([format, []]);
    expect(storage.open(path, READ)).toBe(true);
    expect([storage.getFormat(), storage.get('a').int()]).toEqual([format, 1]);
    expect(parseStorage(readFileSync(path))).toEqual({ a: 1 });
  });

  test('is appended to, from nothing and again', () => {
    const path = newPath();
    new FileStorage(path, APPEND).release();
    new FileStorage(path, APPEND).write('a', [1]).writeComment('last').release();
    new FileStorage(path, APPEND).write('b', { c: 2 })[Symbol.dispose]();
    expect(readStorage(path)).toEqual({ a: [1], b: { c: 2 } });
    expect(new FileStorage(path).root(format === FORMAT_YAML ? 1 : 0).get('b').size).toBe(1);
  });

  test('stays whole when a write or an append fails', () => {
    const path = newPath();
    writeStorage(path, { old: 1 });
    const before = readFileSync(path);
    expect(() => writeStorage(path, { big: new Mat([400, 400]), bad: () => {} })).toThrow(
      'bad must be',
    );
    for (const mode of [WRITE, APPEND]) {
      const failed = new FileStorage(path, mode).write('a', 1);
      expect(() => failed.write('b', { c: Symbol() })).toThrow('FileStorage.write: b.c must be');
      expect(() => failed.release()).toThrow('nothing is saved, because an earlier write failed');
      const disposed = new FileStorage(path, mode);
      expect(() => disposed.endWriteStruct()).toThrow('no map or sequence has been started');
      disposed[Symbol.dispose]();
      expect(() => new FileStorage(path, mode).put('a', '[')[Symbol.dispose]()).toThrow(
        'was not ended',
      );
    }
    expect([readFileSync(path), readdirSync(join(path, '..')).length]).toEqual([before, 1]);
  });

  test('takes any comment anywhere without a change of values', () => {
    const tokens = [
      'a',
      '[',
      1,
      '[:',
      ']',
      '{',
      '}',
      '[',
      'x',
      ']',
      '[:',
      1,
      2,
      '{',
      'b',
      null,
      '}',
      ']',
      ']',
      'c',
      '{',
      'd',
      2,
      '}',
    ];
    const comment = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.constantFrom('-->', '--->', '-', '*/', 'a\nb: 1', '\r- x', '\0'),
    );
    const comments = fc.array(fc.option(fc.tuple(comment, fc.boolean()), { freq: 2 }), {
      minLength: 30,
    });
    const property = fc.property(comments, (all) => {
      const storage = inMemory(extension);
      for (const [i, item] of all.entries()) {
        if (item) storage.writeComment(item[0], { append: item[1] });
        storage.put(...tokens.slice(i, i + 1));
      }
      expect(parseStorage(storage.releaseAndGetString())).toEqual({
        a: [1, [], {}, ['x'], [1, 2, { b: null }]],
        c: { d: 2 },
      });
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test('copies nodes with their type names, and integers and reals as they are', () => {
    const text =
      'm: !!model { i: 1, r: 1., l: &l [1, 2., 9007199254740993], again: *l, k: {rows: 1, cols: 1, data: [2]} }';
    const copy = (source, to) =>
      inMemory(to).write('m', new FileStorage(source, MEMORY).get('m')).releaseAndGetString();
    const list = '[ 1, 2.0, 9007199254740993 ]';
    expect(copy(copy(text, extension), '.yml')).toContain(
      `m: !!model\n   i: 1\n   r: 1.0\n   l: ${list}\n   again: ${list}\n   k: !!opencv-matrix\n`,
    );
  });
});

test.each([
  ['a: é', 'utf16le'],
  ['{"a": "é", // note\n}\n// end\n', 'utf8'],
  [
    '<?xml version="1.0" encoding="ISO-8859-1"?><opencv_storage><a>é</a></opencv_storage><!-- end -->',
    'latin1',
  ],
])('appends to %j, in its format and with its comments', (text, encoding) => {
  const path = join(temporaryFolder(), 'a.txt');
  writeFileSync(path, text, encoding);
  new FileStorage(path, APPEND).write('b', 'ü').release();
  expect(readStorage(path)).toEqual({ a: 'é', b: 'ü' });
  expect(readFileSync(path, 'utf8').includes('end')).toBe(text.includes('end'));
});

test('refuses an append that would be lost or would break the file', () => {
  const path = join(temporaryFolder(), 'a.xml');
  writeFileSync(path, '<opencv_storage/>');
  new FileStorage(path, APPEND).write('a', 1).release();
  expect(() => new FileStorage(path, APPEND).write('a', 2)).toThrow(
    'name must be new to its map, got "a" again',
  );
  expect(() => new FileStorage(path, APPEND | FORMAT_JSON)).toThrow('the format must be xml');
  writeFileSync(path, '<opencv_storage><a>1');
  expect(() => new FileStorage(path, APPEND)).toThrow('expected </a>');
});

test.each([
  [() => new FileStorage('no/such.yml'), 'cannot read no/such.yml: no such file or folder'],
  [() => new FileStorage('no/such.yml', WRITE), 'cannot write no/such.yml: no such file or folder'],
  [() => new FileStorage('', APPEND | MEMORY), 'flags must be'],
  [() => new FileStorage().get('a'), 'not open for reading'],
  [() => new FileStorage('a: 1', MEMORY).write('a', 1), 'not open for writing'],
  [() => inMemory().put('a', '[').write('b', 1), 'name must be empty inside a sequence'],
  [() => inMemory().put('a', '[', '}'), '"}" cannot end a sequence'],
  [() => inMemory().put('a').release(), 'the key "a" still lacks its value'],
  [() => inMemory().put(1), 'the next item must be a key'],
  [() => inMemory().writeRaw('f', [1]), 'numbers go into a sequence'],
  [
    () => inMemory().put('a', '[').writeRaw('2f', [1]),
    'values must be a flat list of numbers, 2 for each',
  ],
  [() => inMemory().startWriteStruct('a', FileNode.INT), 'kind must be'],
  [() => inMemory().startWriteStruct('a', '{', { typeName: '"><' }), 'typeName must be'],
  [() => writeStorage('a.txt', {}), 'path must be a name that ends in .yml'],
])('refuses misuse %#', (call, message) => {
  expect(call).toThrow(message);
});

test('derives an object name from a file name', () => {
  const paths = ['data/left-cam.yml.gz', 'C:\\x\\2 views.v1.xml', 'plain', '.yml'];
  expect(paths.map((path) => FileStorage.getDefaultObjectName(path))).toEqual([
    'left-cam',
    '_2_views_v1',
    'plain',
    'unnamed',
  ]);
});
