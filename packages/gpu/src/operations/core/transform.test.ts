import * as cv from '@cv/core';
import { DEPTHS, forAll, noise, oddShapes } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';
import fc from 'fast-check';

deviceTest('transform between any numbers of channels, with and without an offset', () => {
  const channels = fc.constantFrom(1, 2, 3, 4, 7);
  forAll(
    [oddShapes, fc.constantFrom(...DEPTHS), channels, channels, fc.nat(1)],
    (shape, depth, from, to, offsets) => {
      // Whole values and weights in quarters make every sum exact.
      const src = noise(shape, cv.CV_MAKETYPE(cv.CV_16S, from), { low: -200, high: 200 }).convertTo(
        depth,
      );
      const weights = noise([to, from + offsets], cv.CV_8S, { low: -6, high: 6 }).convertTo(
        cv.CV_64F,
        { alpha: 0.25 },
      );
      expectDeviceAgrees([src], (src) =>
        cv.transform(src, weights, { dst: from === to ? src : null }),
      );
    },
  );
});
