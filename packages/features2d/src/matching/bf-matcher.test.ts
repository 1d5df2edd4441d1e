import {
  CV_8U,
  CV_32F,
  Mat,
  NORM_HAMMING,
  NORM_HAMMING2,
  NORM_L1,
  NORM_L2,
  NORM_L2SQR,
} from '@cv/core';
import { asView, expectThreadsAgree, forAll, noise, opencv } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BFMatcher } from '../index.js';

const KINDS = [
  [NORM_HAMMING, CV_8U],
  [NORM_HAMMING2, CV_8U],
  [NORM_L1, CV_8U],
  [NORM_L2, CV_8U],
  [NORM_L1, CV_32F],
  [NORM_L2, CV_32F],
  [NORM_L2SQR, CV_32F],
];
/** Whole numbers, so that distances are exact in any order of summation. */
const rows = (count, width, depth, seed) => noise([count, width], CV_8U, { seed }).convertTo(depth);

test.for(KINDS)('agrees with OpenCV for norm %i and depth %i', ([normType, depth]) => {
  const [query, train] = [rows(9, 61, depth, 1), rows(45, 61, depth, 2)];
  const mask = noise([9, 45], CV_8U, { high: 2 });
  const matcher = new BFMatcher({ normType });
  const nearest = opencv`cv2.BFMatcher(${normType}).knnMatch(${query}, ${train}, 3, ${mask})`;
  expect(matcher.knnMatch(query, train, 3, { mask })).toEqual(nearest);
  expect(matcher.match(query, train, { mask })).toEqual(nearest.map(([best]) => best));
  const radius = nearest[0][2].distance;
  const near = opencv`cv2.BFMatcher(${normType}).radiusMatch(${query}, ${train}, ${radius})`;
  const ordered = near.map((list) =>
    list.sort((a, b) => a.distance - b.distance || a.trainIdx - b.trainIdx),
  );
  expect(matcher.radiusMatch(query, train, radius)).toEqual(ordered);
});

const bitsIn = (byte) => byte.toString(2).replaceAll('0', '').length;

test('follows the definition at any size, with ties going to the first', () => {
  const sizes = fc.tuple(
    fc.integer({ min: 1, max: 9 }),
    fc.oneof(fc.integer({ min: 1, max: 70 }), fc.constant(1100)),
    fc.integer({ min: 1, max: 150 }),
  );
  forAll(
    [sizes, fc.boolean(), fc.integer({ min: 1, max: 6 })],
    ([queries, trains, width], countsBits, k) => {
      const [query, train] = [rows(queries, width, CV_8U, 1), rows(trains, width, CV_8U, 2)];
      const term = countsBits ? (a, b) => bitsIn(a ^ b) : (a, b) => Math.abs(a - b);
      const candidates = train.toArray();
      const expected = query.toArray().map((a, queryIdx) =>
        candidates
          .map((b, trainIdx) => ({
            queryIdx,
            trainIdx,
            imgIdx: 0,
            distance: a.reduce((sum, x, i) => sum + term(x, b[i]), 0),
          }))
          .sort((x, y) => x.distance - y.distance)
          .slice(0, k),
      );
      const matcher = new BFMatcher({ normType: countsBits ? NORM_HAMMING : NORM_L1 });
      expect(matcher.knnMatch(asView(query), asView(train), k)).toEqual(expected);
    },
    15,
  );
});

test('counts every bit of long descriptors', () => {
  const [match] = new BFMatcher({ normType: NORM_HAMMING }).match(
    Mat.zeros([1, 1000]),
    Mat.zeros([1, 1000]).setTo(255),
  );
  expect(match.distance).toBe(8000);
});

const column = (...values) => Mat.from(values, CV_32F);
const pairs = (matches) =>
  matches.map(({ queryIdx, imgIdx, trainIdx }) => [queryIdx, imgIdx, trainIdx]);

test('crossCheck keeps only mutual nearest neighbours, among the pairs that the mask allows', () => {
  const matcher = new BFMatcher({ crossCheck: true });
  const [query, train] = [column(0, 4, 20), column(5, 21, 23)];
  expect(pairs(matcher.match(query, train))).toEqual([
    [1, 0, 0],
    [2, 0, 1],
  ]);
  const mask = [
    [1, 1, 1],
    [0, 0, 0],
    [1, 0, 1],
  ];
  expect(pairs(matcher.match(query, train, { mask }))).toEqual([
    [0, 0, 0],
    [2, 0, 2],
  ]);
  expect(matcher.knnMatch(query, train, 1, { compactResult: true })).toHaveLength(2);
  expect(() => matcher.knnMatch(query, train, 2)).toThrowCvError(
    'BAD_ARGUMENT',
    'k must be 1 when crossCheck',
  );
});

test('searches a collection', () => {
  const matcher = new BFMatcher();
  matcher.add([column(10, 50), new Mat(), column(12, 49)]);
  expect(pairs(matcher.match(column(13, 50)))).toEqual([
    [0, 2, 0],
    [1, 0, 1],
  ]);
  expect(pairs(matcher.knnMatch(column(13), 3)[0])).toEqual([
    [0, 2, 0],
    [0, 0, 0],
    [0, 2, 1],
  ]);
  expect(pairs(matcher.radiusMatch(column(13), 3, { masks: [null, null, [[0, 1]]] })[0])).toEqual([
    [0, 0, 0],
  ]);
  matcher.clear();
  expect(matcher.match(column(1))).toEqual([]);
});

test('gives the same on any number of threads', () => {
  const [query, train] = [noise([301, 32], CV_32F), noise([500, 32], CV_32F, { seed: 2 })];
  expectThreadsAgree(() => new BFMatcher().knnMatch(query, train, 2));
});

test('no descriptors give no matches, NaN matches nothing, and a mismatch is named', () => {
  const matcher = new BFMatcher();
  expect([matcher.match(new Mat(), column(1)), matcher.knnMatch(column(1), new Mat(), 2)]).toEqual([
    [],
    [],
  ]);
  expect(pairs(matcher.match(column(Number.NaN, 1), column(Number.NaN, 2)))).toEqual([[1, 0, 1]]);
  expect(() => matcher.match(column(1), Mat.zeros([1, 1]))).toThrowCvError(
    'BAD_TYPE',
    'train must be of the type of query',
  );
  expect(() => matcher.match(Mat.zeros([1, 4]), Mat.zeros([1, 5]))).toThrowCvError(
    'BAD_SIZE',
    '4 wide',
  );
  expect(() =>
    new BFMatcher({ normType: NORM_HAMMING }).match(column(1), column(1)),
  ).toThrowCvError('BAD_TYPE', 'for a Hamming norm');
});

test('a clone has the settings, and its own copy of the collection', () => {
  const train = noise([5, 8], CV_8U);
  const query = train.row(3).clone();
  const matcher = new BFMatcher({ normType: NORM_HAMMING, crossCheck: true });
  matcher.add([train]);
  const copy = matcher.clone();
  train.setTo(0);
  expect(copy.options).toEqual(matcher.options);
  expect(copy.match(query)).toEqual([{ queryIdx: 0, trainIdx: 3, imgIdx: 0, distance: 0 }]);
  expect(matcher.clone({ emptyTrainData: true }).empty()).toBe(true);
});

test('a collection of mixed types is refused', () => {
  const matcher = new BFMatcher();
  matcher.add([noise([5, 8], CV_8U), noise([5, 8], CV_32F)]);
  expect(() => matcher.match(noise([2, 8], CV_8U))).toThrow(/BFMatcher.match: train .*CV_32F/);
});
