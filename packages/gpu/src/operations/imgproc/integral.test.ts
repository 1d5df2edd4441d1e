import { CV_8SC1, CV_8UC1, CV_8UC3, CV_32F, CV_32FC1, CV_32S, CV_32SC1 } from '@cv/core';
import { columnSum, integral, integral2, integral3, rectStdDev } from '@cv/imgproc';
import { noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

// 1100 rows need the bands' own totals to be scanned in bands.
deviceTest.for([
  [1, 1],
  [7, 255],
  [32, 530],
  [65, 3],
  [1100, 2],
])('integrals of %i×%i bytes', (shape) => {
  expectDeviceAgrees([noise(shape, CV_8UC3)], (src) => [integral3(src), columnSum(src)]);
});

deviceTest('sums of integers keep their sign, and wrap around', () => {
  const sums = (src) => integral3(src, { sdepth: CV_32S, sqdepth: CV_32S });
  expectDeviceAgrees([noise([35, 41], CV_8SC1)], sums);
  expectDeviceAgrees([noise([35, 41], CV_32SC1, { low: -1e9, high: 2e9 })], sums);
});

deviceTest('sums of floats', () => {
  const sums = (src) => [integral3(src, { sdepth: CV_32F }), columnSum(src, { dst: src })];
  expectDeviceAgrees([noise([67, 290], CV_32FC1, { low: 0 })], sums, { relative: 1e-6 });
});

deviceTest('rectStdDev, also from integrals that have wrapped around', () => {
  const { sum, sqsum } = integral2(noise([19, 71], CV_8UC3));
  const deviation = (sums, squares) => rectStdDev(sums, squares, [1, 2, 5, 3]);
  expectDeviceAgrees([sum, sqsum], deviation, { relative: 1e-6 });
  const bright = noise([210, 210], CV_8UC1, { low: 220 });
  const wrapped = integral2(bright, { sqdepth: CV_32S }).sqsum;
  expectDeviceAgrees([integral(bright), wrapped], deviation, { relative: 1e-6 });
});
