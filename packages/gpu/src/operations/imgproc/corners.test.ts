import { CV_8UC1, CV_32FC1 } from '@cv/core';
import {
  cornerEigenValsAndVecs,
  cornerHarris,
  cornerMinEigenVal,
  preCornerDetect,
} from '@cv/imgproc';
import { noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

deviceTest.for([0, 1, 2, 3, 4])('corner responses with border %i', (borderType) => {
  const responses = (src) => [
    cornerHarris(src, 2, 3, 0.04, { borderType }),
    cornerHarris(src, 35, -1, 0.1, { borderType }),
    cornerMinEigenVal(src, 3, { ksize: 5, borderType }),
    preCornerDetect(src, 1, { borderType }),
    preCornerDetect(src, 5, { borderType }),
  ];
  for (const src of [noise([1, 1]), noise([19, 71], CV_8UC1), noise([19, 71], CV_32FC1)]) {
    expectDeviceAgrees([src], responses, { relative: 1e-5 });
  }
});

deviceTest('eigenvalues and eigenvectors, which are zero where the image is flat', () => {
  const src = noise([19, 71], CV_8UC1);
  src.roi([0, 0, 12, 12]).setTo(9);
  expectDeviceAgrees([src], (it) => cornerEigenValsAndVecs(it, 3, 3), { tolerance: 1e-4 });
});
