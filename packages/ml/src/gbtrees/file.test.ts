import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CvError } from '@cv/core';
import { forAll, MIXED_TYPES, mixedTable, temporaryFolder } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GBTrees, HUBER_LOSS, RAW_OUTPUT, ROW_SAMPLE, RTrees } from '../index.js';

const fixture = (name) => new URL(`fixtures/${name}`, import.meta.url);
const text = readFileSync(fixture('version-1.yml'), 'utf8');
const parse = (contents) => GBTrees.load(new TextEncoder().encode(contents));

test.each([
  ['labels', 'a.xml', {}],
  ['pairs', 'a.json', {}],
  ['truth', 'a.yml.gz', { lossFunctionType: HUBER_LOSS, seed: 4 }],
])('a model of %s comes back from %s', (name, file, settings) => {
  const table = mixedTable(300);
  const { samples } = table;
  for (let i = 0; i < samples.total(); i += 7) samples.data[i] = NaN;
  const model = new GBTrees({ weakCount: 4, ...settings });
  model.train(samples, ROW_SAMPLE, table[name], { varType: MIXED_TYPES, varIdx: [0, 1, 3] });
  const path = join(temporaryFolder(), file);
  model.save(path);
  const loaded = GBTrees.load(path);
  const raw = { flags: RAW_OUTPUT };
  expect(loaded.predict(samples, raw)).toMatchMat(model.predict(samples, raw));
  expect(loaded.getVarImportance()).toMatchMat(model.getVarImportance());
  expect(loaded.options).toMatchObject({ weakCount: 4, ...settings });
});

test('a file of the first version still loads', () => {
  // Two half steps from the mean towards 10 for a size over 1, plus 2 for the kind 5.
  const expected = (truth) => 17 / 3 + 0.75 * (truth - 17 / 3);
  const model = GBTrees.load(fixture('version-1.yml'));
  expect(model.predict([0, 0, 9])).toBeCloseTo(expected(0), 5);
  expect(model.predict([0, 3, 5])).toBeCloseTo(expected(12), 5);
  expect(model.schema.variables.map(({ name }) => name)).toEqual(['unused', 'size', 'kind']);
});

test("OpenCV 2.4's layout loads, and is saved in ours", () => {
  const model = GBTrees.load(fixture('opencv-2.4.yml'));
  for (const each of [model, GBTrees.load(model.toBytes())]) {
    expect([0, 1, NaN].map((value) => each.predict([value]))).toEqual([7, 3, 3]);
    expect([0, 1].map((k) => each.predict([1], { k }))).toEqual([-0.5, 0.5]);
  }
});

test.each([
  [
    'format_version: 1',
    'format_version: 2',
    'has format version 2, and this release reads up to 1',
  ],
  ['left: [ 1, 3, 5', 'left: [ 1, 3, 6', 'splits.left points outside tree 0'],
  ['left: [ 1, 3, 5', 'left: [ 1, 1, 5', 'splits.left points outside tree 0, or back up it'],
  ['variable: [ 0', 'variable: [ 2', 'nodes.variable must hold integers from -1 to 1, got 2'],
  ['rounds: 2', 'rounds: 3', 'tree_sizes must hold 3 values, got 2'],
  [/ {3}splits:[\s\S]*/, '', 'splits.left is missing'],
])('refuses a damaged file %#', (from, to, message) => {
  expect(() => parse(text.replace(from, to))).toThrow(message);
});

test('is not taken for another kind of model', () => {
  expect(() => RTrees.load(fixture('version-1.yml'))).toThrow('of the kind GBTrees, not RTrees');
});

test('with any number changed, a file is refused or is a model that works', () => {
  const parts = text.split(/(?<= )(-?\d[\d.]*)/);
  const numbers = fc.constantFrom(
    '-1',
    '0',
    '1',
    '2',
    '7',
    '0.5',
    '99999',
    '2147483647',
    '1e300',
    '.Nan',
    'x',
  );
  const check = (place, number) => {
    let model;
    try {
      model = parse(parts.with(2 * (place % (parts.length >> 1)) + 1, number).join(''));
    } catch (error) {
      expect(error).toBeInstanceOf(CvError);
      expect(error.code).toBe('BAD_FILE');
      return;
    }
    expect(GBTrees.load(model.toBytes()).predict([0, 3, 5])).toBe(model.predict([0, 3, 5]));
  };
  forAll([fc.nat(), numbers], check, 200);
});
