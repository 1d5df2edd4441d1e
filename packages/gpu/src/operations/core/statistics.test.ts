import * as cv from '@cv/core';
import { DEPTHS, noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

/** One group and several, tall and wide, and more channels than a group takes. */
const CASES = [
  [[1, 1], 1],
  [[13, 37], 3],
  [[150, 171], 1],
  [[3001, 2], 4],
  [[2, 3001], 3],
  [[23, 9], 37],
];

/** Sums of these are exact in any order. */
function wholeNoise(shape, depth, channels, seed = 1) {
  const type = cv.CV_MAKETYPE(Math.min(depth, cv.CV_32S), channels);
  return noise(shape, type, { seed }).convertTo(depth);
}

const maskFor = (shape) => noise(shape, cv.CV_8U, { seed: 5, low: 0, high: 2 });

deviceTest.for(DEPTHS)('sums, norms and extremes at depth %i', (depth) => {
  const norms = [
    cv.NORM_INF,
    cv.NORM_L1,
    cv.NORM_L2,
    ...(depth === cv.CV_8U ? [cv.NORM_HAMMING, cv.NORM_HAMMING2] : []),
  ];
  for (const [shape, channels] of CASES) {
    const [a, b] = [1, 2].map((seed) => wholeNoise(shape, depth, channels, seed));
    expectDeviceAgrees([a, b, maskFor(shape)], (a, b, mask) => [
      cv.sum(a),
      cv.absSum(a, { mask }),
      cv.sqrSum(a),
      cv.meanStdDev(a, { mask }),
      cv.countNonZero(a),
      norms.map((normType) => [cv.norm(a, { normType }), cv.norm(a, b, { normType, mask })]),
      cv.minMaxLoc(a),
      cv.minMaxLoc(a, { mask }),
      cv.checkRange(a, { minVal: 1, maxVal: 250 }),
      cv.checkRange(a),
    ]);
  }
});

deviceTest.for([cv.CV_8U, cv.CV_16S, cv.CV_32F])('reduce at depth %i', (depth) => {
  for (const [shape, channels] of CASES) {
    expectDeviceAgrees([wholeNoise(shape, depth, channels)], (src) =>
      [0, 1].map((dim) => [
        [0, 1, 2, 3, 4].map((type) => cv.reduce(src, dim, type, { dtype: cv.CV_64F })),
        cv.reduce(src, dim, cv.REDUCE_AVG),
      ]),
    );
  }
});

deviceTest('statistics of NaN, of infinities, and of nothing', () => {
  const nothing = cv.Mat.zeros([4, 1], cv.CV_8U);
  for (const values of [
    [NaN, 2, -Infinity, 2],
    [NaN, NaN, NaN, NaN],
    [NaN, Infinity, Infinity, NaN],
  ]) {
    expectDeviceAgrees([cv.Mat.from(values, cv.CV_32F), nothing], (src, none) => [
      [null, none].map((mask) => [
        cv.minMaxLoc(src, { mask }),
        cv.mean(src, { mask }),
        cv.norm(src, { mask }),
        cv.norm(src, { mask, normType: cv.NORM_INF }),
      ]),
      cv.countNonZero(src),
      cv.checkRange(src),
      cv.reduce(src, 0, cv.REDUCE_MIN),
    ]);
  }
});

deviceTest('sums of fractions are kept in doubles', () => {
  const [a, b] = [1, 2].map((seed) => noise([150, 171], cv.CV_32FC3, { seed, low: 0 }));
  expectDeviceAgrees([a, b], (a, b) => [cv.sum(a), cv.norm(a, b)], { relative: 1e-13 });
});

deviceTest('normalize', () => {
  expectDeviceAgrees([noise([33, 70], cv.CV_8UC3), maskFor([33, 70])], (src, mask) => [
    cv.normalize(src, { dtype: cv.CV_32F }),
    cv.normalize(src, { mask, normType: cv.NORM_MINMAX, alpha: 510, dtype: cv.CV_16S }),
  ]);
});
