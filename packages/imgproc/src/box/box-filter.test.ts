import { CV_8UC1, CV_8UC3, CV_16UC1, CV_32FC1, CV_32S, CV_32SC1, Mat } from '@cv/core';
import {
  expectThreadsAgree,
  expectViewsAgree,
  filterNaively,
  filterTypes,
  forAll,
  noise,
  oddShapes,
  opencv,
  photo,
  roundingOf,
  windowsUpTo,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blur, boxFilter } from './index.js';

const sum = (values) => values.reduce((a, b) => a + b);
const windows = fc.oneof(windowsUpTo(7), windowsUpTo(200, 2), windowsUpTo(3, 30));

test.for([CV_8UC3, CV_16UC1, CV_32SC1, CV_32FC1])('agrees with OpenCV for type %i', (type) => {
  const src = photo([9, 14], type);
  for (const ksize of [
    [3, 3],
    [7, 1],
    [19, 21],
  ]) {
    expect(blur(src, ksize)).toMatchMat(opencv`cv2.blur(${src}, ${ksize})`, { relative: 1e-6 });
  }
  expect(
    boxFilter(src, -1, [2, 3], { anchor: [0, 2], normalize: false, borderType: 0 }),
  ).toMatchMat(
    opencv`cv2.boxFilter(${src}, -1, (2, 3), anchor=(0, 2), normalize=False, borderType=0)`,
  );
});

test('follows its definition for any type, window, anchor and border', () => {
  forAll(
    [oddShapes, filterTypes, fc.constantFrom(-1, -1, 3, 4, 5, 6), windows, fc.boolean()],
    (shape, type, ddepth, window, normalize) => {
      const src = noise(shape, type);
      const depth = ddepth < 0 ? src.depth : ddepth;
      const filter = (image, options) =>
        boxFilter(image, ddepth, window, { ...window, normalize, ...options });
      const expected = filterNaively(
        src,
        window,
        (values) => sum(values) / (normalize ? values.length : 1),
        { depth },
      );
      expect(filter(src, {})).toMatchMat(expected, roundingOf(depth));
      expectViewsAgree(src, filter);
    },
    60,
  );
});

test('rounds the mean of bytes exactly', () => {
  const src = noise([3, 70], CV_8UC1, { low: 200 });
  for (let width = 1; width <= 128; width++) {
    const window = { width, height: 1, borderType: 4 };
    expect(blur(src, window)).toMatchMat(
      filterNaively(src, window, (values) => Math.round(sum(values) / width)),
    );
  }
});

test('sums too large for a float are exact', () => {
  const src = new Mat([2, 2], CV_16UC1).setTo(65535);
  expect(boxFilter(src, CV_32S, [101, 99], { normalize: false }).at(0, 0)).toBe(65535 * 101 * 99);
});

test('a NaN or a huge value affects only the windows that hold it', () => {
  const src = new Mat([60, 60], CV_32FC1).setTo(1).set(2, 2, Number.NaN).set(3, 3, 1e30);
  const far = blur(src, [15, 15]).roi([11, 11, 49, 49]);
  expect(far).toMatchMat(Mat.ones([49, 49], CV_32FC1), { tolerance: 1e-6 });
});

test.for([CV_8UC1, CV_32FC1])('gives the same on any number of threads, for type %i', (type) => {
  const src = noise([401, 503], type);
  expectThreadsAgree(() => blur(src, [13, 17]));
});

test('names the argument that is wrong', () => {
  expect(() => blur(photo(), [0, 3])).toThrowCvError('BAD_ARGUMENT', 'blur: ksize.width');
  expect(() => blur(photo(), [3, 1e6])).toThrowCvError('LIMIT_EXCEEDED', 'ksize');
  expect(() => blur(photo(), [3, 3], { borderType: 5 })).toThrowCvError(
    'BAD_ARGUMENT',
    'borderType',
  );
});
