import * as cv from '@cv/core';
import { DEPTHS, forAll, noise, oddShapes } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';
import fc from 'fast-check';

const types = fc
  .tuple(fc.constantFrom(...DEPTHS), fc.constantFrom(1, 3, 4, 7))
  .map(([depth, channels]) => cv.CV_MAKETYPE(depth, channels));

deviceTest('flips, turns and transposes at odd sizes', () => {
  forAll(
    [oddShapes, types],
    (shape, type) => {
      expectDeviceAgrees([noise(shape, type)], (src) => [
        [0, 1, 2].map((code) => cv.rotate(src, code)),
        cv.transpose(cv.transpose(src)),
        cv.flip(src, 0),
        cv.flip(src, 1, { dst: src }),
      ]);
    },
    20,
  );
});

deviceTest.for([
  [[1, 1], cv.CV_8UC1],
  [[67, 67], cv.CV_32FC4],
  [[5, 5], cv.CV_MAKETYPE(cv.CV_64F, 512)],
])('transposes %j of type %i in place', ([shape, type]) => {
  expectDeviceAgrees([noise(shape, type)], (src) => cv.transpose(src, { dst: src }));
});

deviceTest('borders of every kind, wider than the image too', () => {
  const check = (shape, type) =>
    expectDeviceAgrees([noise(shape, type)], (src) => [
      [0, 1, 2, 3, 4].map((border) => cv.copyMakeBorder(src, 23, 2, 5, 9, border, { value: 77 })),
      cv.repeat(src, 2, 3),
    ]);
  forAll([oddShapes, types], check, 12);
  check([1, 1], cv.CV_8UC3);
});
