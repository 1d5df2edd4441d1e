import { CV_8UC1, CV_8UC3, CV_16SC1, CV_16UC4, CV_32F, CV_32FC3, CV_64FC1, Mat } from '@cv/core';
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
  weighted,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildPyramid, pyrDown, pyrUp } from './index.js';

const BINOMIAL = [1, 4, 6, 4, 1].flatMap((a, _, all) => all.map((b) => (a * b) / 256));
const closeness = (mat) => (mat.depth < CV_32F ? {} : { relative: 1e-6 });

/** The 5×5 blur times `gain`, with halves of integers rounded up. */
function smooth(src, borderType, gain = 1) {
  const sum = weighted(BINOMIAL);
  const round = src.depth < CV_32F ? Math.round : Number;
  return filterNaively(src, { width: 5, height: 5, borderType }, (values) =>
    round(gain * sum(values)),
  );
}

function forEachPixel({ rows, cols }, visit) {
  for (let y = 0; y < rows; y++) for (let x = 0; x < cols; x++) visit(y, x);
}

test.for([CV_8UC1, CV_8UC3, CV_16UC4, CV_16SC1, CV_32FC3, CV_64FC1])(
  'agrees with OpenCV for type %i',
  (type) => {
    const src = noise([6, 7], type);
    for (const dstsize of [
      [0, 0],
      [3, 4],
    ]) {
      expect(pyrDown(src, { dstsize })).toMatchMat(
        opencv`cv2.pyrDown(${src}, dstsize=${dstsize})`,
        closeness(src),
      );
    }
    for (const dstsize of [
      [0, 0],
      [13, 11],
      [14, 13],
    ]) {
      expect(pyrUp(src, { dstsize })).toMatchMat(
        opencv`cv2.pyrUp(${src}, dstsize=${dstsize})`,
        closeness(src),
      );
    }
  },
);

test('pyrDown is the even pixels of a blur', () => {
  forAll([oddShapes, filterTypes, fc.nat(4)], (shape, type, borderType) => {
    const src = noise(shape, type);
    const blurred = smooth(src, borderType);
    const expected = Mat.zeros(
      shape.map((side) => Math.ceil(side / 2)),
      type,
    );
    forEachPixel(expected, (y, x) => expected.set(y, x, blurred.pixel(2 * y, 2 * x)));
    expect(pyrDown(src, { borderType })).toMatchMat(expected, closeness(src));
    expectViewsAgree(src, pyrDown);
  });
});

test('pyrUp is a blur of the pixels spread over zeros', () => {
  forAll(
    [oddShapes, filterTypes],
    (shape, type) => {
      const src = noise(shape, type);
      const spread = Mat.zeros(
        shape.map((side) => 2 * side),
        type,
      );
      forEachPixel(src, (y, x) => spread.set(2 * y, 2 * x, src.pixel(y, x)));
      expect(pyrUp(src)).toMatchMat(smooth(spread, 4, 4), closeness(src));
      expectViewsAgree(src, pyrUp);
    },
    25,
  );
});

test('buildPyramid starts with the image, and halves it each time', () => {
  const src = photo();
  const levels = buildPyramid(src, 2);
  expect(levels).toEqual([src, pyrDown(src), pyrDown(pyrDown(src))]);
});

test('gives the same on any number of threads', () => {
  const src = noise([601, 803]);
  expectThreadsAgree(() => pyrUp(pyrDown(src)));
});

test('names the argument that is wrong', () => {
  expect(() => pyrDown(photo(), { dstsize: [5, 5] })).toThrowCvError('BAD_SIZE', 'dstsize');
  expect(() => pyrUp(photo(), { dstsize: [5, 5] })).toThrowCvError('BAD_SIZE', 'dstsize');
  expect(() => buildPyramid(photo(), -1)).toThrowCvError('BAD_ARGUMENT', 'maxlevel');
});
