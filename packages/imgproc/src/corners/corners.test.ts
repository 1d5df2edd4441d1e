import { CV_8UC1, CV_8UC3, CV_32FC1, CV_32FC2, Mat, toPoints } from '@cv/core';
import {
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
  photo,
} from '@cv/testing';
import { expect, test } from 'vitest';
import {
  cornerEigenValsAndVecs,
  cornerHarris,
  cornerMinEigenVal,
  cornerSubPix,
  goodFeaturesToTrack,
  goodFeaturesToTrackWithQuality,
  preCornerDetect,
} from './index.js';

const CRITERIA = [3, 40, 0.001];

test.for([CV_8UC1, CV_32FC1])('the measures agree with OpenCV for type %i', (type) => {
  const src = photo([9, 21], type);
  const close = { relative: 1e-5 };
  for (const [blockSize, ksize, borderType] of [
    [3, 3, 4],
    [2, 5, 1],
    [5, -1, 0],
    [4, 1, 2],
  ]) {
    expect(cornerHarris(src, blockSize, ksize, 0.05, { borderType })).toMatchMat(
      opencv`cv2.cornerHarris(${src}, ${blockSize}, ${ksize}, 0.05, borderType=${borderType})`,
      close,
    );
    expect(cornerMinEigenVal(src, blockSize, { ksize, borderType })).toMatchMat(
      opencv`cv2.cornerMinEigenVal(${src}, ${blockSize}, ksize=${ksize}, borderType=${borderType})`,
      { relative: 1e-4 },
    );
  }
  for (const ksize of [1, 3, 5]) {
    expect(preCornerDetect(src, ksize)).toMatchMat(
      opencv`cv2.preCornerDetect(${src}, ${ksize})`,
      close,
    );
  }
});

test('cornerEigenValsAndVecs agrees with OpenCV', () => {
  const src = noise([7, 19]);
  expect(cornerEigenValsAndVecs(src, 3, 3)).toMatchMat(
    opencv`cv2.cornerEigenValsAndVecs(${src}, 3, 3)`,
    { tolerance: 1e-3 },
  );
  expect(cornerEigenValsAndVecs(Mat.zeros([3, 3]), 3, 3).pixel(1, 1)).toEqual([0, 0, 0, 0, 0, 0]);
});

test('the measures take views of any size, and any number of threads', () => {
  const measures = [
    (image, options) => cornerHarris(image, 4, 3, 0.04, options),
    (image, options) => cornerEigenValsAndVecs(image, 3, 5, options),
    (image, options) => preCornerDetect(image, 3, options),
  ];
  for (const measure of measures) {
    forAll([oddShapes], (shape) => expectViewsAgree(noise(shape), measure), 10);
    expectThreadsAgree(() => measure(noise([151, 203]), {}));
  }
});

test('goodFeaturesToTrack agrees with OpenCV', () => {
  const src = photo([90, 120]);
  const mask = Mat.zeros(src.shape);
  mask.colRange(40, 100).setTo(1);
  expect(goodFeaturesToTrack(src, 30, 0.01, 7.5)).toMatchMat(
    opencv`cv2.goodFeaturesToTrack(${src}, 30, 0.01, 7.5)`,
  );
  expect(
    goodFeaturesToTrack(src, 0, 0.05, 0, { mask, blockSize: 5, useHarrisDetector: true }),
  ).toMatchMat(
    opencv`cv2.goodFeaturesToTrack(${src}, 0, 0.05, 0, mask=${mask}, blockSize=5, useHarrisDetector=True)`,
  );
  const { corners, cornersQuality } = goodFeaturesToTrackWithQuality(src, 9, 0.01, 20, null, {
    gradientSize: 5,
  });
  const [points, qualities] =
    opencv`cv2.goodFeaturesToTrackWithQuality(${src}, 9, 0.01, 20, None, gradientSize=5)`;
  expect(corners).toMatchMat(points);
  expect(cornersQuality).toMatchMat(qualities, { relative: 1e-4 });
});

test('a flat or tiny image has no corners', () => {
  for (const src of [Mat.zeros([20, 20]), noise([1, 1]), noise([9, 2])]) {
    expect(goodFeaturesToTrack(src, 10, 0.1, 1e300)).toMatchMat(new Mat([0, 1], CV_32FC2));
  }
});

test('cornerSubPix finds where two edges cross', () => {
  const image = Mat.zeros([30, 40], CV_32FC1);
  for (let y = 0; y < 30; y++) {
    for (let x = 0; x < 40; x++)
      image.set(y, x, Math.tanh((x - 20.3) / 2) * Math.tanh((y - 14.6) / 2));
  }
  const [{ x, y }] = toPoints(cornerSubPix(image, [{ x: 22, y: 13 }], [7, 7], [-1, -1], CRITERIA));
  expect(Math.hypot(x - 20.3, y - 14.6)).toBeLessThan(0.03);
});

test.for([
  [-1, -1],
  [1, 0],
])('cornerSubPix agrees with OpenCV, in place, for zeroZone %i', (zeroZone) => {
  const src = photo([90, 120]);
  const corners = opencv`cv2.goodFeaturesToTrack(${src}, 25, 0.01, 5)`;
  const expected = opencv`cv2.cornerSubPix(${src}, ${corners}, (4, 3), ${zeroZone}, ${CRITERIA})`;
  expect(cornerSubPix(src, corners, [4, 3], zeroZone, CRITERIA)).toBe(corners);
  expect(corners).toMatchMat(expected, { tolerance: 0.005 });
});

test('names the argument that is wrong', () => {
  const refine = (corners, winSize) => cornerSubPix(photo(), corners, winSize, [-1, -1], CRITERIA);
  expect(() => refine([[5, 500]], [3, 3])).toThrowCvError(
    'BAD_ARGUMENT',
    'corners[0] must be inside',
  );
  expect(() => refine([[5, 5]], [30, 30])).toThrowCvError('BAD_SIZE', 'for this winSize');
  expect(() => cornerHarris(photo([9, 9], CV_8UC3), 3, 3, 0.04)).toThrowCvError(
    'BAD_TYPE',
    '1 channel',
  );
  expect(() => goodFeaturesToTrack(photo(), 5, 0, 1)).toThrowCvError(
    'BAD_ARGUMENT',
    'qualityLevel',
  );
});
