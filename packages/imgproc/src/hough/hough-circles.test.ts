import { Mat } from '@cv/core';
import { asView, expectThreadsAgree, opencv, pattern, photo } from '@cv/testing';
import { expect, test } from 'vitest';
import { HOUGH_GRADIENT, HoughCircles } from './index.js';

const COINS = [
  [40, 45, 24],
  [120, 60, 33],
  [175, 25, 14],
  [70, 112, 20],
];
const coins = pattern([120, 201], (x, y) => {
  const depth = Math.max(...COINS.map(([cx, cy, radius]) => radius - Math.hypot(x - cx, y - cy)));
  return Math.round(120 + 80 * Math.tanh(depth / 1.5));
});

test('finds the true circles, one of them cut by the edge', () => {
  const found = HoughCircles(asView(coins), HOUGH_GRADIENT, 1, 20, { param2: 20 }).toArray()[0];
  const byX = (a, b) => a[0] - b[0];
  expect(Mat.from(found.sort(byX))).toMatchMat(Mat.from(COINS.toSorted(byX)), { tolerance: 1.6 });
});

test.for([
  [1, 20, 20, 5, 40],
  [1.5, 4, 25, 0, 0],
  [2, 10, 18, 12, 3],
  [1, 15, 22, 5, -1],
])('agrees with OpenCV for dp %f and minDist %f', ([dp, minDist, param2, minRadius, maxRadius]) => {
  for (const image of [coins, photo([140, 1100])]) {
    const expected = opencv`
      found = cv2.HoughCircles(${image}, cv2.HOUGH_GRADIENT, ${dp}, ${minDist}, param1=150, param2=${param2}, minRadius=${minRadius}, maxRadius=${maxRadius})
      found[:, :200]`;
    const found = HoughCircles(image, HOUGH_GRADIENT, dp, minDist, {
      param1: 150,
      param2,
      minRadius,
      maxRadius,
    });
    expect(found.colRange(0, Math.min(found.cols, 200))).toMatchMat(expected, { tolerance: 1e-3 });
  }
});

test('gives the same on any number of threads', () => {
  const image = photo([400, 700]);
  expectThreadsAgree(() =>
    HoughCircles(image, HOUGH_GRADIENT, 1, 9, { param2: 30, maxRadius: 30 }),
  );
});

test('finds nothing in a blank image, and names the argument that is wrong', () => {
  const blank = Mat.zeros([1, 1]);
  expect(HoughCircles(blank, HOUGH_GRADIENT, 1, 5).rows).toBe(0);
  expect(() => HoughCircles(blank, 4, 1, 5)).toThrowCvError('BAD_ARGUMENT', 'HOUGH_GRADIENT');
  expect(() => HoughCircles(blank, HOUGH_GRADIENT, 1, 0)).toThrowCvError('BAD_ARGUMENT', 'minDist');
});
