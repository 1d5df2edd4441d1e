import { CV_8U, CV_16S, CV_16U, CV_32F, CV_32FC2, CV_32SC2, CV_64F, Mat } from '@cv/core';
import {
  asView,
  DEPTHS,
  expectThreadsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
  photo,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HuMoments, matchShapes, moments } from './index.js';

const FLAG = [
  [3, 1],
  [40, 5],
  [22, 14],
  [35, 30],
  [9, 21],
  [6, 60],
  [1, 58],
];
const WEDGE = [
  [0, 0],
  [50, 3],
  [10, 22],
  [-4, 9],
];

function expectMoments(actual, expected, digits) {
  expect(Object.keys(actual)).toEqual(Object.keys(expected));
  for (const key in expected) expect(actual[key] / expected[key], key).toBeCloseTo(1, digits);
}

test.for([CV_8U, CV_16U, CV_16S, CV_32F, CV_64F])(
  'an image of depth %i agrees with OpenCV',
  (depth) => {
    const image = photo([70, 300], depth).setTo(0, { mask: noise([70, 300], CV_8U, { high: 2 }) });
    for (const binaryImage of [false, true]) {
      expectMoments(
        moments(asView(image), { binaryImage }),
        opencv`cv2.moments(${image}, ${binaryImage})`,
        5,
      );
    }
  },
);

test.for([CV_32SC2, CV_32FC2])(
  'a polygon of type %i agrees with OpenCV, either way round',
  (type) => {
    const expected = opencv`cv2.moments(${Mat.from(FLAG, type)})`;
    for (const points of [
      Mat.from(FLAG, type),
      Mat.from(FLAG, type).reshape(1),
      FLAG.toReversed(),
    ]) {
      expectMoments(moments(points), expected, 9);
    }
    expect(HuMoments(expected)).toMatchMat(opencv`cv2.HuMoments(${expected})`, { relative: 1e-14 });
  },
);

test('sums every pixel at any size and depth', () => {
  forAll(
    [oddShapes, fc.constantFrom(...DEPTHS)],
    ([rows, cols], depth) => {
      const image = noise([3 * rows, cols + 2], depth, { low: 1, high: 120 });
      const found = moments(image);
      for (const key of ['m00', 'm10', 'm11', 'm30', 'm12', 'm03']) {
        const power = (i) => (i % image.cols) ** key[1] * Math.floor(i / image.cols) ** key[2];
        const sum = image.data.reduce((total, value, i) => total + value * power(i), 0);
        expect(found[key] / sum).toBeCloseTo(1, 10);
      }
    },
    20,
  );
});

test('a shape with no area has zero moments', () => {
  for (const shape of [
    [],
    [
      [1, 2],
      [5, 9],
    ],
    Mat.zeros([3, 3]),
  ]) {
    expect(Object.values(moments(shape)).map(Math.abs)).toEqual(new Array(24).fill(0));
  }
  expect(matchShapes(FLAG, [[1, 2]], 1, 0)).toBe(Number.MAX_VALUE);
});

test.for([1, 2, 3])('matchShapes by method %i agrees with OpenCV and ignores pose', (method) => {
  const [a, b] = [Mat.from(FLAG, CV_32SC2), Mat.from(WEDGE, CV_32SC2)];
  expect(matchShapes(a, b, method, 0)).toBeCloseTo(
    opencv`cv2.matchShapes(${a}, ${b}, ${method}, 0)`,
    9,
  );
  const moved = FLAG.map(([x, y]) => [3 * x - 4 * y + 1e6, 4 * x + 3 * y]);
  expect(matchShapes(FLAG, moved, method, 0)).toBeCloseTo(0, 9);
});

test('gives the same on any number of threads', () => {
  const image = noise([500, 600], CV_32F);
  expectThreadsAgree(() => moments(image));
});

test('names the argument that is wrong', () => {
  expect(() => moments(noise([4, 4], 16))).toThrowCvError('BAD_TYPE', 'array must be of 1 channel');
  expect(() => HuMoments(FLAG)).toThrowCvError('BAD_ARGUMENT', 'the result of moments()');
});
