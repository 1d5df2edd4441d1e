import { CV_8UC3, CV_16SC1, CV_32FC1 } from '@cv/core';
import { threshold } from '@cv/imgproc';
import { noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

deviceTest.for([CV_8UC3, CV_16SC1, CV_32FC1])('threshold of type %i, in every mode', (type) => {
  for (const level of [-1e6, -0.5, 50.5, 1e6]) {
    expectDeviceAgrees([noise([19, 67], type)], (src) =>
      [0, 1, 2, 3, 4].map((mode) => threshold(src, level, 200.5, mode)),
    );
  }
});
