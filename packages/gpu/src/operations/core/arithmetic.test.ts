import * as cv from '@cv/core';
import { DEPTHS, forAll, noise, oddShapes } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';
import fc from 'fast-check';

const OPERATIONS = [cv.add, cv.subtract, cv.absdiff, cv.min, cv.max, cv.multiply, cv.divide];

deviceTest.for(DEPTHS)('arithmetic at depth %i, with scalars on either side and masks', (depth) => {
  const [a, b] = [1, 2].map((seed) => noise([11, 37], cv.CV_MAKETYPE(depth, 3), { seed }));
  b.row(3).setTo(0);
  const mask = noise([11, 37], cv.CV_8U, { low: 0, high: 2 });
  expectDeviceAgrees([a, b, mask], (a, b, mask) =>
    OPERATIONS.map((operation) => [
      operation(a, b),
      operation(a, [0, -300.5, 7]),
      operation(3, b),
      operation(a, b, { mask, dst: b.clone() }),
    ]),
  );
  // The factors are short binary fractions, so that it does not matter whether the host fuses.
  expectDeviceAgrees([a, b], (a, b) => [
    cv.addWeighted(a, 0.5, b, -2, 0),
    cv.multiply(a, b, { scale: 1 / 64 }),
    cv.divide(a, b, { scale: 3 }),
    cv.convertScaleAbs(a, { alpha: -0.5, beta: 3 }),
    cv.abs(a),
    cv.add(a, b, { dst: a }),
  ]);
});

deviceTest('arithmetic between any depths', () => {
  const depths = fc.constantFrom(...DEPTHS);
  forAll(
    [oddShapes, depths, depths, depths],
    (shape, first, second, dtype) => {
      const inputs = [noise(shape, first), noise(shape, second, { seed: 2 })];
      expectDeviceAgrees(inputs, (a, b) =>
        OPERATIONS.map((operation) => operation(a, b, { dtype })),
      );
    },
    20,
  );
});

deviceTest('sums of 32-bit integers wrap, and the rest saturates', () => {
  const a = cv.Mat.from([2 ** 31 - 1, -(2 ** 31), 5], cv.CV_32S);
  const b = cv.Mat.from([2, 2 ** 31 - 1, -(2 ** 31)], cv.CV_32S);
  expectDeviceAgrees([a, b], (a, b) => OPERATIONS.map((it) => [it(a, b), it(a, 9), it(a, 3e9)]));
});

deviceTest('NaN and infinities in arithmetic', () => {
  const a = cv.Mat.from([NaN, 1, Infinity, 0, 1], cv.CV_32F);
  const b = cv.Mat.from([1, NaN, Infinity, 0, 0], cv.CV_32F);
  expectDeviceAgrees([a, b], (a, b) =>
    OPERATIONS.map((it) => [it(a, b), it(a, b, { dtype: cv.CV_16S })]),
  );
});
