import {
  batchDistance,
  CV_8U,
  CV_32F,
  CV_32S,
  NORM_HAMMING,
  NORM_HAMMING2,
  NORM_L1,
  NORM_L2,
  NORM_L2SQR,
} from '@cv/core';
import { BFMatcher } from '@cv/features2d';
import { GpuMat } from '@cv/gpu';
import { noise } from '@cv/testing';
import { deviceTest, eventsOf, expectDeviceAgrees } from '@cv/testing/device';
import { expect } from 'vitest';

/** Whole numbers, whose sums are exact. With so few of them, many distances are equal. */
const rows = (shape, depth, seed, high = 4) => noise(shape, CV_8U, { seed, high }).convertTo(depth);
const maskFor = (query, train) => noise([query.rows, train.rows], CV_8U, { seed: 7, high: 2 });

/** The matches of `search` are the same for GpuMats, and found on the device. */
function expectSameMatches(inputs, search) {
  const expected = search(...inputs);
  expect(expected.flat().length).toBeGreaterThan(0);
  const uploaded = inputs.map((mat) => new GpuMat(mat));
  const events = eventsOf(() => expect(search(...uploaded)).toEqual(expected));
  expect(events.filter((event) => /^host|:upload/.test(event))).toEqual([]);
  expect(events.join()).toMatch(/device:(nearestRows|rowsWithin)/);
}

deviceTest.for([
  [NORM_L1, CV_8U],
  [NORM_L1, CV_32F],
  [NORM_L2, CV_8U],
  [NORM_L2, CV_32F],
  [NORM_L2SQR, CV_32F],
  [NORM_HAMMING, CV_8U],
  [NORM_HAMMING2, CV_8U],
])('batchDistance by norm %i, of depth %i', ([normType, depth]) => {
  for (const [queries, trains, length] of [
    [1, 1, 1],
    [70, 131, 61],
    [5, 64, 130],
  ]) {
    const inputs = [rows([queries, length], depth, 1, 256), rows([trains, length], depth, 2, 256)];
    expectDeviceAgrees(inputs, (query, train) => [
      batchDistance(query, train, CV_32F, { normType }).dist,
      batchDistance(query, train, CV_32S, { normType }).dist,
      batchDistance(query, train, -1, { normType, K: 3 }),
    ]);
  }
});

deviceTest('distances between fractions are right to within rounding', () => {
  const inputs = [1, 2].map((seed) => noise([33, 128], CV_32F, { seed, low: 0, high: 1 }));
  expectDeviceAgrees(inputs, (a, b) => batchDistance(a, b, CV_32F).dist, { tolerance: 1e-5 });
});

const [query, train, more] = [37, 301, 3].map((count, i) => rows([count, 7], CV_8U, i + 1));

deviceTest.for([1, 2, 32, 33, 1000])('knnMatch for %i neighbours', (k) => {
  const matcher = new BFMatcher({ normType: NORM_HAMMING });
  expectSameMatches([query, train], (a, b) => matcher.knnMatch(a, b, k));
  expectSameMatches([query, train, maskFor(query, train)], (a, b, mask) =>
    matcher.knnMatch(a, b, k, { mask }),
  );
});

deviceTest.for([1, 3, 1e30])('radiusMatch within %d', (radius) => {
  expectSameMatches([query, train, maskFor(query, train)], (a, b, mask) => [
    ...new BFMatcher().radiusMatch(a, b, radius),
    ...new BFMatcher().radiusMatch(a, b, radius, { mask }),
    ...new BFMatcher().radiusMatch(a, b, 0),
  ]);
});

deviceTest('a collection is searched under masks, with and without the cross-check', () => {
  const inputs = [query, train, more, maskFor(query, train), maskFor(query, more)];
  expectSameMatches(inputs, (a, b, c, ...masks) => {
    const [plain, checking] = [false, true].map((crossCheck) => new BFMatcher({ crossCheck }));
    plain.add([b, c]);
    checking.add([b, c]);
    return [
      checking.match(a, { masks }),
      ...plain.knnMatch(a, 5, { masks }),
      ...plain.radiusMatch(a, 2, { masks }),
    ];
  });
});

deviceTest('rows that are NaN or infinitely far are never neighbours', () => {
  const spoilt = rows([40, 7], CV_32F, 2).set(0, 3, NaN).set(20, 0, Infinity);
  expectSameMatches([query.convertTo(CV_32F), spoilt], (a, b) => [
    ...new BFMatcher().knnMatch(a, b, 2),
    ...new BFMatcher().knnMatch(a, b, 40),
    ...new BFMatcher().radiusMatch(a, b, 1e30),
  ]);
});

deviceTest('a search of more pairs than are held at once', () => {
  const [many, others] = [rows([2100, 4], CV_8U, 1, 256), rows([4200, 4], CV_8U, 2, 256)];
  const matcher = new BFMatcher({ normType: NORM_HAMMING, crossCheck: true });
  expectSameMatches([many, others, maskFor(many, others)], (a, b, mask) => [
    matcher.match(a, b, { mask }),
    ...matcher.radiusMatch(a, b, 6, { mask }),
  ]);
});
