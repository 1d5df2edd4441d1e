import {
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
} from '@cv/testing';
import { expect, test } from 'vitest';
import {
  CV_32F,
  CV_32FC2,
  CV_32SC2,
  CV_64F,
  CV_MAKETYPE,
  perspectiveTransform,
  toPoints,
} from '../index.js';

const H = [
  [1, 0.1, 3],
  [0.2, 0.9, -4],
  [1e-3, 2e-3, 1],
];

test.for([CV_32F, CV_64F])('agrees with OpenCV in depth %i', (depth) => {
  for (const [rows, cols] of [
    [3, 3],
    [4, 4],
    [3, 4],
  ]) {
    const src = noise([2, 9], CV_MAKETYPE(depth, cols - 1), { low: 1 });
    const m = noise([rows, cols], CV_64F, { low: 1 });
    const expected = opencv`cv2.perspectiveTransform(${src}, ${m})`;
    expect(perspectiveTransform(src, m)).toMatchMat(expected, {
      relative: depth === CV_32F ? 2e-7 : 1e-15,
    });
  }
});

test('lifts points from a plane into space', () => {
  const m = [
    [1, 0, 0],
    [0, 1, 0],
    [1, 1, 1],
    [0, 0, 2],
  ];
  expect(perspectiveTransform([[4, 6]], m).toArray()).toEqual([[2, 3, 5.5]]);
});

test('takes views, points and rows, and works in place', () => {
  forAll([oddShapes], (shape) => {
    const src = noise(shape, CV_32FC2);
    expectViewsAgree(src, (points, options) => perspectiveTransform(points, H, options));
    expect(perspectiveTransform(src, H)).toMatchMat(perspectiveTransform(src, H, { dst: src }));
  });
  expect(toPoints(perspectiveTransform([{ x: 0, y: 0 }], H))).toEqual([{ x: 3, y: -4 }]);
  expect(
    perspectiveTransform(
      [
        [0, 0],
        [-1000, 0],
      ],
      H,
    )
      .toArray()
      .flat()
      .map(Math.abs),
  ).toEqual([3, 4, 0, 0]);
  expect(perspectiveTransform([], H).empty()).toBe(true);
});

test('does not depend on the scale of the matrix, or on threads', () => {
  const src = noise([301, 303], CV_32FC2);
  const tiny = H.map((row) => row.map((value) => value * 2 ** -40));
  expect(perspectiveTransform(src, tiny)).toMatchMat(perspectiveTransform(src, H));
  expectThreadsAgree(() => perspectiveTransform(src, H));
});

test('names the argument that is wrong', () => {
  expect(() => perspectiveTransform(noise([2, 2], CV_32SC2), H)).toThrowCvError(
    'BAD_TYPE',
    'src must be of depth',
  );
  expect(() => perspectiveTransform([[1, 2, 3]], H)).toThrowCvError(
    'BAD_TYPE',
    'points of 2 coordinates',
  );
  expect(() => perspectiveTransform([[1, 2]], H.slice(1))).toThrowCvError(
    'BAD_SIZE',
    'm must be 3×3',
  );
});
