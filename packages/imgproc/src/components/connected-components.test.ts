import { CV_16U, CV_32S } from '@cv/core';
import {
  blobs,
  checkerboard,
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  oddShapes,
  opencv,
  speckle,
  spiral,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { floodFill } from '../flood-fill/index.js';
import { connectedComponents } from './index.js';

test.for([4, 8])('numbers as OpenCV does with %i neighbours', (connectivity) => {
  for (const image of [blobs([141, 70]), speckle([21, 131], 0.4), speckle([1, 9]), spiral(9)]) {
    for (const ltype of [CV_32S, CV_16U]) {
      const [count, labels] =
        opencv`cv2.connectedComponents(${image}, connectivity=${connectivity}, ltype=${ltype})`;
      expect(connectedComponents(image, { connectivity, ltype })).toEqual({ count, labels });
    }
  }
});

test('each label covers what a flood fill reaches', () => {
  forAll([oddShapes, fc.constantFrom(4, 8), fc.nat()], (shape, connectivity, seed) => {
    const image = speckle(shape, 0.55, seed);
    const { count, labels } = connectedComponents(image, { connectivity });
    const filled = image.convertTo(CV_32S, { alpha: -1 });
    let fills = 0;
    labels.data.forEach((label, i) => {
      if (filled.data[i] >= 0) return;
      floodFill(filled, null, [i % shape[1], Math.floor(i / shape[1])], label, {
        flags: connectivity,
      });
      fills++;
    });
    expect(filled).toMatchMat(labels);
    expect(fills).toBe(count - 1);
    expectViewsAgree(image, (src, { dst }) => connectedComponents(src, { labels: dst }).labels);
  });
});

test('counts a spiral and a checkerboard', () => {
  expect(connectedComponents(spiral(501), { connectivity: 4 }).count).toBe(2);
  const board = checkerboard([400, 400]);
  expect(connectedComponents(board).count).toBe(2);
  expect(connectedComponents(board, { connectivity: 4 }).count).toBe(80001);
  expect(() => connectedComponents(board, { connectivity: 4, ltype: CV_16U })).toThrowCvError(
    'LIMIT_EXCEEDED',
    '80001 labels do not fit CV_16U',
  );
});

test('gives the same labels on any number of threads', () => {
  const image = speckle([701, 503], 0.41);
  expectThreadsAgree(() => connectedComponents(image).labels);
});

test('names the argument that is wrong', () => {
  expect(() => connectedComponents(spiral(3), { connectivity: 6 })).toThrowCvError(
    'BAD_ARGUMENT',
    'connectivity must be 4 or 8, got 6',
  );
});
