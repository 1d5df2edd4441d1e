import { projectPoints, solvePnPRansac } from '@cv/calib3d';
import { CV_32FC2, CV_32FC3, CV_64F, Mat, UMat } from '@cv/core';
import { GpuMat } from '@cv/gpu';
import { noise } from '@cv/testing';
import { deviceTest, eventsOf, expectDeviceAgrees } from '@cv/testing/device';
import { expect } from 'vitest';
import { poseScoresKernel } from '../../../../calib3d/src/pose/kernels.js';

const K = [
  [500, 0, 320],
  [0, 510, 240],
  [0, 0, 1],
];
const LENS = [-0.1, 0.02, 0.001, 0];
const [RVEC, TVEC] = [
  [0.2, -0.3, 0.1],
  [0.1, -0.2, 5],
];

/** Points, and the pixels at which they are seen. All but every third are wrong. */
function sightings(count) {
  const points = noise([count, 1], CV_32FC3, { low: -1, high: 1 });
  const seen = projectPoints(points, RVEC, TVEC, K, LENS).imagePoints;
  const pixels = noise([count, 1], CV_32FC2, { seed: 2, low: 0, high: 480 });
  for (let i = 0; i < count; i += 3) pixels.set(i, 0, seen.pixel(i, 0));
  return [points, pixels];
}

deviceTest.for([1, 257, 40000])('the scores of poses, over %i points', (count) => {
  const data = noise([11, count], CV_64F, { low: -1, high: 1 }).set(7, 0, NaN);
  const poses = noise([5, 12], CV_64F, { seed: 2, low: -1, high: 1 });
  const scores = (...both) => Mat.from(poseScoresKernel.run([...both, 0.7, Infinity]));
  expectDeviceAgrees([data, poses], scores, { tolerance: 1e-8 });
});

deviceTest('solvePnPRansac finds the pose that the host does', () => {
  const solve = (points, pixels) => solvePnPRansac(points, pixels, K, LENS);
  expectDeviceAgrees(sightings(1500), solve, { tolerance: 1e-9 });
  const { rvec, tvec } = solve(...sightings(1500).map((mat) => new GpuMat(mat)));
  expect(Mat.from([...rvec.data, ...tvec.data])).toMatchMat(Mat.from([...RVEC, ...TVEC]), {
    tolerance: 1e-3,
  });
});

deviceTest('solvePnPRansac sends the points once, and then only each batch of poses', () => {
  const [points, pixels] = sightings(300);
  const events = eventsOf(() => solvePnPRansac(points, new UMat(pixels), K, LENS));
  const countOf = (name) => events.filter((event) => event === name).length;
  expect(countOf('host:poseScores')).toBe(0);
  expect(countOf('device:poseScores')).toBeGreaterThan(2);
  expect(countOf('device:upload')).toBe(countOf('device:poseScores') + 1);
});
