import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CV_8UC1, CV_8UC3, CV_16SC2, CV_32FC1, CV_64FC1, Mat } from '@cv/core';
import { asView, noise, temporaryFolder } from '@cv/testing';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { perfTest, runPerfTests, WARMUP_RNG } from '../index.js';
import { takeDeclared } from '../test/perf-test.js';
import { quantitiesOf } from './quantities.js';
import { differenceFrom, snapshotOf } from './snapshot.js';

// Test files share a process, and the README's example declares cases that it does not run.
beforeAll(() => void takeDeclared());

const newBaseline = (name = 'baseline.yml') => join(temporaryFolder(), name);

/** The first line of the failure, or undefined if the case passes. */
async function check(results, { name = 'case', tolerance = undefined, ...options }) {
  perfTest(name, (t) => {
    t.cycle(1, () => {});
    t.sanityCheck(typeof results === 'function' ? results(t) : results, tolerance);
  });
  const { failures } = await runPerfTests({ time: 0.001, ...options });
  return failures[0]?.error.split('\n')[0].replace('CvError: sanityCheck: ', '');
}

async function compare(before, after, tolerance) {
  const baseline = newBaseline();
  expect(await check(before, { baseline, record: true })).toBeUndefined();
  return check(after, { baseline, tolerance });
}

const keypoint = (x) => ({
  pt: { x, y: 2 },
  size: 7,
  angle: -1,
  response: 0.1,
  octave: 0,
  classId: -1,
});
const match = (trainIdx) => ({ queryIdx: 0, trainIdx, imgIdx: 0, distance: 1 / 3 });

function everything(t) {
  const [small, large] = [Mat.zeros([3, 4], CV_16SC2), Mat.zeros([70, 70], CV_32FC1)];
  t.declare.in(small, large, WARMUP_RNG);
  return {
    small,
    large,
    count: 0.1,
    odd: Float64Array.of(Number.NaN, Infinity, -Infinity, 1e-310),
    found: { keypoints: [keypoint(1.5)], matches: [[match(1)], []], H: null, empty: new Mat() },
    text: '"<&>: #\n é',
  };
}

test.for(['yml', 'xml', 'json', 'yml.gz'])(
  'every kind of result survives a .%s baseline',
  async (ending) => {
    const options = { baseline: newBaseline(`a.${ending}`), name: '12: [a], <b> & "c" # 4×4' };
    expect(await check(everything, { ...options, record: true })).toBeUndefined();
    expect(await check(everything, options)).toBeUndefined();
  },
);

test('a baseline of the first release still holds, and with it the noise of WARMUP_RNG', async () => {
  expect(
    await check(everything, { baseline: new URL('fixtures/version-1.yml', import.meta.url) }),
  ).toBeUndefined();
});

test('a changed element is named', async () => {
  for (const side of [10, 300]) {
    const before = noise([side, side + 1], CV_8UC3).set(7, 9, 2, 200);
    const after = asView(before.clone().set(7, 9, 2, 201));
    expect(await compare({ sum: before }, { sum: after })).toBe(
      'sum at row 7, column 9, channel 2 is 201, expected 200',
    );
  }
});

test.for([
  [1, 2, 'x is 2, expected 1'],
  [1, Number.NaN, 'x is NaN, expected 1'],
  [[keypoint(1), keypoint(2)], [keypoint(1), keypoint(3)], 'x[1].pt.x is 3, expected 2'],
  [[[match(4)]], [[match(5)]], 'x[0][0].trainIdx is 5, expected 4'],
  [[keypoint(1)], [], /^x is a list of 0 .*, expected a list of 1/],
  [{ a: 1 }, { b: 1 }, /^x is an object of 1 fields .*, expected/],
  [{ ok: true }, { ok: false }, 'x.ok is false, expected true'],
  [{ H: Mat.eye([3, 3]) }, { H: null }, 'x.H is null, expected a 3x3 CV_8UC1 matrix'],
  [
    Mat.zeros([2, 3]),
    Mat.zeros([3, 2]),
    'x is a 3x2 CV_8UC1 matrix, expected a 2x3 CV_8UC1 matrix',
  ],
  [Mat.zeros([2, 2, 2]), Mat.zeros([2, 2, 2]).set(1, 0, 1, 9), 'x at (1, 0, 1) is 9, expected 0'],
  [Int32Array.of(1, 2, 3), Int32Array.of(1, 5, 6), 'x[1] is 5, expected 2 (2 of 3 values differ)'],
  [Mat.zeros([99, 99]), Mat.ones([99, 99]), 'x at row 0, column 0 is 1, expected 0'],
  [
    Mat.zeros([99, 99]),
    Mat.zeros([99, 99]).set(5, 5, 1).set(5, 8, 1),
    'between x at row 5, column 5 and x at row 5, column 8',
  ],
  [
    Mat.zeros([99, 99]).set(5, 5, 1),
    Mat.zeros([99, 99]).set(5, 8, 1),
    'among them x at row 0, column 5',
  ],
  [
    Mat.zeros([99, 99], CV_32FC1),
    Mat.zeros([99, 99], CV_32FC1).set(5, 5, Number.NaN),
    '0, 1, 0 times, expected 0, 0, 0',
  ],
])('difference %#', async ([before, after, message]) => {
  expect(await compare({ x: before }, { x: after })).toMatch(message);
});

