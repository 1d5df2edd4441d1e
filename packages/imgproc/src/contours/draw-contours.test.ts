import { CV_8UC3, Mat } from '@cv/core';
import { blobs, forAll, oddShapes, opencv, pattern, speckle } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FILLED } from '../drawing/index.js';
import { CHAIN_APPROX_SIMPLE, drawContours, findContours, RETR_TREE } from './index.js';

const trace = (image) => findContours(image, RETR_TREE, CHAIN_APPROX_SIMPLE);

test('filling the contours of an image gives that image', () => {
  forAll([oddShapes, fc.nat()], (shape, seed) => {
    const image = seed % 2 ? speckle(shape, 0.6, seed) : blobs(shape, seed);
    const { contours } = trace(image);
    expect(drawContours(Mat.zeros(shape), contours, -1, 255, { thickness: FILLED })).toMatchMat(
      image,
    );
  });
});

test.for([1, FILLED])('draws the levels that OpenCV draws, at thickness %i', (thickness) => {
  const targets = pattern(
    [30, 60],
    (x, y) =>
      Math.floor(Math.hypot((x % 30) - 15, y - 15) / 2.6) % 2 === 0 &&
      Math.hypot((x % 30) - 15, y - 15) < 14,
  );
  const { contours, hierarchy } = trace(targets);
  for (const index of [-1, 0]) {
    for (const maxLevel of [0, 1, 2, 99]) {
      const canvas = Mat.zeros([30, 60], CV_8UC3);
      const expected = opencv`cv2.drawContours(${canvas}, ${contours}, ${index}, (9, 8, 7), ${thickness}, 8, ${hierarchy}, ${maxLevel}, (3, -2))`;
      const options = { thickness, hierarchy, maxLevel, offset: [3, -2] };
      expect(drawContours(canvas, contours, index, [9, 8, 7], options)).toMatchMat(expected);
    }
  }
});

test('names the argument that is wrong', () => {
  const canvas = Mat.zeros([4, 4]);
  const contours = [
    [
      [0, 0],
      [2, 2],
    ],
  ];
  const draw = (hierarchy) => () => drawContours(canvas, contours, 0, 1, { hierarchy });
  expect(draw([[0, -1, 0, -1]])).toThrowCvError('BAD_ARGUMENT', 'a tree, got a loop');
  expect(draw([[-1, -1, 5, -1]])).toThrowCvError('BAD_ARGUMENT', 'each link of hierarchy');
  expect(() => drawContours(canvas, contours, 1, 1)).toThrowCvError('BAD_ARGUMENT', 'contourIdx');
  expect(() => drawContours(canvas, canvas, 0, 1)).toThrowCvError(
    'BAD_ARGUMENT',
    'write [contour]',
  );
});
