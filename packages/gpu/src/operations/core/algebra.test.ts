import * as cv from '@cv/core';
import { channelsOf } from '@cv/core/internal';
import { noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

/** Products of small whole numbers are exact in any order. */
const wholeNoise = (shape, type, seed) =>
  noise(shape, cv.CV_MAKETYPE(cv.CV_8S, channelsOf(type)), { seed, low: -20, high: 20 }).convertTo(
    type,
  );

deviceTest.for([cv.CV_32FC1, cv.CV_32FC2, cv.CV_64FC1, cv.CV_64FC2])(
  'gemm of type %i, with every transposition',
  (type) => {
    for (const [rows, terms, cols] of [
      [1, 1, 1],
      [67, 35, 130],
      [3, 200, 1],
    ]) {
      for (let flags = 0; flags < 8; flags++) {
        const inputs = [
          [rows, terms],
          [terms, cols],
          [rows, cols],
        ].map((shape, i) => wholeNoise(flags & (1 << i) ? shape.toReversed() : shape, type, i + 1));
        expectDeviceAgrees(inputs, (a, b, src3) => [
          cv.gemm(a, b, { flags }),
          cv.gemm(a, b, { flags, src3, alpha: -0.5, beta: 3 }),
        ]);
      }
    }
  },
);

deviceTest('gemm into one of its operands, and mulTransposed', () => {
  expectDeviceAgrees([wholeNoise([70, 70], cv.CV_32F, 1), noise([9, 70])], (a, bytes) => [
    cv.gemm(a, a, { src3: a, dst: a }),
    [false, true].map((aTa) => cv.mulTransposed(bytes, aTa, { scale: 2 })),
  ]);
});
