import { initUndistortRectifyMap, undistort } from '@cv/calib3d';
import { CV_8UC3, CV_16SC2, CV_32FC1, CV_32FC2, Mat, Stream } from '@cv/core';
import { noise } from '@cv/testing';
import { deviceTest, eventsOf, expectDeviceAgrees } from '@cv/testing/device';
import { expect } from 'vitest';
import { GpuMat } from '../../index.js';

const K = [
  [61.3, 0, 32.4],
  [0, 58.7, 17.2],
  [0, 0, 1],
];
const R = [
  [0.96, 0, 0.28],
  [0, 1, 0],
  [-0.28, 0, 0.96],
];
const LENS = [-0.3, 0.1, 0.004, -0.003, 0.02, 0.05, -0.01, 0.003, 0.002, -0.001, 0.003, 0.001];

deviceTest.for([
  ['no lens', null],
  ['five coefficients', LENS.slice(0, 5)],
  ['a tilted sensor', [...LENS, 0.05, -0.03]],
  ['a lens that throws pixels past 16 bits', [1e6, 0, 0, 0]],
])('maps of every type, for %s', ([, lens]) => {
  for (const type of [CV_16SC2, CV_32FC1, CV_32FC2]) {
    const build = (map1) => initUndistortRectifyMap(K, lens, R, null, [67, 35], type, { map1 });
    expectDeviceAgrees([new Mat()], build, { tolerance: type === CV_16SC2 ? 0 : 1e-5 });
  }
});

deviceTest('undistort, even in place', () => {
  expectDeviceAgrees([noise([35, 67], CV_8UC3)], (src) => [
    undistort(src, K, LENS),
    undistort(src, K, LENS, { dst: src }),
  ]);
});

deviceTest('undistort copies nothing to or from the device', () => {
  const image = new GpuMat(noise([400, 400], CV_8UC3));
  const events = eventsOf(() => undistort(image, K, LENS));
  expect(events).toEqual(['device:undistortionMaps', 'device:remap']);
});

deviceTest('undistort on a stream', async () => {
  const [image, stream] = [noise([35, 67], CV_8UC3), new Stream()];
  const result = undistort(new GpuMat(image), K, LENS, { stream });
  await stream.waitForCompletion();
  expect(result.download()).toMatchMat(undistort(image, K, LENS));
});
