import * as cv from '@cv/core';
import { noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

const FLOATS = [
  [cv.CV_32F, 5e-7],
  [cv.CV_64F, 2e-15],
];

deviceTest.for(FLOATS)('polar coordinates of depth %i', ([depth, relative]) => {
  const [x, y] = [1, 2].map((seed) =>
    noise([11, 37], cv.CV_MAKETYPE(depth, 2), { seed, low: -900, high: 900 }),
  );
  for (const angleInDegrees of [false, true]) {
    const options = { angleInDegrees };
    expectDeviceAgrees(
      [x, y],
      (x, y) => [
        cv.magnitude(x, y),
        cv.magnitude(x),
        cv.magnitudeSqr(x, y),
        cv.phase(x, y, options),
        cv.polarToCart(x, y, options),
        cv.polarToCart(null, y, options),
        cv.cartToPolar(x, y, { ...options, magnitude: y, angle: x }),
      ],
      { relative },
    );
  }
});

deviceTest.for(FLOATS)('the axes and diagonals are exact in degrees, at depth %i', ([depth]) => {
  const x = cv.Mat.from([0, 2, 2, 0, -2, -2, -2, 0, 2, Infinity, NaN], depth);
  const y = cv.Mat.from([0, 0, 2, 2, 2, 0, -2, -2, -2, Infinity, 1], depth);
  const angles = cv.Mat.from([0, 90, 180, 270, 360, -90, 90 * 2 ** 20 + 90, Infinity, NaN], depth);
  const options = { angleInDegrees: true };
  expectDeviceAgrees([x, y, angles], (x, y, angles) => [
    cv.phase(x, y, options),
    cv.polarToCart(null, angles, options),
  ]);
});
