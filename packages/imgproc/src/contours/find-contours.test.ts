import { CV_8UC3, Mat, toPoints } from '@cv/core';
import {
  asView,
  blobs,
  checkerboard,
  expectThreadsAgree,
  forAll,
  oddShapes,
  opencv,
  pattern,
  speckle,
  spiral,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { connectedComponents } from '../components/index.js';
import {
  CHAIN_APPROX_NONE,
  CHAIN_APPROX_SIMPLE,
  CHAIN_APPROX_TC89_KCOS,
  CHAIN_APPROX_TC89_L1,
  findContours,
  RETR_CCOMP,
  RETR_EXTERNAL,
  RETR_LIST,
  RETR_TREE,
} from './index.js';

test.for([RETR_EXTERNAL, RETR_LIST, RETR_CCOMP, RETR_TREE])(
  'mode %i agrees with OpenCV',
  (mode) => {
    for (const image of [
      blobs([50, 70]),
      speckle([13, 66], 0.55),
      spiral(11),
      checkerboard([5, 6]),
    ]) {
      for (const method of [CHAIN_APPROX_NONE, CHAIN_APPROX_SIMPLE]) {
        const [contours, hierarchy] =
          opencv`cv2.findContours(${image}, ${mode}, ${method}, offset=(-3, 40))`;
        const found = findContours(asView(image), mode, method, { offset: [-3, 40] });
        expect(found).toEqual({ contours, hierarchy });
      }
    }
  },
);

test.for([CHAIN_APPROX_TC89_L1, CHAIN_APPROX_TC89_KCOS])(
  'method %i agrees with OpenCV',
  (method) => {
    const image = blobs([60, 90], 2);
    const [expected] = opencv`cv2.findContours(${image}, cv2.RETR_LIST, ${method})`;
    // OpenCV's L1 variant may keep an extra point where a contour starts, or repeat its first one.
    const starts = findContours(image, RETR_LIST, CHAIN_APPROX_NONE).contours.map(
      ({ data }) => data,
    );
    const reach = method === CHAIN_APPROX_TC89_L1 ? 1.5 : -1;
    const awayFromStart = (contour, i) =>
      toPoints(contour).filter(
        ({ x, y }) => Math.hypot(x - starts[i][0], y - starts[i][1]) > reach,
      );
    const { contours } = findContours(image, RETR_LIST, method);
    expect(contours.map(awayFromStart)).toEqual(expected.map(awayFromStart));
  },
);

test('traces each component once, through exactly the pixels beside the background', () => {
  forAll([oddShapes, fc.nat()], (shape, seed) => {
    const image = speckle(shape, 0.2 + (seed % 8) / 10, seed);
    const [rows, cols] = shape;
    const isSet = (x, y) => x >= 0 && y >= 0 && x < cols && y < rows && image.at(y, x) > 0;
    const isInner = (x, y) =>
      isSet(x - 1, y) && isSet(x + 1, y) && isSet(x, y - 1) && isSet(x, y + 1);
    const { contours, hierarchy } = findContours(image, RETR_CCOMP, CHAIN_APPROX_NONE);
    const traced = Mat.zeros(shape);
    for (const { x, y } of contours.flatMap(toPoints)) traced.set(y, x, 255);
    expect(traced).toMatchMat(pattern(shape, (x, y) => isSet(x, y) && !isInner(x, y)));
    const outlines = contours.filter((_, i) => hierarchy.at(0, i, 3) < 0);
    expect(outlines.length).toBe(connectedComponents(image).count - 1);
  });
});

test('follows a long spiral and deep nesting', () => {
  const path = spiral(601);
  const { contours } = findContours(path, RETR_TREE, CHAIN_APPROX_NONE);
  expect(contours.length).toBe(1);
  expect(contours[0].rows).toBeGreaterThan(600 ** 2 * 0.99);

  const rings = pattern([600, 600], (x, y) => Math.min(x, y, 599 - x, 599 - y) % 2 === 0);
  const { hierarchy } = findContours(rings, RETR_TREE, CHAIN_APPROX_SIMPLE);
  const parents = hierarchy.toArray()[0].map((links) => links[3]);
  expect(parents).toEqual(Array.from({ length: 300 }, (_, i) => i - 1));
});

test('gives the same on any number of threads', () => {
  const image = blobs([700, 1600]);
  expectThreadsAgree(() => findContours(image, RETR_TREE, CHAIN_APPROX_SIMPLE).hierarchy);
});

test('finds nothing in a blank image', () => {
  const { contours, hierarchy } = findContours(Mat.zeros([4, 4]), RETR_TREE, CHAIN_APPROX_SIMPLE);
  expect([contours, hierarchy.rows]).toEqual([[], 0]);
});

test('names the argument that is wrong', () => {
  const image = blobs([4, 4]);
  expect(() => findContours(Mat.zeros([4, 4], CV_8UC3), 0, 1)).toThrowCvError(
    'BAD_TYPE',
    '1 channel',
  );
  expect(() => findContours(image, 0, 0)).toThrowCvError('BAD_ARGUMENT', 'CHAIN_APPROX_NONE');
  expect(() => findContours(image, 0, 1, { offset: [2 ** 31 - 2, 0] })).toThrowCvError(
    'BAD_ARGUMENT',
    'offset.x',
  );
});
