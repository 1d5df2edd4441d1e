import { CV_8UC1, CV_8UC3, CV_16SC2, CV_32FC1, Mat } from '@cv/core';
import { calcBackProject, calcHist, equalizeHist, histEven, histRange } from '@cv/imgproc';
import { noise, photo } from '@cv/testing';
import { deviceTest, eventsOf, expectDeviceAgrees } from '@cv/testing/device';
import { expect } from 'vitest';
import { GpuMat } from '../../index.js';

const RANGES = [
  [0, 256],
  [10, 200.5],
  [0, 3, 3, 100, 250],
];

// 64 × 65 bins are too many for shared memory.
deviceTest.for([[[256]], [[64, 65]], [[7, 5, 4]]])(
  'a histogram of %j bins, and back',
  ([histSize]) => {
    const channels = [2, 0, 1].slice(0, histSize.length);
    const ranges = RANGES.slice(0, histSize.length);
    for (const shape of [
      [1, 1],
      [131, 67],
    ]) {
      const inputs = [noise(shape, CV_8UC3), noise(shape, CV_8UC1, { high: 3 })];
      expectDeviceAgrees(inputs, (src, mask) => {
        const hist = calcHist([src], channels, { histSize, ranges });
        calcHist([src], channels, { histSize, ranges, mask, hist, accumulate: true });
        return [hist, calcBackProject([src], channels, hist, ranges, 0.75)];
      });
    }
  },
);

deviceTest('floats on an edge, outside the range or not a number', () => {
  const src = Mat.from([[0, 0.1, 0.3, 0.7, 0.99999, 1, -1e-9, NaN, Infinity, -Infinity]], CV_32FC1);
  expectDeviceAgrees([src], (it) => {
    const hist = calcHist([it], [0], { histSize: [10], ranges: [0, 1] });
    return [hist, calcBackProject([it], [0], hist, [0, 1], 1), histRange(it, [0.1, 0.3, 1])];
  });
});

deviceTest('histEven and histRange count each channel', () => {
  expectDeviceAgrees([noise([19, 71], CV_16SC2)], (src) => [
    histEven(src, 37, -20000, 9999),
    histRange(src, [-30000, -5, 0, 12345]),
  ]);
});

deviceTest('equalizeHist, with its table made and used on the device', () => {
  const flat = Mat.zeros([3, 5], CV_8UC1).setTo(77);
  for (const src of [photo([131, 67]), noise([9, 9], CV_8UC1, { low: 250 }), flat]) {
    expectDeviceAgrees([src], (it) => equalizeHist(it));
  }
  const src = new GpuMat(photo());
  expect(eventsOf(() => equalizeHist(src))).toEqual(['device:equalizingTable', 'device:lookUp']);
});
