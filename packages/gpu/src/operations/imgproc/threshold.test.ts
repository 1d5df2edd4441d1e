import { CV_8UC3, CV_16SC1, CV_32FC1 } from '@cv/core';
import { adaptiveThreshold, threshold } from '@cv/imgproc';
import { noise, photo } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

deviceTest.for([CV_8UC3, CV_16SC1, CV_32FC1])('threshold of type %i, in every mode', (type) => {
  for (const level of [-1e6, -0.5, 50.5, 1e6]) {
    expectDeviceAgrees([noise([19, 67], type)], (src) =>
      [0, 1, 2, 3, 4].map((mode) => threshold(src, level, 200.5, mode)),
    );
  }
});

deviceTest.for([0, 1])('adaptiveThreshold by method %i', (method) => {
  for (const shape of [
    [1, 1],
    [37, 71],
  ]) {
    expectDeviceAgrees([photo(shape)], (src) => [
      adaptiveThreshold(src, 200, method, 0, 3, 0),
      adaptiveThreshold(src, 255, method, 1, 7, -2.5, { dst: src }),
    ]);
  }
});
