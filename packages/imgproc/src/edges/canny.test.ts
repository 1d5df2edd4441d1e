import { CV_8UC1, CV_8UC3, CV_8UC4, CV_32FC1, Mat } from '@cv/core';
import { expectThreadsAgree, expectViewsAgree, noise, opencv, photo } from '@cv/testing';
import { expect, test } from 'vitest';
import { Canny } from './index.js';

test.for([CV_8UC1, CV_8UC3, CV_8UC4])('agrees with OpenCV for type %i', (type) => {
  const src = photo([70, 150], type);
  for (const [apertureSize, low, high] of [
    [3, 30.5, 150],
    [5, 2000, 400],
    [7, 5000, 30000],
  ]) {
    for (const L2gradient of [false, true]) {
      expect(Canny(src, low, high, { apertureSize, L2gradient })).toMatchMat(
        opencv`cv2.Canny(${src}, ${low}, ${high}, apertureSize=${apertureSize}, L2gradient=${L2gradient})`,
      );
    }
  }
});

test('agrees with OpenCV on noise, at sizes around a word of the edge map', () => {
  for (const shape of [
    [1, 1],
    [1, 70],
    [70, 1],
    [2, 2],
    [9, 63],
    [9, 64],
    [9, 65],
    [9, 128],
    [40, 131],
  ]) {
    for (const [high, levels] of [
      [256, [100, 900]],
      [3, [-1, 7]],
    ]) {
      const src = noise(shape, CV_8UC1, { high });
      expect(Canny(src, ...levels)).toMatchMat(opencv`cv2.Canny(${src}, *${levels})`);
      expectViewsAgree(src, (image, options) => Canny(image, ...levels, options));
    }
  }
});

test('follows a faint edge across the whole image from one strong place', () => {
  const src = Mat.zeros([900, 400]);
  src.colRange(200, 400).setTo(10);
  expect(Canny(src, 20, 100).data.includes(255)).toBe(false);
  src.roi([200, 897, 200, 3]).setTo(40);
  expectThreadsAgree(() => Canny(src, 20, 100));
  const edges = new Mat();
  Canny(src, 20, 100, { edges });
  expect(edges.at(0, 199)).toBe(255);
});

test('gives the same on any number of threads', () => {
  const src = photo([601, 703]);
  expectThreadsAgree(() => Canny(src, 10, 400));
});

test('names the argument that is wrong', () => {
  expect(() => Canny(photo([9, 9], CV_32FC1), 1, 2)).toThrowCvError('BAD_TYPE', 'image');
  expect(() => Canny(photo(), 1, 2, { apertureSize: 4 })).toThrowCvError(
    'BAD_ARGUMENT',
    '3, 5 or 7',
  );
});
