import { CV_16SC2, CV_32FC2, CV_32SC2, CV_64FC2, Mat } from '@cv/core';
import { asView, forAll, noise, oddShapes, opencv, speckle } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  arcLength,
  boundingRect,
  contourArea,
  isContourConvex,
  pointPolygonTest,
} from './index.js';

const SQUARE = [
  [0, 0],
  [4, 0],
  [4, 4],
  [0, 4],
];

test.for([CV_32SC2, CV_32FC2])('agrees with OpenCV for type %i', (type) => {
  for (const count of [1, 2, 3, 9, 256, 257, 600]) {
    const points = noise([count, 1], type, { low: -50, high: 50, seed: count });
    const [open, closed, area, [x, y, width, height], side, distance] = opencv`
      p = ${points}
      (cv2.arcLength(p, False), cv2.arcLength(p, True), cv2.contourArea(p, True), cv2.boundingRect(p),
       cv2.pointPolygonTest(p, (3.5, -7), False), cv2.pointPolygonTest(p, (3.5, -7), True))`;
    const view = asView(points);
    expect(arcLength(view, false)).toBeCloseTo(open, 3);
    expect(arcLength(view, true)).toBeCloseTo(closed, 3);
    expect(contourArea(view, { oriented: true })).toBeCloseTo(area, 6);
    expect(contourArea(view)).toBeCloseTo(Math.abs(area), 6);
    expect(boundingRect(view)).toEqual({ x, y, width, height });
    expect(pointPolygonTest(view, [3.5, -7], false)).toBe(side);
    expect(pointPolygonTest(view, [3.5, -7], true)).toBeCloseTo(distance, 4);
  }
});

test('takes points in any form', () => {
  const forms = [
    SQUARE,
    SQUARE.map(([x, y]) => ({ x, y })),
    Mat.from(SQUARE, CV_16SC2),
    Mat.from(SQUARE, CV_64FC2).reshape(2, 1),
  ];
  for (const form of forms) expect([contourArea(form), arcLength(form, true)]).toEqual([16, 16]);
  expect([contourArea([]), arcLength([], true), boundingRect([]).width]).toEqual([0, 0, 0]);
});

test('keeps its precision far from the origin', () => {
  expect(contourArea(SQUARE.map(([x, y]) => [x + 1e12, y - 1e12]))).toBe(16);
});

test('pointPolygonTest tells edges and corners from both sides', () => {
  const diamond = [
    [4, 0],
    [8, 4],
    [4, 8],
    [0, 4],
  ];
  for (let y = -1; y <= 9; y++) {
    for (let x = -1; x <= 9; x++) {
      const side = Math.sign(4 - Math.abs(x - 4) - Math.abs(y - 4));
      expect(pointPolygonTest(diamond, [x, y], false)).toBe(side);
    }
  }
  expect(pointPolygonTest(SQUARE, [7, 8], true)).toBe(-5);
  expect(
    pointPolygonTest(
      Mat.from(
        [
          [0.1, 0.7],
          [3, 1],
          [2, 5],
        ],
        CV_32FC2,
      ),
      [0.1, 0.7],
      true,
    ),
  ).toBe(0);
});

test('boundingRect bounds the set pixels of an image', () => {
  forAll(
    [oddShapes, fc.nat()],
    (shape, seed) => {
      const image = speckle(shape, 0.004, seed);
      const points = [...image.data.keys()]
        .filter((i) => image.data[i])
        .map((i) => [i % image.cols, Math.floor(i / image.cols)]);
      expect(boundingRect(asView(image))).toEqual(boundingRect(points));
    },
    100,
  );
});

test('isContourConvex wants every corner to turn one way, once around', () => {
  const star = [0, 2, 4, 6, 8].map((i) => [
    Math.cos(i * 0.4 * Math.PI),
    Math.sin(i * 0.4 * Math.PI),
  ]);
  const dented = [
    [0, 0],
    [4, 0],
    [1, 1],
    [0, 4],
  ];
  const cases = [
    SQUARE,
    SQUARE.toReversed(),
    dented,
    [...SQUARE, [0, 2]],
    star,
    SQUARE.slice(2),
    [],
  ];
  expect(cases.map((points) => isContourConvex(points))).toEqual([
    true,
    true,
    false,
    false,
    false,
    false,
    false,
  ]);
});

test('names the argument that is wrong', () => {
  expect(() => arcLength(SQUARE)).toThrowCvError('BAD_ARGUMENT', 'closed must be true or false');
  expect(() => contourArea([[1, 2, 3]])).toThrowCvError(
    'BAD_SIZE',
    'contour must be a list of points',
  );
  for (const measure of [contourArea, boundingRect, isContourConvex]) {
    expect(() => measure([...SQUARE, [1, Number.NaN]])).toThrowCvError(
      'BAD_ARGUMENT',
      'a finite float, got NaN',
    );
  }
});