test('epsilon is absolute, or relative', async () => {
  const passes = async (after, tolerance) => !(await compare({ x: 1000 }, { x: after }, tolerance));
  expect(await passes(1000.4, { epsilon: 0.5 })).toBe(true);
  expect(await passes(1000.6, { epsilon: 0.5 })).toBe(false);
  expect(await passes(1009, { epsilon: 0.01, relative: true })).toBe(true);
  expect(await passes(1011, { epsilon: 0.01, relative: true })).toBe(false);
});

test('at any size, one change is located, and changes within epsilon pass', () => {
  const side = fc.integer({ min: 1, max: 130 });
  const property = fc.property(side, side, fc.nat(), fc.boolean(), (rows, cols, seed, relative) => {
    const difference = (before, after, epsilon) =>
      differenceFrom(snapshotOf(quantitiesOf('m', before)[0]), quantitiesOf('m', after)[0], {
        epsilon,
        relative,
      });
    const [y, x] = [seed % rows, seed % cols];
    const bytes = noise([rows, cols], CV_8UC1, { seed });
    const changed = bytes.clone().set(y, x, bytes.at(y, x) ^ 1);
    expect(difference(bytes, changed, 0)).toBe(
      `m at row ${y}, column ${x} is ${changed.at(y, x)}, expected ${bytes.at(y, x)}`,
    );

    const floats = noise([rows, cols], CV_64FC1, { seed });
    const nudged = floats.convertTo(-1, relative ? { alpha: 0.99901 } : { beta: 0.00099 });
    expect(difference(floats, nudged, 0.001)).toBeUndefined();
    expect(difference(floats, nudged.set(y, x, 500), 0.001)).toContain(
      `row ${y}, column ${x} is 500`,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('a missing baseline fails, and recording keeps the other cases', async () => {
  const baseline = newBaseline();
  expect(await check({ x: 1 }, { baseline })).toMatch(/^x has no baseline in .*--record$/);
  await check({ x: 1 }, { baseline, record: true, name: 'first' });
  await check({ x: 2 }, { baseline, record: true, name: 'second' });
  expect(await check({ x: 5, bad: Symbol() }, { baseline, record: true, name: 'first' })).toMatch(
    'bad must be',
  );
  expect(await check({ x: 1 }, { baseline, name: 'first' })).toBeUndefined();
  expect(await check({ x: 1, y: 1 }, { baseline, name: 'first' })).toMatch('y has no baseline');
});

test.for([
  ['fx: 458.5\n', '"cases" is not a list'],
  ['version: 2\ncases: []\n', 'a later release'],
  [
    'cases: [{ test: a, results: [{ name: x, kind: y, values: 3 }] }]\n',
    '"values" is not a matrix',
  ],
])('another file is neither used nor replaced: %j', async ([text, message]) => {
  const baseline = newBaseline();
  writeFileSync(baseline, text);
  expect(await check({ x: 1 }, { baseline, record: true })).toMatch(message);
  expect(readFileSync(baseline, 'utf8')).toBe(text);
});

test('what cannot be checked is refused', async () => {
  const options = { baseline: newBaseline(), record: true };
  const cycle = [];
  cycle.push(cycle);
  expect(await check(Mat.zeros([1, 1]), options)).toMatch('named values, as in { dst }');
  expect(await check({ x: Promise.resolve(1) }, options)).toMatch('`await` missing');
  expect(await check({ x: undefined }, options)).toMatch('got undefined');
  expect(await check({ cycle }, options)).toMatch('or a cycle');
  expect(await check({ x: 1 }, { ...options, tolerance: 1e-6 })).toMatch(
    'options must be an object',
  );
  expect(await check({ x: 1 }, {})).toMatch('needs the `baseline` option');
});
