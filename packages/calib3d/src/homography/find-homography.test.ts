import { CV_32F, Mat } from '@cv/core';
import { expectThreadsAgree, forAll, opencv, random } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findHomography, LMEDS, RANSAC } from '../index.js';
import { HomographyEstimator } from './estimator.js';

const TRUTH = [0.9, 0.2, 30, -0.15, 1.1, -12, 2e-4, -1e-4, 1];
const apply = (h, [x, y]) =>
  [0, 3].map((i) => (h[i] * x + h[i + 1] * y + h[i + 2]) / (h[6] * x + h[7] * y + h[8]));
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const meanError = (H, source, truth = TRUTH) =>
  source.reduce((sum, point) => sum + distance(apply(H.data, point), apply(truth, point)), 0) /
  source.length;

/** The first `outliers` targets are anywhere; the rest are off by up to `noise` pixels. */
function scene(count, { outliers = 0, noise = 0, seed = 1, truth = TRUTH } = {}) {
  const next = random(seed);
  const anywhere = () => [600 * next(), 600 * next()];
  const source = Array.from({ length: count }, anywhere);
  const target = source.map((point, i) =>
    i < outliers ? anywhere() : apply(truth, point).map((x) => x + noise * (2 * next() - 1)),
  );
  return { source, target };
}

test("least squares reaches OpenCV's optimum", () => {
  const [source, target] = Object.values(scene(60, { noise: 2 })).map((points) =>
    Mat.from(points, CV_32F),
  );
  const [expected, mask] = opencv`cv2.findHomography(${source}, ${target})`;
  const found = findHomography(source, target);
  expect(meanError(found.H, source.toArray(), expected.data)).toBeLessThan(1e-4);
  expect([found.H.at(2, 2), found.mask]).toEqual([1, mask]);
});

test('exact pairs give the exact homography, by every method', () => {
  forAll(
    [fc.integer({ min: 4, max: 40 }), fc.constantFrom(0, LMEDS, RANSAC), fc.nat()],
    (count, method, seed) => {
      const { source, target } = scene(count, { seed });
      const { H, mask } = findHomography(source, target, { method });
      expect(meanError(H, source)).toBeLessThan(1e-6);
      expect(mask).toMatchMat(Mat.ones([count, 1]));
    },
  );
});

test.for([
  [LMEDS, 0.4],
  [RANSAC, 0.4],
  [RANSAC, 0.75],
])('method %i sees through a share of %f of outliers', ([method, share]) => {
  for (let seed = 1; seed <= 5; seed++) {
    const outliers = 400 * share;
    const { source, target } = scene(400, { outliers, noise: 0.8, seed });
    const { H, mask } = findHomography(source, target, { method });
    expect(meanError(H, source)).toBeLessThan(0.25);
    expect(mask.data.subarray(outliers).every(Boolean)).toBe(true);
    expect(mask.data.subarray(0, outliers).filter(Boolean).length).toBeLessThan(3);
  }
});

test('a threshold of 0 is the default of 3 pixels', () => {
  const { source, target } = scene(60, { noise: 4 });
  const within = (ransacReprojThreshold) =>
    findHomography(source, target, { method: RANSAC, ransacReprojThreshold });
  expect(within(0)).toEqual(within(3));
  expect(within(0).mask).not.toEqual(within(4).mask);
  expect(() => within(-1)).toThrowCvError('BAD_ARGUMENT', 'ransacReprojThreshold');
});

test('a weight counts as that many copies of a pair', () => {
  const { source, target } = scene(12, { noise: 1 });
  const weights = source.map((_, i) => 1 + (i % 3));
  const repeated = (points) => points.flatMap((point, i) => Array(weights[i]).fill(point));
  const expected = findHomography(repeated(source), repeated(target)).H.data;
  for (const method of [0, RANSAC]) {
    expect(
      meanError(findHomography(source, target, { method, weights }).H, source, expected),
    ).toBeLessThan(1e-5);
  }
  expect(() => findHomography(source, target, { weights: [1] })).toThrowCvError(
    'BAD_SIZE',
    '12 values',
  );
});

test('finds a mirror image, and works far from the origin', () => {
  const mirror = [-1, 0, 1e7, 0, 1, -1e7, 0, 0, 1];
  const { source, target } = scene(50, { truth: mirror });
  target[0] = target[1];
  expect(
    meanError(findHomography(source, target, { method: RANSAC }).H, source, mirror),
  ).toBeLessThan(1e-5);
});

