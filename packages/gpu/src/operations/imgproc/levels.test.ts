import { CV_8UC1, CV_16UC1 } from '@cv/core';
import { THRESH_OTSU, THRESH_TRIANGLE, threshold } from '@cv/imgproc';
import { noise, photo } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

deviceTest.for([THRESH_OTSU, THRESH_TRIANGLE])('the level that rule %i chooses', (rule) => {
  const images = [photo([131, 67]), photo().convertTo(-1, { alpha: -1, beta: 255 }), noise([1, 1])];
  for (let seed = 0; seed < 20; seed++) {
    images.push(noise([7, 9], CV_8UC1, { seed, low: 8 * seed, high: 104 + 8 * seed }));
  }
  for (const image of images) expectDeviceAgrees([image], (src) => threshold(src, 0, 255, rule));
});

deviceTest("Otsu's level for 16 bits", () => {
  expectDeviceAgrees([noise([19, 71], CV_16UC1)], (src) => threshold(src, 0, 9, THRESH_OTSU));
});
