import {
  CV_8UC1,
  CV_8UC3,
  CV_16SC1,
  CV_16UC1,
  CV_32FC1,
  CV_32FC3,
  CV_32SC1,
  CV_64FC1,
} from '@cv/core';
import { expectThreadsAgree, expectViewsAgree, noise, opencv, photo } from '@cv/testing';
import { expect, test } from 'vitest';
import { GaussianBlur, getGaussianKernel } from './index.js';

const BLURS = [
  [[3, 3], 0, 0],
  [[5, 5], 0, 0],
  [[7, 7], 2, 0],
  [[9, 1], 0, 0],
  [[0, 0], 2.3, 0.9],
  [[31, 11], 0, 0],
];

test.for([CV_8UC1, CV_8UC3])('gives the bytes that OpenCV gives, for type %i', (type) => {
  const src = noise([7, type === CV_8UC1 ? 139 : 47], type);
  BLURS.forEach(([ksize, sigmaX, sigmaY], i) => {
    for (const borderType of [4, i % 4]) {
      const blur = (image, options) =>
        GaussianBlur(image, ksize, sigmaX, { sigmaY, borderType, ...options });
      expect(blur(src, {})).toMatchMat(
        opencv`cv2.GaussianBlur(${src}, ${ksize}, ${sigmaX}, sigmaY=${sigmaY}, borderType=${borderType})`,
      );
      expectViewsAgree(src, blur);
    }
  });
});

test.for([
  [CV_16UC1, { tolerance: 1 }],
  [CV_16SC1, { tolerance: 1 }],
  [CV_32FC3, { relative: 1e-6 }],
  [CV_64FC1, { relative: 1e-14 }],
])('agrees with OpenCV for type %i', ([type, closeness]) => {
  const src = photo([6, 23], type);
  for (const [ksize, sigmaX, sigmaY] of BLURS) {
    expect(GaussianBlur(src, ksize, sigmaX, { sigmaY })).toMatchMat(
      opencv`cv2.GaussianBlur(${src}, ${ksize}, ${sigmaX}, sigmaY=${sigmaY})`,
      closeness,
    );
  }
});

test('works in place', () => {
  const image = photo();
  const expected = GaussianBlur(image, [7, 7], 2);
  expect(GaussianBlur(image, [7, 7], 2, { dst: image })).toMatchMat(expected);
});

test.for([CV_8UC1, CV_32FC1])('gives the same on any number of threads, for type %i', (type) => {
  const src = noise([401, 703], type);
  expectThreadsAgree(() => GaussianBlur(src, [7, 7], 2));
});

test('getGaussianKernel agrees with OpenCV', () => {
  for (const ksize of [1, 3, 4, 5, 7, 9, 11, 30]) {
    for (const sigma of [0, 1.7]) {
      const expected = opencv`cv2.getGaussianKernel(${ksize}, ${sigma})`;
      expect(getGaussianKernel(ksize, sigma)).toMatchMat(expected, { relative: 1e-14 });
    }
  }
  expect(getGaussianKernel(3, 1e-300, { ktype: CV_32FC1 }).data).toEqual(Float32Array.of(0, 1, 0));
});

test('names the argument that is wrong', () => {
  const src = photo();
  expect(() => GaussianBlur(src, [4, 4], 0)).toThrowCvError(
    'BAD_ARGUMENT',
    /ksize must be odd.*4×4/,
  );
  expect(() => GaussianBlur(src, [0, 0], 0)).toThrowCvError('BAD_ARGUMENT', 'positive sigma');
  expect(() => GaussianBlur(src, [0, 0], 1e9)).toThrowCvError('LIMIT_EXCEEDED', 'ksize');
  expect(() => GaussianBlur(noise([2, 2], CV_32SC1), [3, 3], 0)).toThrowCvError('BAD_TYPE', 'src');
});
