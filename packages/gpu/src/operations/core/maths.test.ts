import * as cv from '@cv/core';
import { DEPTHS, noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

const FLOATS = [
  [cv.CV_32F, 2e-6],
  [cv.CV_64F, 1e-14],
];

deviceTest.for(FLOATS)('functions of floats of depth %i', ([depth, relative]) => {
  const src = noise([11, 37], cv.CV_MAKETYPE(depth, 2), { low: -4, high: 4 });
  const edges = cv.Mat.from([0, 1, -1, Infinity, -Infinity, NaN], depth);
  for (const values of [src, edges]) {
    expectDeviceAgrees([values], (a) => [cv.exp(a), cv.log(a), cv.pow(a, 1.7), cv.pow(a, -0.3)], {
      relative,
    });
    expectDeviceAgrees([values], (a) => [
      [0, 1, 2, 5, -3, 0.5].map((power) => cv.pow(a, power)),
      cv.patchNaNs(a, { val: 7 }),
    ]);
  }
});

deviceTest.for(DEPTHS.filter((depth) => depth < cv.CV_32F))(
  'functions of integers of depth %i round and saturate',
  (depth) => {
    expectDeviceAgrees([noise([11, 37], depth, { low: -30, high: 30 })], (a) => [
      cv.exp(a),
      cv.log(a),
      cv.sqrt(a),
      cv.pow(a, 3),
      cv.pow(a, -1),
    ]);
  },
);
