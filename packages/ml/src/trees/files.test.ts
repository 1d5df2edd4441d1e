import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CvError, Mat } from '@cv/core';
import {
  forAll,
  MIXED_TYPES,
  mixedTable,
  opencv,
  rootMeanSquare,
  temporaryFolder,
} from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Boost, DTrees, RAW_OUTPUT, ROW_SAMPLE, RTrees } from '../index.js';

const [known, unseen] = [mixedTable(200, 1), mixedTable(80, 2)];
const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');
const parse = (Model, text) => Model.load(new TextEncoder().encode(text));
const stringify = (model, format?) => new TextDecoder().decode(model.toBytes({ format }));
const column = (values) => Mat.wrap(values, [values.length, 1]);
const predictions = (model, rows, options?) => [...model.predict(rows, options).data];

/** `samples` with `mark` in every fifth value. */
function withGaps(samples, mark) {
  const copy = samples.clone();
  for (let i = 0; i < copy.total(); i += 5) copy.data[i] = mark;
  return copy;
}
/** OpenCV's mark of a missing value. */
const FLT_MAX = 2 ** 128 - 2 ** 104;

const CASES = [
  [DTrees, 'labels', { maxDepth: 5, priors: [2, 2, 2] }],
  [DTrees, 'truth', { maxDepth: 4 }],
  [RTrees, 'labels', { termCriteria: [1, 4, 0], calculateVarImportance: true }],
  [RTrees, 'truth', { termCriteria: [1, 3, 0] }],
  [Boost, 'pairs', { weakCount: 1, maxDepth: 4, boostType: Boost.GENTLE }],
].map(([Model, name, options]) => ({ kind: new Model().kind, Model, name, options }));

describe.each(CASES)('$kind for $name', ({ kind, Model, name, options }) => {
  const train = (samples, more = {}) =>
    new Model(options).train(samples, ROW_SAMPLE, known[name], { varType: MIXED_TYPES, ...more });

  test.each([
    ['yaml', known.samples, {}],
    ['xml', withGaps(known.samples, NaN), {}],
    ['json', known.samples, { varIdx: [1, 3] }],
  ])('our %s predicts alike in OpenCV and here, missing values too', (format, samples, more) => {
    const model = train(samples, more);
    const text = stringify(model, format);
    const theirs = opencv`
import tempfile
with tempfile.NamedTemporaryFile('w') as file:
    file.write(${text})
    file.flush()
    model = getattr(cv2.ml, ${kind} + '_load')(file.name)
model.predict(${withGaps(unseen.samples, FLT_MAX)})[1]`;
    const asked = withGaps(unseen.samples, NaN);
    expect(rootMeanSquare(model.predict(asked), theirs.data)).toBeLessThan(1e-6);
    const loaded = parse(Model, text);
    expect(loaded.predict(asked)).toMatchMat(model.predict(asked));
    expect(rootMeanSquare(loaded.getVarImportance(), model.getVarImportance().data)).toBeLessThan(
      1e-6,
    );
  });

  test("OpenCV's file predicts alike here, and again once it is saved", () => {
    // OpenCV 4.13 fails to train on categories with over two classes.
    const types = name === 'labels' ? [0, 0, 0, 0] : MIXED_TYPES;
    const [text, theirs] = opencv`
model = getattr(cv2.ml, ${kind} + '_create')()
model.setMaxDepth(3)
model.setCVFolds(0)
if ${kind} == 'RTrees': model.setTermCriteria((1, 4, 0))
if ${kind} == 'Boost': model.setWeakCount(6)
types = np.uint8([*${types}, ${name !== 'truth'}])
model.train(cv2.ml.TrainData_create(${known.samples}, 0, ${column(known[name])}, varType=types))
storage = cv2.FileStorage('.xml', cv2.FILE_STORAGE_WRITE | cv2.FILE_STORAGE_MEMORY)
model.write(storage, 'any_name')
storage.releaseAndGetString(), model.predict(${unseen.samples})[1]`;
    const model = parse(Model, text);
    expect(rootMeanSquare(model.predict(unseen.samples), theirs.data)).toBeLessThan(1e-6);
    expect(model.options.maxDepth).toBe(3);
    const path = join(temporaryFolder(), 'trees.model');
    model.save(path);
    expect(Model.load(path).predict(unseen.samples)).toMatchMat(model.predict(unseen.samples));
  });
});

