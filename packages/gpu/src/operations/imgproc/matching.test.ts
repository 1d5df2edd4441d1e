import { CV_8UC1, CV_8UC3, CV_8UC4, CV_32FC2 } from '@cv/core';
import { matchTemplate } from '@cv/imgproc';
import { noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

const everyMethod = (image, templ, options = {}) =>
  [0, 1, 2, 3, 4, 5].map((method) => matchTemplate(image, templ, method, options));

deviceTest.for([
  [[1, 1], [1, 1], CV_8UC1],
  [[23, 71], [5, 3], CV_8UC3],
  [[19, 39], [17, 35], CV_8UC4],
  [[190, 191], [189, 190], CV_8UC1],
])('bytes of %j against %j', ([size, templSize, type]) => {
  const inputs = [noise(size, type), noise(templSize, type, { seed: 2 })];
  expectDeviceAgrees(inputs, everyMethod, { relative: 1e-6 });
});

deviceTest('flat windows and flat templates', () => {
  const image = noise([23, 41]);
  image.roi([0, 0, 12, 12]).setTo(0);
  image.roi([20, 0, 12, 12]).setTo(200);
  for (const templ of [noise([4, 5]), noise([4, 5]).setTo(7), noise([4, 5]).setTo(0)]) {
    expectDeviceAgrees([image, templ], everyMethod, { relative: 1e-6 });
  }
});

deviceTest.for([[[4, 5]], [[20, 21]]])('floats against %j, with and without a mask', ([size]) => {
  const [image, templ] = [[50, 61], size].map((it, seed) => noise(it, CV_32FC2, { seed, low: 0 }));
  expectDeviceAgrees([image, templ], everyMethod, { relative: 1e-5 });
  const masked = (scene, pattern, mask) => everyMethod(scene, pattern, { mask });
  const mask = noise(size, CV_8UC1, { high: 4 });
  expectDeviceAgrees([image, templ, mask], masked, { relative: 1e-4 });
});
