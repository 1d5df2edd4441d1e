// fixtures/ holds one value as released versions wrote it. Never rewrite them: add to them.
import { readdirSync, readFileSync } from 'node:fs';
import { CvError, Mat, SparseMat } from '@cv/core';
import { random } from '@cv/testing';
import { expect, test } from 'vitest';
import { FileStorage, parseStorage, readStorage } from '../index.js';

const folder = new URL('../../fixtures/', import.meta.url);
const names = readdirSync(folder);

function plain(value) {
  if (value instanceof Mat) return [String(value), ...value.data];
  return value instanceof SparseMat ? [String(value), ...value] : value;
}

test.each(names)('%s still opens', (name) => {
  const entries = Object.entries(readStorage(new URL(name, folder)));
  expect(Object.fromEntries(entries.map(([key, value]) => [key, plain(value)]))).toEqual({
    count: -7,
    'Camera.fx': 458.654,
    stamp: 9007199254740993n,
    limits: [-Infinity, Number.NaN, 3e9],
    place: 'Zürich <"1">\n',
    fixed: false,
    nested: { none: null, empty: [], blank: {}, one: ['x'], rows: [[1, 2], { y: 0.5 }] },
    matrix: ['Mat 2×2 CV_32FC1', 1, 0.25, -3, 2 ** -20],
    cube: ['Mat 2×1×2 CV_16SC2', 1, 2, 3, 4, 5, 6, 7, -8],
    sparse: ['SparseMat 10×10 CV_64FC1 with 2 stored', [[1, 2], 0.5], [[7, 0], -1]],
  });
});

const PIECES = [
  ...'[]{},:"\'#&*!|>-<\\/= \t\r\n\0.0e',
  ...[
    '- ',
    ': ',
    '\n  ',
    '&a ',
    '*a',
    '<<: ',
    '!!binary ',
    '---',
    '!!opencv-matrix ',
    '!!opencv-sparse-matrix ',
  ],
  ...[
    '<_>',
    '</_>',
    '<!--',
    '<![CDATA[',
    '&#',
    ' type_id="binary"',
    ' type_id="seq"',
    '$base64$',
    '/*',
    '\\u',
  ],
  ...['2147483647', '-1', '1e999', '.Nan', '99999999999999999999', '\xff', '\xc3'],
];

function mutated(text, next) {
  const pick = (length) => Math.floor(next() * length);
  const at = pick(text.length);
  const from = pick(text.length);
  const edits = [
    () => text.slice(0, at),
    () => text.slice(0, at) + text.slice(at + 1 + pick(12)),
    () => text.slice(0, at) + text.slice(from, from + pick(60)) + text.slice(at),
    () => text.slice(0, at) + PIECES[pick(PIECES.length)] + text.slice(at),
    () => text.slice(0, at) + PIECES[pick(PIECES.length)] + text.slice(at + 1),
    () => text.slice(0, at) + text.slice(at).replace(/\d+/, PIECES[pick(PIECES.length)]),
  ];
  return edits[pick(edits.length)]();
}

function visit(node) {
  if (node.isMap() || node.isSeq()) for (const child of node) visit(child);
  else node.string();
}

const YAML_FEATURES =
  "a: &a\n- |+\n  x\n- >-\n  y\n  z\n- 'q''r'\nb: &b {c: *a}\nd:\n  <<: *b\n  e: f\n   g\n";
const seeds = [
  ...names.map((name) => [name, readFileSync(new URL(name, folder), 'latin1')]),
  ['plain YAML', YAML_FEATURES],
];

// CV_FUZZ_RUNS makes it a longer search.
test.each(seeds)('any damage to %s gives values or a CvError', (_, original) => {
  const next = random(original.length);
  let refused = 0;
  const runs = Number(process.env.CV_FUZZ_RUNS ?? 400);
  for (let run = 0; run < runs; run++) {
    let text = original;
    for (let edits = run % 3; edits >= 0; edits--) text = mutated(text, next);
    const bytes = Buffer.from(text, 'latin1');
    try {
      const root = new FileStorage(bytes, FileStorage.MEMORY).root();
      visit(root);
      parseStorage(bytes);
      new FileStorage('', FileStorage.WRITE | FileStorage.MEMORY).write('copy', root);
    } catch (error) {
      if (!(error instanceof CvError)) throw new Error(JSON.stringify(text), { cause: error });
      expect(error.message).toMatch(/<memory>/);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(0);
});