test('the files of the first release still load', () => {
  const rows = [
    [0, 0, 3],
    [0, 0, 5],
    [0, 3, 9],
    [0, 3, 5],
  ];
  expect(predictions(parse(DTrees, fixture('dtrees.yml')), rows)).toEqual([0, 2, 10, 12]);
  expect(predictions(parse(RTrees, fixture('rtrees.yml')), rows)).toEqual([2, 2, 8, 8]);
  expect(predictions(parse(Boost, fixture('boost.xml')), rows)).toEqual([2, 8, 2, 8]);
});

describe("OpenCV 2.4's layouts, before and after saving them anew", () => {
  const both = (Model, name) => {
    const model = parse(Model, fixture(`opencv-2.4-${name}.yml`));
    return [model, Model.load(model.toBytes())];
  };
  const corners = [
    [0, 0],
    [0, 1],
    [1, 0],
    [1, 1],
    [NaN, NaN],
  ];

  test('a tree with mirrored, categorical and pruned splits', () => {
    const rows = [
      [9, 0, 3],
      [9, 2, 3],
      [9, 2, 5],
      [9, 2, 9],
      [9, NaN, 5],
      [9, 2, NaN],
    ];
    for (const tree of both(DTrees, 'tree')) {
      expect(predictions(tree, rows)).toEqual([65, 66, 67, 66, 67, 66]);
    }
  });

  test('a forest', () => {
    for (const forest of both(RTrees, 'forest')) {
      expect(predictions(forest, corners)).toEqual([1.5, 4.5, 3, 6, 4.5]);
      expect([forest.getOOBError(), ...forest.getVarImportance().data]).toEqual([0.25, 0.75, 0.25]);
    }
  });

  test('boosted stumps', () => {
    for (const boost of both(Boost, 'boost')) {
      expect(predictions(boost, corners, { flags: RAW_OUTPUT })).toEqual([
        -0.5, -1.75, 0.75, -0.5, 0.75,
      ]);
      expect(predictions(boost, corners)).toEqual([1, 1, 2, 1, 2]);
      expect(boost.options.boostType).toBe(Boost.GENTLE);
    }
  });
});

test.each([
  [DTrees, 'dtrees.yml', 'var: 1', 'var: 3', 'nodes[0].splits[0].var is not one of the variables'],
  [DTrees, 'dtrees.yml', 'depth: 1', 'depth: 2', 'nodes[1] has no place in the tree'],
  [DTrees, 'dtrees.yml', / +-\s+depth: 2\s+value: 12\s/, '', 'nodes ends before the tree does'],
  [DTrees, 'dtrees.yml', /in: \[ \d/, 'in: [ 40', 'must hold integers from 0 to 3, got 40'],
  [DTrees, 'dtrees.yml', 'cat_map: [ 3,', 'cat_map: [', 'cat_map is shorter than the file says'],
  [RTrees, 'rtrees.yml', 'ntrees: 2', 'ntrees: 3', 'trees must hold 3 values, got 2'],
  [RTrees, 'rtrees.yml', 'norm_class_idx: 1', 'norm_class_idx: 2', 'integer from 0 to 1, got 2'],
  [RTrees, 'dtrees.yml', '', '', 'holds a model of the kind DTrees, not RTrees'],
  [DTrees, 'opencv-2.4-boost.yml', '', '', 'holds a model of the kind Boost, not DTrees'],
])('refuses a damaged or foreign file %#', (Model, name, from, to, message) => {
  expect(() => parse(Model, fixture(name).replace(from, to))).toThrow(message);
});

test.each([
  ['dtrees.yml', DTrees],
  ['rtrees.yml', RTrees],
  ['boost.xml', Boost],
  ['opencv-2.4-tree.yml', DTrees],
  ['opencv-2.4-forest.yml', RTrees],
])('%s with any number changed is refused, or is a model that works', (name, Model) => {
  const parts = fixture(name).split(/(?<=[ >])(-?\d[\d.]*)/);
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
      model = parse(Model, parts.with(2 * (place % (parts.length >> 1)) + 1, number).join(''));
    } catch (error) {
      expect(error).toBeInstanceOf(CvError);
      expect(error.code).toBe('BAD_FILE');
      return;
    }
    const sample = Array(model.getVarCount()).fill(5);
    expect(Model.load(model.toBytes()).predict(sample)).toBe(model.predict(sample));
  };
  forAll([fc.nat(), numbers], check, 60);
});
