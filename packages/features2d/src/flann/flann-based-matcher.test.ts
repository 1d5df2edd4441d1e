import {
  add,
  bitwise_xor,
  CV_8U,
  CV_32F,
  gemm,
  Mat,
  NORM_HAMMING,
  NORM_L2,
  onKernel,
} from '@cv/core';
import { asView, expectThreadsAgree, forAll, noise, random } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  BFMatcher,
  FLANN_CHECKS_UNLIMITED,
  FLANN_INDEX_KDTREE,
  FLANN_INDEX_LINEAR,
  FLANN_INDEX_LSH,
  FlannBasedMatcher,
} from '../index.js';

/** Rows that vary in ten ways only, as real descriptors vary in few. */
function descriptors(rows, seed, cols = 61) {
  const mixed = gemm(noise([rows, 10], CV_32F, { seed }), noise([10, cols], CV_32F, { seed: 0 }));
  return mixed.convertTo(CV_32F, { alpha: 1 / 300, beta: 128 });
}
const wholeNumbers = (mat) => mat.convertTo(CV_8U).convertTo(CV_32F);
const [train, query] = [descriptors(8200, 1), descriptors(100, 2)];

const bits = noise([8200, 32], CV_8U);
const next = random(5);
const flips = Uint8Array.from(
  { length: 3200 },
  () => (1 << (8 * next())) | (next() < 0.3 ? 16 : 0),
);
const damagedBits = bitwise_xor(bits.rowRange(900, 1000), Mat.wrap(flips, [100, 32]));

const recall = (found, exact) =>
  found.filter(({ queryIdx, trainIdx }) => exact[queryIdx].trainIdx === trainIdx).length /
  exact.length;
const approximately = (lists) =>
  lists.map((list) =>
    list.map((match) => ({ ...match, distance: expect.closeTo(match.distance, 2) })),
  );
const forest = (checks, more = {}) =>
  new FlannBasedMatcher({
    indexParams: { algorithm: FLANN_INDEX_KDTREE, ...more },
    searchParams: { checks },
  });

test.for([
  ['fractions', query, train],
  ['whole numbers', wholeNumbers(query), wholeNumbers(train)],
  ['fractions among whole numbers', query, wholeNumbers(train)],
  ['bytes', query.convertTo(CV_8U), train.convertTo(CV_8U)],
])('k-d trees over %s find more with more checks, and all with every leaf', ([, queries, rows]) => {
  const exact = new BFMatcher().match(queries, rows);
  const [few, usual] = [1, 32].map((checks) => recall(forest(checks).match(queries, rows), exact));
  expect(few).toBeLessThan(0.7);
  expect(usual).toBeGreaterThan(0.9);
  const thorough = forest(512, { trees: 1 });
  thorough.add([asView(rows)]);
  expect(thorough.knnMatch(asView(queries), 3)).toEqual(
    approximately(new BFMatcher().knnMatch(queries, rows, 3)),
  );
});

test('hash tables find damaged binary descriptors, the more surely for more tables and probes', () => {
  const exact = new BFMatcher({ normType: NORM_HAMMING }).match(damagedBits, bits);
  expect(new FlannBasedMatcher().match(damagedBits, bits)).toEqual(exact);
  const found = (more) => {
    const indexParams = {
      algorithm: FLANN_INDEX_LSH,
      tableNumber: 1,
      keySize: 14,
      multiProbeLevel: 0,
      ...more,
    };
    return recall(new FlannBasedMatcher({ indexParams }).match(damagedBits, bits), exact);
  };
  // About a seventh of the bits differ, so one key of 14 survives one time in nine.
  expect(found({})).toBeLessThan(0.25);
  for (const more of [{ tableNumber: 8 }, { keySize: 4 }, { multiProbeLevel: 2 }]) {
    expect(found(more)).toBeGreaterThan(0.4);
  }
});

