import * as cv from '@cv/core';
import { DEPTHS, noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

const pairOf = (depth, options = {}) =>
  [1, 2].map((seed) => noise([11, 37], cv.CV_MAKETYPE(depth, 3), { seed, ...options }));

deviceTest.for(DEPTHS)('bitwise operations at depth %i', (depth) => {
  const mask = noise([11, 37], cv.CV_8U, { low: 0, high: 2 });
  expectDeviceAgrees([...pairOf(depth), mask], (a, b, mask) => [
    [cv.bitwise_and, cv.bitwise_or, cv.bitwise_xor].map((operation) => [
      operation(a, b),
      operation([1, -77.5, 1e6], b),
      operation(a, 85, { mask, dst: b.clone() }),
    ]),
    cv.bitwise_not(a),
    cv.bitwise_not(a, { mask }),
  ]);
});

deviceTest.for(DEPTHS.filter((depth) => depth < cv.CV_32F))('shifts at depth %i', (depth) => {
  expectDeviceAgrees(pairOf(depth), (a) =>
    [cv.lshift, cv.rshift].map((shift) => shift(a, [0, 3, 8 * a.elemSize1() - 1])),
  );
});

deviceTest.for(DEPTHS)('comparisons and ranges at depth %i', (depth) => {
  const [a, b] = pairOf(depth, { low: 0, high: 6 });
  a.set(0, 0, [NaN, 0.1, 2]);
  expectDeviceAgrees([a, b], (a, b) => [
    [0, 1, 2, 3, 4, 5].map((relation) => [
      cv.compare(a, b, relation),
      cv.compare(a, [2.5, 3, -1], relation),
      cv.compare([NaN, 0.1, 2 + 1e-12], a, relation),
    ]),
    cv.inRange(a, [-1e6, 0.1, 1.5], [4, 1e6, 4.5]),
    cv.inRange(a, b, 5),
    cv.inRange(a, 1, b),
  ]);
});

deviceTest.for([
  [cv.CV_8UC3, [1, 256], cv.CV_8UC1],
  [cv.CV_8SC3, [16, 16], cv.CV_8UC3],
  [cv.CV_8UC1, [256, 1], cv.CV_64FC1],
  [cv.CV_16SC2, [256, 256], cv.CV_32FC2],
])('LUT of type %i, in a table of %j', ([type, shape, tableType]) => {
  expectDeviceAgrees([noise([11, 37], type), noise(shape, tableType, { seed: 2 })], cv.LUT);
});