test('finds a homography whose last entry is 0', () => {
  const source = [
    [160, 256],
    [480, 256],
    [0, 512],
    [640, 512],
  ];
  const target = [
    [0, 0],
    [640, 0],
    [0, 512],
    [640, 512],
  ];
  const { H } = findHomography(source, target);
  expect(Math.abs(H.at(2, 2))).toBeLessThan(1e-9);
  expect(Math.hypot(...H.data)).toBeCloseTo(1, 12);
  expect(
    Math.max(...source.map((point, i) => distance(apply(H.data, point), target[i]))),
  ).toBeLessThan(1e-6);
});

test.for([0, LMEDS, RANSAC])('degenerate pairs give no homography by method %i', (method) => {
  const line = Array.from({ length: 10 }, (_, i) => [i, 2 * i]);
  const { source } = scene(10);
  const cases = [
    [line, line],
    [source, line],
    [line, source],
    [source, source.map(() => [5, 5])],
    [
      [...line.slice(1), [3, 50]],
      [...line.slice(1), [3, 50]],
    ],
    [
      [
        [0, 0],
        [1, 1],
        [2, 2],
        [0, 5],
      ],
      source.slice(0, 4),
    ],
  ];
  for (const [from, to] of cases) {
    expect(findHomography(from, to, { method })).toEqual({
      H: null,
      mask: Mat.zeros([from.length, 1]),
    });
  }
});

test('is the same for a seed, on any number of threads', () => {
  const { source, target } = scene(20_000, { outliers: 10_000, noise: 1 });
  expectThreadsAgree(() => findHomography(source, target, { method: RANSAC }));
  const few = (seed) =>
    findHomography(source.slice(0, 50), target.slice(0, 50), { method: RANSAC, seed, maxIters: 5 })
      .H;
  expect(few(1)).not.toEqual(few(2));
});

test('the gradient and normal matrix agree with finite differences', () => {
  const next = random();
  const h = [0.5, 0.1, 0.05, -0.1, 0.6, 0.02, 0.03, -0.04, 0.6];
  const source = Array.from({ length: 21 }, () => [next() - 0.5, next() - 0.5]);
  const estimatorFor = (noise) => {
    const target = source.map((point) => apply(h, point).map((x) => x + noise * (next() - 0.5)));
    const rows = [source, target].flatMap((points) =>
      [0, 1].map((axis) => points.map((point) => point[axis])),
    );
    return new HomographyEstimator(Mat.from(rows), Mat.from([source.map((_, i) => 1 + (i % 3))]));
  };
  const nudged = (i, by) => h.map((value, j) => value + (i === j ? by : 0));
  const [noisy, exact, loss, step] = [
    estimatorFor(0.2),
    estimatorFor(0),
    { limit: 0.01, scale: 0.02 },
    1e-6,
  ];
  const { gradient } = noisy.normalEquations(h, loss);
  const { hessian } = exact.normalEquations(h, loss);
  // The multiple of h hᵀ that fixes the scale is the only entry where the first two rows meet.
  const stiffness = hessian[3] / (h[0] * h[3]);
  for (let i = 0; i < 9; i++) {
    const slope = (estimator, pick) =>
      (pick(estimator.normalEquations(nudged(i, step), loss)) -
        pick(estimator.normalEquations(nudged(i, -step), loss))) /
      (2 * step);
    expect(2 * gradient[i]).toBeCloseTo(
      slope(noisy, ({ cost }) => cost),
      6,
    );
    for (let j = 0; j < 9; j++) {
      expect(hessian[9 * i + j] - stiffness * h[i] * h[j]).toBeCloseTo(
        slope(exact, (at) => at.gradient[j]),
        4,
      );
    }
  }
});

test('says what is wrong with its input', () => {
  const { source, target } = scene(6);
  expect(() => findHomography(source.slice(0, 3), target.slice(0, 3))).toThrowCvError(
    'BAD_SIZE',
    'at least 4 points, got 3',
  );
  expect(() => findHomography(source, target.slice(1))).toThrowCvError(
    'BAD_SIZE',
    '6 points, like srcPoints, got 5',
  );
  expect(() => findHomography(source, target.with(2, [0, Number.NaN]))).toThrowCvError(
    'BAD_ARGUMENT',
    'dstPoints[2] must be finite',
  );
  expect(() => findHomography(source, target, RANSAC)).toThrowCvError(
    'BAD_ARGUMENT',
    'options must be an object',
  );
  expect(() => findHomography(source, target, { method: 16 })).toThrowCvError(
    'BAD_ARGUMENT',
    '0, LMEDS or RANSAC',
  );
});