test('with every leaf or key searched, any size of collection gives what brute force does', () => {
  const sizes = fc.array(fc.integer({ min: 0, max: 200 }), { maxLength: 4 });
  forAll(
    [sizes, fc.integer({ min: 1, max: 70 }), fc.boolean(), fc.nat()],
    (counts, cols, binary, seed) => {
      const parts = [...counts, 8193].map((rows, i) =>
        noise([rows, cols], CV_8U, { seed: seed + i }),
      );
      const queries = noise([4, cols], CV_8U, { seed: seed + 9 });
      const exact = new BFMatcher({ normType: binary ? NORM_HAMMING : NORM_L2 });
      const flann = binary
        ? new FlannBasedMatcher({ indexParams: { tableNumber: 2, keySize: 3, multiProbeLevel: 3 } })
        : forest(1024, { trees: 2 });
      for (const matcher of [exact, flann]) matcher.add(parts);
      const nearest = exact.knnMatch(queries, 7);
      expect(flann.knnMatch(queries, 7)).toEqual(nearest);
      const radius = nearest[0][6].distance;
      expect(flann.radiusMatch(queries, radius)).toEqual(exact.radiusMatch(queries, radius));
    },
    15,
  );
});

test('k-d trees give k neighbours however few the checks, even among equal rows', () => {
  expect(
    forest(1)
      .knnMatch(query.rowRange(0, 2), train, 200)
      .map(({ length }) => length),
  ).toEqual([200, 200]);
  const [match] = forest(1).match(
    Mat.zeros([1, 4], CV_32F),
    Mat.zeros([9000, 4], CV_32F).setTo(1.5),
  );
  expect(match.distance).toBe(3);
});

test('masks, few rows, a linear index and unlimited checks give an exact search', () => {
  const exact = new BFMatcher();
  const mask = noise([query.rows, train.rows], CV_8U, { low: 0, high: 2 });
  expect(forest(1).match(query, train, { mask })).toEqual(exact.match(query, train, { mask }));
  expect(forest(1).match(query, train.rowRange(0, 8192))).toEqual(
    exact.match(query, train.rowRange(0, 8192)),
  );
  for (const flann of [
    forest(FLANN_CHECKS_UNLIMITED),
    forest(1, { algorithm: FLANN_INDEX_LINEAR }),
  ]) {
    expect(flann.match(query, train)).toEqual(exact.match(query, train));
  }
});

test("the collection's index is built once, and follows add, clear and clone", () => {
  let builds = 0;
  const stop = onKernel(({ kernel }) => {
    builds += Number(kernel === 'kdForestBuild');
  });
  const flann = forest(8);
  const first = () => flann.match(query.row(5))[0];
  flann.add([train]);
  flann.train();
  const before = first();
  expect([first(), builds]).toEqual([before, 1]);
  flann.add([query]);
  expect(first()).toEqual({ queryIdx: 0, trainIdx: 5, imgIdx: 1, distance: 0 });
  expect(flann.clone().match(query)).toEqual(flann.match(query));
  flann.clear();
  expect(flann.match(query)).toEqual([]);
  flann.add([query, train]);
  expect(first()).toEqual({ queryIdx: 0, trainIdx: 5, imgIdx: 0, distance: 0 });
  stop();
});

test('gives the same on any number of threads, and another index for another seed', () => {
  expectThreadsAgree(() => forest(2).knnMatch(query, train, 2));
  expectThreadsAgree(() => new FlannBasedMatcher().knnMatch(damagedBits, bits, 2));
  const seeded = (seed) =>
    new FlannBasedMatcher({ searchParams: { checks: 1 }, seed }).match(query, train);
  expect(seeded(1)).not.toEqual(seeded(2));
});

test('rows that hold NaN match nothing, and spoil no others', () => {
  const spoilt = add(train, 0);
  for (const y of [0, 4, 77]) spoilt.row(y).setTo(Number.NaN);
  const found = forest(32).match(spoilt.rowRange(0, 10), spoilt);
  expect(found.map(({ trainIdx }) => trainIdx)).toEqual([1, 2, 3, 5, 6, 7, 8, 9]);
});

test('no descriptors give no matches, and bad input is named', () => {
  const flann = new FlannBasedMatcher();
  expect(flann.match(query.rowRange(0, 0), train)).toEqual([]);
  flann.train();
  expect(() => flann.match(query.convertTo(CV_8U), train)).toThrow(
    'FlannBasedMatcher.match: train',
  );
  flann.add([train, train.convertTo(CV_8U)]);
  expect(() => flann.train()).toThrow('FlannBasedMatcher.train: descriptors[1]');
  expect(() => forest(1, { algorithm: FLANN_INDEX_LSH }).match(query, train)).toThrow(
    'for a Hamming norm',
  );
  expect(() => forest(1, { table_number: 6 })).toThrow(/tableNumber.*got .table_number/);
  expect(() => forest(0)).toThrow('checks must be an integer of at least 1');
});
