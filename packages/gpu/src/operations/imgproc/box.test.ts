import { CV_8UC1, CV_8UC3, CV_16SC1, CV_32FC1, CV_32S, CV_32SC2 } from '@cv/core';
import { blur, boxFilter } from '@cv/imgproc';
import { noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

deviceTest.for([0, 1, 2, 3, 4])('blur of bytes is exact with border %i', (borderType) => {
  const sizes = [
    [1, 1],
    [3, 3],
    [22, 32],
    [23, 2],
    [33, 50],
    [1000, 3],
  ];
  for (const shape of [
    [1, 1],
    [3, 2],
    [19, 71],
  ]) {
    expectDeviceAgrees([noise(shape, CV_8UC3)], (src) =>
      sizes.map((size) => blur(src, size, { borderType, anchor: [size[0] >> 2, -1] })),
    );
  }
});

deviceTest('the mean of bytes rounds its halves as the host does, for every small area', () => {
  const heights = Array.from({ length: 130 }, (_, i) => i + 1);
  expectDeviceAgrees([noise([16, 64], CV_8UC1)], (src) => heights.map((it) => blur(src, [2, it])));
});

deviceTest('sums of integers keep all their bits', () => {
  expectDeviceAgrees([noise([19, 71], CV_16SC1, { low: 30000 })], (src) =>
    boxFilter(src, CV_32S, [31, 31], { normalize: false }),
  );
  expectDeviceAgrees([noise([19, 71], CV_32SC2, { low: 2e9, high: 2.1e9 })], (src) => [
    blur(src, [5, 3]),
    boxFilter(src, -1, [2, 1], { normalize: false }),
  ]);
});

deviceTest('a NaN spoils only the means that hold it', () => {
  const src = noise([60, 71], CV_32FC1, { low: 0 }).set(3, 4, NaN);
  expectDeviceAgrees([src], (it) => [blur(it, [5, 3]), blur(it, [35, 41])], { relative: 2e-6 });
});
