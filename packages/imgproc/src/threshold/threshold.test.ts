import { CV_8UC1, CV_8UC3, CV_16SC1, CV_16UC1, CV_32FC1, CV_MAKETYPE, Mat } from '@cv/core';
import {
  DEPTHS,
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
  photo,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { THRESH_BINARY, THRESH_OTSU, THRESH_TOZERO, THRESH_TRIANGLE, threshold } from './index.js';

test.for([CV_8UC3, CV_16SC1, CV_32FC1])('agrees with OpenCV for type %i', (type) => {
  const src = noise([3, 11], type);
  for (const mode of [0, 1, 2, 3, 4]) {
    for (const level of [-300, -0.5, 50.5, 70000]) {
      const [chosen, dst] = opencv`cv2.threshold(${src}, ${level}, 200.6, ${mode})`;
      expect(threshold(src, level, 200.6, mode)).toEqual({ threshold: chosen, dst });
    }
  }
});

test("chooses OpenCV's level", () => {
  const images = [
    photo([40, 60]),
    photo([200, 250]),
    noise([30, 30], CV_8UC1, { low: 20, high: 90 }),
    noise([9, 9], CV_8UC1, { low: 200, high: 256 }),
    Mat.zeros([3, 3]),
    Mat.zeros([3, 3]).setTo(90),
    Mat.zeros([3, 3]).setTo(255),
    Mat.zeros([3, 3]).setTo(40).set(1, 1, 200),
  ];
  for (const src of images) {
    for (const rule of [THRESH_OTSU, THRESH_TRIANGLE]) {
      const level = opencv`cv2.threshold(${src}, 0, 255, ${rule})[0]`;
      expect(threshold(src, 0, 255, THRESH_TOZERO | rule)).toEqual(
        threshold(src, level, 255, THRESH_TOZERO),
      );
    }
  }
  const deep = photo([40, 60]).convertTo(CV_16UC1, { alpha: 200 });
  expect(threshold(deep, 0, 1, THRESH_OTSU).dst).toMatchMat(
    opencv`cv2.threshold(${deep}, 0, 1, 8)[1]`,
  );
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
  expect(() => threshold(noise([2, 2], CV_8UC3), 0, 1, THRESH_OTSU)).toThrowCvError(
    'BAD_TYPE',
    'of 1 channel',
  );
  expect(() => threshold(noise([2, 2]), 0, 1, THRESH_OTSU | THRESH_TRIANGLE)).toThrowCvError(
    'BAD_ARGUMENT',
    'got both',
  );
  expect(() => threshold(noise([2, 2]), Number.NaN, 1, 0)).toThrowCvError(
    'BAD_ARGUMENT',
    'level must be a finite number, got NaN',
  );
});
