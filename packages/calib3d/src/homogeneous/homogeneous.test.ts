import { CV_32F, CV_32S, CV_64F, Mat, Stream } from '@cv/core';
import { makeType } from '@cv/core/internal';
import { expectThreadsAgree, expectViewsAgree, forAll, noise, opencv } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  computeCorrespondEpilines,
  convertPointsFromHomogeneous,
  convertPointsToHomogeneous,
} from '../index.js';

const F = noise([3, 3], CV_64F, { seed: 5 });
const points = (count, depth, dimensions, seed = 1) =>
  noise([count, 1], makeType(depth, dimensions), { seed, low: 1, high: 100 });

test.for([CV_32S, CV_32F, CV_64F])("gives OpenCV's results in depth %i", (depth) => {
  const close = { tolerance: depth === CV_64F ? 1e-12 : 2e-5 };
  const expectSame = (actual, expected) => expect(actual).toMatchMat(expected, close);
  for (const dimensions of [2, 3]) {
    const [plain, longer] = [points(19, depth, dimensions), points(19, depth, dimensions + 1)];
    longer.data[dimensions] = 0;
    expectSame(convertPointsToHomogeneous(plain), opencv`cv2.convertPointsToHomogeneous(${plain})`);
    expectSame(
      convertPointsFromHomogeneous(longer),
      opencv`cv2.convertPointsFromHomogeneous(${longer})`,
    );
    for (const image of [1, 2])
      expectSame(
        computeCorrespondEpilines(plain, image, F),
        opencv`cv2.computeCorrespondEpilines(${plain}, ${image}, ${F})`,
      );
  }
});

test('a round trip changes nothing, at any length, in views and on any number of threads', () => {
  forAll(
    [
      fc.integer({ min: 1, max: 70 }),
      fc.constantFrom(CV_32F, CV_64F),
      fc.constantFrom(2, 3),
      fc.nat(),
    ],
    (count, depth, dimensions, seed) => {
      const src = points(count, depth, dimensions, seed);
      expect(convertPointsFromHomogeneous(convertPointsToHomogeneous(src))).toMatchMat(src);
      expectViewsAgree(src, convertPointsToHomogeneous);
      expectViewsAgree(points(count, depth, dimensions + 1), convertPointsFromHomogeneous);
      expectViewsAgree(src, (view, { dst }) =>
        computeCorrespondEpilines(view, 1, F, { lines: dst }),
      );
    },
    20,
  );
  const many = points(50_000, CV_32F, 3);
  expectThreadsAgree(() => computeCorrespondEpilines(many, 2, F));
});

test('takes lists, no points, the epipole and a stream', async () => {
  expect(
    convertPointsToHomogeneous([{ x: 1, y: 2 }])
      .toArray()
      .flat(2),
  ).toEqual([1, 2, 1]);
  expect(
    convertPointsFromHomogeneous([[2, 4, 6, 2]])
      .toArray()
      .flat(2),
  ).toEqual([1, 2, 3]);
  for (const empty of [
    convertPointsToHomogeneous([]),
    convertPointsFromHomogeneous([]),
    computeCorrespondEpilines([], 1, F),
  ])
    expect(empty.rows).toBe(0);
  expect([
    ...computeCorrespondEpilines([[0, 0]], 1, [
      [0, 1, 0],
      [1, 0, 0],
      [0, 0, 0],
    ]).data,
  ]).toEqual([0, 0, 0]);

  const [stream, src] = [new Stream(), points(9, CV_32S, 2)];
  const lines = computeCorrespondEpilines(convertPointsToHomogeneous(src, { stream }), 1, F, {
    stream,
  });
  await stream.waitForCompletion();
  expect(lines).toMatchMat(computeCorrespondEpilines(src, 1, F));
});

test('says what is wrong with its input', () => {
  expect(() => convertPointsToHomogeneous([[1, 2, 3, 4]])).toThrowCvError(
    'BAD_SIZE',
    '2 or 3 coordinates',
  );
  expect(() => convertPointsToHomogeneous(Mat.zeros([4, 2]))).toThrowCvError('BAD_TYPE', 'CV_32S');
  expect(() =>
    convertPointsFromHomogeneous([
      [1, 2, 3],
      [1, 2, Number.NaN],
    ]),
  ).toThrowCvError('BAD_ARGUMENT', 'src[1] must be finite');
  expect(() => computeCorrespondEpilines([[1, 2]], 0, F)).toThrowCvError(
    'BAD_ARGUMENT',
    'whichImage',
  );
  expect(() => computeCorrespondEpilines([[1, 2]], 1, null)).toThrowCvError(
    'BAD_ARGUMENT',
    'F must be',
  );
});
