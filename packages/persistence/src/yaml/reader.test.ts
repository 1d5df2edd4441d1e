import { expect, test } from 'vitest';
import { parseStorage } from '../index.js';

test.each([
  ['fx: 458.5', { fx: 458.5 }],
  ['%YAML:1.0 # header\n\n# note\na: true # why\nb: x#y # z\n', { a: true, b: 'x#y' }],
  ['%YAML 1.2\n---\n', {}],
  [
    'Camera.fx:\t1\nLEFT K : 2\n"a: b": 3\n\'c\': 4',
    { 'Camera.fx': 1, 'LEFT K': 2, 'a: b': 3, c: 4 },
  ],
  [
    'a:\nb: ~\nc: null\nd: yes\ne: !!str 12\nf: !!bool 0',
    { a: null, b: null, c: null, d: 'yes', e: '12', f: false },
  ],
  [
    'a:\n- 1\n- - 2\n  - 3\n- b: 4\n  c:\n  - 5\n-\nd: 6',
    { a: [1, [2, 3], { b: 4, c: [5] }, null], d: 6 },
  ],
  ['a:\n\tb:\n\t\t- 1\n\tc: 2', { a: { b: [1], c: 2 } }],
  ['a: 1\rb:\r  - 2\r', { a: 1, b: [2] }],
  ['- a\n- b', ['a', 'b']],
  ['{a: 1, b: [x y, "z"], c: }', { a: 1, b: ['x y', 'z'], c: null }],
  ['a: [1, # one\n  2,\n]\nb: {}\nc: []', { a: [1, 2], b: {}, c: [] }],
  // OpenCV's dialect needs no space after a colon.
  [
    'a:1\nb:[1]\nc: { x:1, type:LINEAR }\nd:\n  e:"f: g"',
    { a: 1, b: [1], c: { x: 1, type: 'LINEAR' }, d: { e: 'f: g' } },
  ],
  ['a: { path:/usr/x, 2d:1 }', { a: { path: '/usr/x', '2d': 1 } }],
  [
    'a:\xa01\xa0# x\nb:\n\xa0 -\xa0c:\xa0[1,\xa02]\xa0\n \xa0\xa0 d: e\xa0f',
    { a: 1, b: [{ c: [1, 2], d: 'e\xa0f' }] },
  ],
  ['%YAML:1.0\na:\n  - x:1', { a: [{ x: 1 }] }],
  [
    'a: http://x/y\nb:\n  - host:80\n  - C:\\d\nc: 12:30\nd:\n  http://z',
    { a: 'http://x/y', b: ['host:80', 'C:\\d'], c: '12:30', d: 'http://z' },
  ],
  [
    'a: "\\x41\\u00e9\\U0001F600\\n\\"\\\'"\nb: \'it\'\'s\\n\'\nc: "D:\\images"',
    { a: 'Aé😀\n"\'', b: "it's\\n", c: 'D:\\images' },
  ],
  ['a: one\n  two\n\n  three\nb: "x \n  y\\\n  z"', { a: 'one two\nthree', b: 'x yz' }],
  [
    'a: |\n  x\n   # y\n\n  z\n\nb: |-\n  x\nc: |+\n  x\n\nd: |\ne: |1\n  x',
    { a: 'x\n # y\n\nz\n', b: 'x', c: 'x\n\n', d: '', e: ' x' },
  ],
  ['a: > # note\r\n  x\r\n  y\r\n\r\n  z\r\n    w\r\n# end\r\nb: 1', { a: 'x y\nz\n  w\n', b: 1 }],
  ['a: &x [1]\nb: *x\nc: &y\n  d: *x\ne: [*y]', { a: [1], b: [1], c: { d: [1] }, e: [{ d: [1] }] }],
  [
    'a: &x {p: 1, q: 2}\nb: &y {r: 3}\nc:\n  <<: [*x, *y]\n  q: 4',
    { a: { p: 1, q: 2 }, b: { r: 3 }, c: { p: 1, q: 4, r: 3 } },
  ],
  ['a: !!opencv-ml-svm\n  b: !custom 1\nc: !<tag:yaml.org,2002:str> 1', { a: { b: 1 }, c: '1' }],
  ['a: 1\na: 2\n...\n---\na: 3\nb: 4\n---\n', { a: 1, b: 4 }],
])('reads %j', (text, expected) => {
  expect(parseStorage(text)).toEqual(expected);
});

test.each([
  ['just words', '1:1: expected "key: value", found "just words"'],
  ['a: 1\n  b: 2', '2:3: this key is indented too far'],
  ['a:\n    b: [1]\n  c: 2', '3:3: this line does not line up'],
  ['a: 1\nb\n', '2:1: expected "key: value"'],
  [
    'a:\n\tb: [1]\n  c: 2',
    '3:3: this line does not line up with those before it; this file is indented with tabs',
  ],
  ['a: b: c', '1:5: a key cannot stand here'],
  ['a: [1, 2', '1:9: expected "," or "]", found the end of the file'],
  ['a: [1\n 2]', '2:2: expected "," or "]"'],
  ['a: [1,, 2]', '1:7: expected a value or "]"'],
  ['é: "open', '1:4: this string is never closed'],
  ['a: "x" y', '1:8: expected the end of the line'],
  ['a: *b', '1:4: no anchor &b'],
  ['a: &a [*a]', '1:8: no anchor &a'],
  ['a:\n  <<: 1', '2:7: << takes aliases of maps'],
  ['? a\n: b', '1:1: expected "key: value"'],
  ['a: 1\n\0', '2:1: expected text, found a zero byte'],
  ['a: !!binary |\n  AAAA', '2:1: this base64 block does not start with its format'],
  [' \n', '1:1: the file is empty'],
])('refuses %j', (text, message) => {
  expect(() => parseStorage(text)).toThrow(`parseStorage: <memory>:${message}`);
});
