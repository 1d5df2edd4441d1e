import { CV_8UC3, CV_8UC4, CV_16SC2, CV_32SC2, Mat } from '@cv/core';
import {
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
import { meanShiftFiltering, meanShiftProc, meanShiftSegmentation } from './index.js';

test.for([
  [3, 20, [3, 5, 1]],
  [10, 35, [3, 5, 1]],
  [21, 255, [1, 2, 0]],
  [6, 12, [3, 30, 0]],
])("filtering with sp %i and sr %i is OpenCV's, without its pyramid", ([sp, sr, criteria]) => {
  const src = photo([45, 67], CV_8UC3);
  const expected = opencv`cv2.pyrMeanShiftFiltering(${src}, ${sp}, ${sr}, maxLevel=0, termcrit=${criteria})`;
  expect(meanShiftFiltering(src, sp, sr, { criteria })).toMatchMat(expected);
});

test('one step with the widest window reaches the mean of everything', () => {
  const src = Mat.zeros([101, 127], CV_8UC4).setTo([255, 254, 253, 9]);
  const { dstr, dstsp } = meanShiftProc(src, 127, 255, { criteria: [1, 1, 0] });
  expect(dstr).toMatchMat(src);
  expect(dstsp).toMatchMat(Mat.zeros(src.shape, CV_16SC2).setTo([63, 50]));
});

test('each pixel of a small patch ends at its middle', () => {
  const src = Mat.zeros([20, 30], CV_8UC3);
  src.roi([10, 4, 5, 3]).setTo(200);
  const { dstsp } = meanShiftProc(src, 6, 20);
  expect(dstsp.roi([10, 4, 5, 3])).toMatchMat(Mat.zeros([3, 5], CV_16SC2).setTo([12, 5]));
});

test('positions widen for an image that 16 bits cannot span', () => {
  const { dstsp } = meanShiftProc(Mat.zeros([1, 40000], CV_8UC3), 1, 1);
  expect([dstsp.type, dstsp.pixel(0, 39000)]).toEqual([CV_32SC2, [39000, 0]]);
});

test('segmentation recovers noisy regions, and absorbs small ones into the most alike', () => {
  const truth = Mat.zeros([40, 60], CV_8UC3).setTo([40, 90, 200]);
  truth.roi([25, 0, 35, 40]).setTo([200, 60, 30]);
  truth.roi([35, 10, 15, 15]).setTo([20, 220, 120]);
  const src = truth.clone();
  src.roi([24, 30, 2, 2]).setTo([170, 90, 60]);
  const grain = noise(src.shape, CV_8UC3, { low: 0, high: 11 });
  src.data.set(src.data.map((value, i) => value + grain.data[i] - 5));
  const colours = (mat) => new Set(mat.toArray().flat().map(String)).size;

  expect(colours(meanShiftSegmentation(src, 5, 20, 0))).toBe(4);
  const segmented = meanShiftSegmentation(src, 5, 20, 10);
  expect(colours(segmented)).toBe(3);
  truth.roi([24, 30, 2, 2]).setTo([200, 60, 30]);
  expect(segmented).toMatchMat(truth, { tolerance: 1 });
});

test('works on views of any size', () => {
  const check = (shape, type) => {
    const src = photo(shape, type);
    expectViewsAgree(src, (image, options) => meanShiftFiltering(image, 9, 30, options));
    expectViewsAgree(src, (image, options) => meanShiftSegmentation(image, 2, 9, 5, options));
  };
  forAll([oddShapes, fc.constantFrom(CV_8UC3, CV_8UC4)], check, 15);
});

test('gives the same bytes on any number of threads', () => {
  const src = photo([60, 90], CV_8UC3);
  expectThreadsAgree(() => meanShiftSegmentation(src, 4, 20, 12));
});

test('names the argument that is wrong', () => {
  expect(() => meanShiftFiltering(noise([4, 4]), 3, 3)).toThrowCvError(
    'BAD_TYPE',
    '3 or 4 channels',
  );
  expect(() => meanShiftProc(noise([4, 4], CV_8UC3), 128, 3)).toThrowCvError(
    'BAD_ARGUMENT',
    'sp must be an integer from 1 to 127',
  );
});
