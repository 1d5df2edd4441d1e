import { BORDER_REPLICATE, CV_8UC1, CV_8UC3, CV_32FC1 } from '@cv/core';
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
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { medianBlur } from './index.js';

function expectMedian(src, ksize) {
  const window = { width: ksize, height: ksize, borderType: BORDER_REPLICATE };
  expect(medianBlur(src, ksize)).toMatchMat(
    filterNaively(src, window, (values) => values.sort()[values.length >> 1]),
  );
  expectViewsAgree(src, (image, options) => medianBlur(image, ksize, options));
}

test.for([1, 3, 5, 7, 21, 255])('agrees with OpenCV for ksize %i', (ksize) => {
  const src = photo([19, 24], CV_8UC3);
  expect(medianBlur(src, ksize)).toMatchMat(opencv`cv2.medianBlur(${src}, ${ksize})`);
});

test('small squares follow the definition for any type and size', () => {
  forAll([oddShapes, filterTypes, fc.constantFrom(3, 5)], (shape, type, ksize) =>
    expectMedian(noise(shape, type), ksize),
  );
});

test('large squares follow the definition', () => {
  forAll(
    [oddShapes, fc.constantFrom(CV_8UC1, CV_8UC3), fc.constantFrom(7, 9, 13)],
    (shape, type, ksize) => expectMedian(noise(shape, type), ksize),
    8,
  );
  expectMedian(photo([5, 700]), 7);
});

test.for([3, 5, 9])('gives the same on any number of threads, for ksize %i', (ksize) => {
  const src = noise([401, 703]);
  expectThreadsAgree(() => medianBlur(src, ksize));
});

test('names the argument that is wrong', () => {
  expect(() => medianBlur(photo(), 4)).toThrowCvError('BAD_ARGUMENT', 'ksize must be odd, got 4');
  expect(() => medianBlur(photo(), 257)).toThrowCvError('BAD_ARGUMENT', 'ksize');
  expect(() => medianBlur(photo([9, 9], CV_32FC1), 7)).toThrowCvError('BAD_TYPE', 'CV_8U');
});
