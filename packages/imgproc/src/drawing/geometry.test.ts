import { Mat } from '@cv/core';
import { forAll, opencv, random } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clipLine, ellipse2Poly, LineIterator, line } from './index.js';

test('clipLine agrees with OpenCV', () => {
  const next = random(3);
  const point = () => [0, 0].map(() => Math.floor(next() * 80) - 25);
  const segments = Array.from({ length: 200 }, () => [point(), point()]);
  const answers = opencv`[cv2.clipLine((2, 3, 30, 20), *ends) for ends in ${segments}]`;
  segments.forEach((ends, i) => {
    const [inside, ...clipped] = answers[i];
    const [pt1, pt2] = (inside ? clipped : ends).map(([x, y]) => ({ x, y }));
    expect(clipLine([2, 3, 30, 20], ...ends)).toEqual({ inside, pt1, pt2 });
  });
});

test.for([
  [[10, 10], [8, 4], 30, 0, 100, 25],
  [[10, 10], [8, 4], 30, 350, -20, 90],
  [[10, 10], [0, 0], 0, 0, 360, 30],
  [[-7, 90], [50, 31], -400, 400, 500, 7],
  [[0, 0], [5, 3], 0, -30, 300, 1],
])('ellipse2Poly agrees with OpenCV: %j', (args) => {
  expect(ellipse2Poly(...args)).toMatchMat(opencv`cv2.ellipse2Poly(*${args})`);
});

const coordinate = fc.integer({ min: -10, max: 40 });
const point = fc.record({ x: coordinate, y: coordinate }, { noNullPrototype: true });

test('LineIterator visits the pixels that line draws, once each', () => {
  forAll([point, point, fc.constantFrom(4, 8)], (a, b, connectivity) => {
    const [image, visited] = [Mat.zeros([25, 30]), Mat.zeros([25, 30])];
    for (const { x, y } of new LineIterator(image, a, b, { connectivity, leftToRight: true })) {
      visited.set(y, x, visited.at(y, x) + 1);
    }
    expect(visited).toMatchMat(line(image, a, b, 1, { lineType: connectivity }));
  });
});

test('LineIterator goes from the first point to the second', () => {
  const iterator = new LineIterator(Mat.zeros([9, 9]), [5, 1], [2, 2]);
  expect(iterator.count).toBe(4);
  expect([...iterator].map(({ x, y }) => `${x},${y}`)).toEqual(['5,1', '4,1', '3,2', '2,2']);
  expect(
    () => new LineIterator(Mat.zeros([9, 9]), [0, 0], [1, 1], { connectivity: 16 }),
  ).toThrowCvError('BAD_ARGUMENT', 'connectivity must be 4 or 8');
});
