import { CV_8UC1, CV_8UC3, CV_16UC1, CV_32FC1, CV_32FC2, CV_32FC3, CV_64FC1 } from '@cv/core';
import { accumulate, accumulateProduct, accumulateSquare, accumulateWeighted } from '@cv/imgproc';
import { noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

const SHAPE = [19, 67];

deviceTest.for([
  [CV_8UC3, CV_32FC3],
  [CV_16UC1, CV_64FC1],
  [CV_32FC2, CV_32FC2],
])('running sums of type %i in type %i', ([type, sumType]) => {
  const images = [noise(SHAPE, type), noise(SHAPE, type, { seed: 2 }), noise(SHAPE, sumType)];
  for (const chosen of [null, noise(SHAPE, CV_8UC1, { high: 3 })]) {
    expectDeviceAgrees([...images, chosen], (src, other, sum, mask) => [
      accumulate(src, sum.clone(), { mask }),
      accumulateSquare(src, sum.clone(), { mask }),
      accumulateProduct(src, other, sum.clone(), { mask }),
      accumulateWeighted(src, sum, 0.3, { mask }),
    ]);
  }
});

deviceTest('a sum may be added to itself', () => {
  expectDeviceAgrees([noise(SHAPE, CV_32FC1)], (sum) => accumulateSquare(sum, sum));
});
