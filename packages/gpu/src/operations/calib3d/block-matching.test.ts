import { STEREO_BM_PREFILTER_NORMALIZED_RESPONSE, StereoBM } from '@cv/calib3d';
import { CV_8U, CV_32F, Mat } from '@cv/core';
import { GpuMat } from '@cv/gpu';
import { forAll, noise, stereoScene, wrongShare } from '@cv/testing';
import { deviceTest, eventsOf, expectDeviceAgrees } from '@cv/testing/device';
import fc from 'fast-check';
import { expect } from 'vitest';

const expectAgrees = ({ left, right }, options) =>
  expectDeviceAgrees([left, right], (a, b) => new StereoBM(options).compute(a, b));

const scene = stereoScene([61, 301], { grain: 30 });

deviceTest.for([
  {},
  { numDisparities: 1, blockSize: 5 },
  { numDisparities: 17, blockSize: 5, uniquenessRatio: 0, disp12MaxDiff: 0 },
  { numDisparities: 32, blockSize: 7, minDisparity: -9, disp12MaxDiff: 1, preFilterCap: 63 },
  { numDisparities: 8, blockSize: 5, minDisparity: -20, disp12MaxDiff: 0, uniquenessRatio: 2 },
  { numDisparities: 16, blockSize: 9, minDisparity: 2, textureThreshold: 2050 },
  { numDisparities: 16, blockSize: 5, uniquenessRatio: 2 ** 31 - 1, disp12MaxDiff: 2 ** 31 - 1 },
  { numDisparities: 16, blockSize: 5, speckleWindowSize: 30, speckleRange: 8 },
  { numDisparities: 16, blockSize: 5, roi1: { x: 40, y: 7, width: 200, height: 33 } },
  { numDisparities: 16, disp12MaxDiff: 0, roi2: { x: 30, y: -7, width: 900, height: 50 } },
])('StereoBM with %j', (options) => expectAgrees(scene, options));

deviceTest.for([5, 9, 255])('StereoBM normalises by a window of %i', (preFilterSize) => {
  const preFilterType = STEREO_BM_PREFILTER_NORMALIZED_RESPONSE;
  expectAgrees(scene, { numDisparities: 16, blockSize: 5, preFilterType, preFilterSize });
});

deviceTest('StereoBM with the largest window', () => {
  const options = { numDisparities: 13, blockSize: 255, preFilterCap: 63, uniquenessRatio: 1 };
  expectAgrees(stereoScene([266, 400]), options);
});

deviceTest('StereoBM breaks ties as the host does, at any size', () => {
  const between = (min, max) => fc.integer({ min, max });
  const settings = fc.record({
    minDisparity: between(-12, 4),
    numDisparities: between(1, 12),
    uniquenessRatio: between(0, 3),
    disp12MaxDiff: between(-1, 1),
  });
  forAll([between(1, 24), between(1, 150), settings], (rows, cols, options) => {
    const [left, right] = [1, 2].map((seed) => noise([rows, cols], CV_8U, { seed, high: 2 }));
    expectAgrees({ left, right }, { ...options, blockSize: 5, preFilterCap: 1 });
  });
  expectAgrees({ left: noise([1, 1]), right: noise([1, 1]) }, {});
});

deviceTest('StereoBM finds a scene in pixels without leaving the device', () => {
  const clean = stereoScene([96, 160]);
  const [left, right, dst] = [clean.left, clean.right, new Mat([96, 160], CV_32F)].map(
    (mat) => new GpuMat(mat),
  );
  const matcher = new StereoBM({
    numDisparities: 16,
    blockSize: 5,
    speckleWindowSize: 4,
    speckleRange: 16,
  });
  const events = eventsOf(() => matcher.compute(left, right, { dst }));
  expect(events.filter((event) => /host|load/.test(event))).toEqual([]);
  expect(wrongShare(clean, dst.download(), { from: 18 })).toBeLessThan(0.1);
});
