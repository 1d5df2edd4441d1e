import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '@cv/testing';
import { expect, test } from 'vitest';
import { cv } from '../../../../tools/testing/command.js';

function show(text, ...flags) {
  const path = join(temporaryFolder(), 'a.yml');
  writeFileSync(path, text);
  return cv('show', path, ...flags);
}

const SAMPLE = `name: "left\\e[2J"
K: { rows: 2, cols: 2, data: [458.654, 0, .Nan, 1] }
model: !!svm { C: 1., stamp: 9007199254740993, terms: [[1, 2], { on: true }], none: {} }
votes: !!opencv-sparse-matrix { sizes: [9], dt: "2u", data: [4, 1, 2] }
---
more: null
`;

test('prints a tree', async () => {
  expect(await show(SAMPLE)).toEqual({
    status: 0,
    error: '',
    out: `name: "left\\u001b[2J"
K: Mat 2×2 CV_64FC1
  458.654  0
      NaN  1
model: (svm)
  C: 1.0
  stamp: 9007199254740993
  terms:
    [0] [1, 2]
    [1]
      on: true
  none: {}
votes: SparseMat 9 CV_8UC2 with 1 stored
  [4]  1  2
---
more: null
`,
  });
});

test('cuts long lists and large matrices short, but not as JSON', async () => {
  const values = Array.from({ length: 600 }, (_, i) => i);
  const text = `list: [${values}]\nm: { rows: 30, cols: 20, data: [${values}] }`;
  expect((await show(text)).out).toMatch(
    /^list: \[0, .* 19, … 580 more\]\n.*\n(.* … 6 more\n){10} {2}… 20 more\n$/,
  );
  const { list, m } = JSON.parse((await show(text, '--json')).out);
  expect([list, m.length, m.flat()]).toEqual([values, 30, values]);
});

test('prints standard JSON', async () => {
  const { out } = await show(SAMPLE, '--json');
  expect(out).toContain('"stamp":9007199254740993');
  expect(JSON.parse(out)).toMatchObject({
    name: 'left\x1b[2J',
    K: [
      [458.654, 0],
      ['NaN', 1],
    ],
    votes: { shape: [9], entries: [[[4], [1, 2]]] },
    more: null,
  });
});

test.each([[[]], [['--json']]])('fails in one line that says where (%j)', async (flags) => {
  expect(await show('a: 1\nK: { rows: 2, cols: 2, data: [1] }', ...flags)).toEqual({
    status: 1,
    out: '',
    error: expect.stringMatching(/^cv: .*a\.yml:2:31: this matrix is declared as 2×2.*\n$/),
  });
});
