import { CV_8UC1, CV_8UC3, CV_16SC1, CV_32FC1, CV_MAKETYPE, Mat } from '@cv/core';
import {
  DEPTHS,
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { THRESH_BINARY, THRESH_TOZERO, threshold } from './index.js';

test.for([CV_8UC3, CV_16SC1, CV_32FC1])('agrees with OpenCV for type %i', (type) => {
  const src = noise([3, 11], type);
  for (const mode of [0, 1, 2, 3, 4]) {
    for (const level of [-300, -0.5, 50.5, 70000]) {
      const [chosen, dst] = opencv`cv2.threshold(${src}, ${level}, 200.6, ${mode})`;
      expect(threshold(src, level, 200.6, mode)).toEqual({ threshold: chosen, dst });
    }
  }
});

test('follows its definition at any size, depth and channel count', () => {
  forAll(
    [oddShapes, fc.constantFrom(...DEPTHS), fc.integer({ min: 1, max: 5 })],
    (shape, depth, channels) => {
      const src = noise(shape, CV_MAKETYPE(depth, channels));
      const operation = (image, options) => threshold(image, 40, 0, THRESH_TOZERO, options).dst;
      const expected = src.data.map((value) => (value > 40 ? value : 0));
      expect(operation(src, {})).toMatchMat(Mat.wrap(expected, shape, channels));
      expectViewsAgree(src, operation);
    },
  );
});

test('gives the same bytes on any number of threads', () => {
  const src = noise([1001, 1503], CV_8UC1);
  expectThreadsAgree(() => threshold(src, 100, 255, THRESH_BINARY).dst);
});

test('names the argument that is wrong', () => {
  expect(() => threshold(noise([2, 2]), 1, 1, 6)).toThrowCvError(
    'BAD_ARGUMENT',
    'threshold: type must be THRESH_BINARY,',
  );
  expect(() => threshold(noise([2, 2]), Number.NaN, 1, 0)).toThrowCvError(
    'BAD_ARGUMENT',
    'level must be a finite number, got NaN',
  );
});
