import { CV_8UC3, CV_8UC4, TERM_CRITERIA_COUNT, TERM_CRITERIA_EPS } from '@cv/core';
import { meanShiftFiltering, meanShiftProc, meanShiftSegmentation } from '@cv/imgproc';
import { noise, photo } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

deviceTest.for([CV_8UC3, CV_8UC4])('the modes of type %i', (type) => {
  const criteria = [TERM_CRITERIA_COUNT | TERM_CRITERIA_EPS, 20, 4.5];
  for (const image of [photo([27, 45], type), noise([9, 35], type), noise([1, 1], type)]) {
    expectDeviceAgrees([image], (src) => [
      meanShiftFiltering(src, 3, 0),
      meanShiftProc(src, 5, 25),
      meanShiftProc(src, 9, 90, { criteria }),
      meanShiftProc(src, 127, 255),
    ]);
  }
});

deviceTest('segmentation finds its modes on the device, and joins them on the host', () => {
  expectDeviceAgrees([photo([27, 45], CV_8UC3)], (src) => meanShiftSegmentation(src, 5, 20, 10));
});
