import { CV_8UC1, CV_8UC3, CV_32FC1, CV_32FC2, Mat, Stream, toPoints } from '@cv/core';
import { asView, expectThreadsAgree, forAll, noise, oddShapes, opencv, photo } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  calcOpticalFlowPyrLK,
  OPTFLOW_LK_GET_MIN_EIGENVALS,
  OPTFLOW_USE_INITIAL_FLOW,
} from '../index.js';

/** Two crops of a photograph, between which everything moves by (dx, dy). */
function frames([dx, dy], type = CV_8UC1) {
  const whole = photo([170, 190], type);
  return [whole.roi([20, 20, 150, 130]).clone(), whole.roi([20 - dx, 20 - dy, 150, 130]).clone()];
}

const scattered = (count, low, high) => noise([count, 1], CV_32FC2, { low, high });

/** Only the rows of points that were followed. */
const followed = (mat, status) => Mat.from(mat.toArray().filter((_, i) => status.data[i]));

test.each([
  ['the defaults', CV_8UC1, {}],
  ['colour', CV_8UC3, { winSize: [15, 9] }],
  ['an even window and one level', CV_8UC1, { winSize: [32, 16], maxLevel: 0 }],
  ['a window of many products', CV_8UC3, { winSize: [61, 55] }],
  ['two steps', CV_8UC1, { criteria: [1, 2, 0] }],
  ['eigenvalues', CV_8UC1, { flags: OPTFLOW_LK_GET_MIN_EIGENVALS, minEigThreshold: 0.02 }],
])('matches OpenCV with %s', (_, type, options) => {
  const [previous, next] = frames([3, -2], type);
  const points = scattered(150, -15, 150);
  const settings = { winSize: [21, 21], ...options };
  const [nextPts, status, err] =
    opencv`cv2.calcOpticalFlowPyrLK(${previous}, ${next}, ${points}, None, **${settings})`;
  const found = calcOpticalFlowPyrLK(asView(previous), asView(next), asView(points), options);
  expect(found.status).toMatchMat(status, { outliers: 0.01 });
  // A window that finds no match wanders, and where to depends on the last bit.
  const close = { tolerance: 0.02, outliers: 0.03 };
  expect(followed(found.nextPts, status)).toMatchMat(followed(nextPts, status), close);
  expect(followed(found.err, status)).toMatchMat(followed(err, status), close);
});

test('finds a known motion, from a guess if it is too large', () => {
  const [previous, next] = frames([-17, 14]);
  const points = toPoints(scattered(30, 40, 90));
  const truth = Mat.from(
    points.map(({ x, y }) => ({ x: x - 17, y: y + 14 })),
    CV_32FC2,
  );
  expect(calcOpticalFlowPyrLK(previous, next, points).nextPts).toMatchMat(truth, {
    tolerance: 0.02,
  });
  expect(calcOpticalFlowPyrLK(previous, next, points, { maxLevel: 0 }).nextPts).not.toMatchMat(
    truth,
    { tolerance: 1 },
  );

  const guesses = points.map(({ x, y }) => ({ x: x - 16, y: y + 15 }));
  for (const nextPts of [guesses, Mat.from(guesses, CV_32FC2)]) {
    const options = { nextPts, maxLevel: 0, flags: OPTFLOW_USE_INITIAL_FLOW };
    const found = calcOpticalFlowPyrLK(previous, next, points, options).nextPts;
    expect(found).toMatchMat(truth, { tolerance: 0.02 });
    expect(found === nextPts).toBe(nextPts instanceof Mat);
  }
});

test('sees no motion between equal frames of any size', () => {
  const sides = fc.integer({ min: 3, max: 40 });
  forAll(
    [oddShapes, sides, sides, fc.integer({ min: 0, max: 3 })],
    (shape, width, height, extra) => {
      const image = noise(shape, extra << 3);
      const points = scattered(40, -30, 50);
      const { nextPts, err } = calcOpticalFlowPyrLK(image, image, points, {
        winSize: [width, height],
      });
      expect(nextPts).toMatchMat(points, { tolerance: 1e-4 });
      expect(err).toMatchMat(Mat.zeros([40, 1], CV_32FC1), { tolerance: 0.01 });
    },
  );
});

test('loses points that are outside, not numbers, or on a blank', () => {
  const [previous, next] = frames([1, 1]);
  const points = [
    [70, 60],
    [-100, 60],
    [70, 1e30],
    [NaN, 5],
    [Infinity, 5],
  ];
  expect([...calcOpticalFlowPyrLK(previous, next, points).status.data]).toEqual([1, 0, 0, 0, 0]);
  const blank = Mat.zeros([50, 50]);
  expect(calcOpticalFlowPyrLK(blank, blank, [[25, 25]]).status.at(0, 0)).toBe(0);
  expect(calcOpticalFlowPyrLK(blank, blank, []).nextPts.shape).toEqual([0, 1]);
});

test('gives the same on threads, on a stream and in place', async () => {
  const [previous, next] = frames([4, 3]);
  const points = scattered(300, 0, 130);
  expectThreadsAgree(() => calcOpticalFlowPyrLK(previous, next, points));
  const [stream, moving] = [new Stream(), points.clone()];
  const queued = calcOpticalFlowPyrLK(previous, next, moving, { stream, nextPts: moving });
  await stream.waitForCompletion();
  expect(queued).toEqual(calcOpticalFlowPyrLK(previous, next, points));
});

test('refuses bad arguments', () => {
  const image = photo();
  const track = (next, options) => () => calcOpticalFlowPyrLK(image, next, [[5, 5]], options);
  expect(track(photo([9, 9]))).toThrowCvError('BAD_SIZE', 'nextImg');
  expect(track(photo(undefined, CV_8UC3))).toThrowCvError('BAD_TYPE', 'nextImg');
  expect(track(image, { winSize: [2, 9] })).toThrowCvError('BAD_ARGUMENT', 'winSize.width');
  expect(track(image, { flags: 256 })).toThrowCvError('BAD_ARGUMENT', 'flags');
  expect(track(image, { flags: OPTFLOW_USE_INITIAL_FLOW })).toThrowCvError('BAD_SIZE', 'nextPts');
});
