import { CV_8U, CV_8UC3, CV_16S, CV_32F, CV_32S, CV_64F, CV_MAKETYPE, Mat } from '@cv/core';
import { DEPTHS, forAll, noise, oddShapes } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';
import fc from 'fast-check';

const maskFor = (shape) => noise(shape, CV_8U, { seed: 5, low: 0, high: 2 });

deviceTest('copies and fills of every depth, at odd sizes and under masks', () => {
  const types = fc.tuple(fc.constantFrom(...DEPTHS), fc.constantFrom(1, 3, 4, 7));
  forAll([oddShapes, types], (shape, [depth, channels]) => {
    const [a, b] = [1, 2].map((seed) => noise(shape, CV_MAKETYPE(depth, channels), { seed }));
    const value = Array.from({ length: channels }, (_, c) => 100.5 * c - 150);
    expectDeviceAgrees([a, b, maskFor(shape)], (src, dst, mask) => [
      src.clone(),
      src.clone().setTo(value),
      src.clone().setTo(value, { mask }),
      src.copyTo(dst, { mask }),
    ]);
  });
});

deviceTest.for([
  [CV_32F, CV_8U],
  [CV_32F, CV_16S],
  [CV_32F, CV_32S],
  [CV_64F, CV_32S],
  [CV_64F, CV_32F],
])('convertTo from depth %i to %i rounds to even, saturates and zeroes NaN', ([from, to]) => {
  const values = [0.5, 1.5, 2.5, -0.5, 254.5, 255.5, 32767.5, 3e9, -3e9, Infinity, -Infinity, NaN];
  expectDeviceAgrees([Mat.from(values, from)], (src) => src.convertTo(to));
});

deviceTest('convertTo scales', () => {
  const scale = (src) => src.convertTo(CV_16S, { alpha: -200.25, beta: 7 });
  expectDeviceAgrees([noise([33, 70], CV_8UC3)], scale);
});
