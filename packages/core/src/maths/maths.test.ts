import {
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
} from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as cv from '../index.js';

const { CV_8U, CV_8S, CV_32S, CV_32F, CV_64F, CV_MAKETYPE, Mat } = cv;

describe.for([
  [CV_32F, 2 ** -23, 87],
  [CV_64F, 2 ** -52, 708],
])('depth %i', ([depth, epsilon, largestExponent]) => {
  const row = (values) => Mat.from([values], depth);
  const uniform = (low, high, seed = 1) => noise([1, 4001], depth, { low, high, seed });
  /** The largest error, in units of epsilon times the exact value (or `floor`, if that is more). */
  const worstError = ({ data }, exact, floor = 0) =>
    data.reduce(
      (worst, x, i) =>
        Math.max(worst, Math.abs(x - exact(i)) / Math.max(Math.abs(exact(i)), floor) / epsilon),
      0,
    );

  test('agrees with OpenCV', () => {
    const [x, y] = [1, 2].map((seed) =>
      noise([2, 9], CV_MAKETYPE(depth, 2), { seed, low: -9, high: 9 }),
    );
    const near = { relative: 1e-5 };
    expect(cv.exp(x)).toMatchMat(opencv`cv2.exp(${x})`, near);
    expect(cv.log(x)).toMatchMat(opencv`cv2.log(${x})`, near);
    expect(cv.sqrt(x)).toMatchMat(opencv`cv2.sqrt(${x})`, near);
    for (const power of [0, 3, -2, 1.7, -0.5]) {
      expect(cv.pow(x, power)).toMatchMat(opencv`cv2.pow(${x}, ${power})`, near);
    }
    const [length, angle] = opencv`cv2.cartToPolar(${x}, ${y}, angleInDegrees=True)`;
    expect(cv.magnitude(x, y)).toMatchMat(length, near);
    expect(cv.phase(x, y, { angleInDegrees: true })).toMatchMat(angle, { tolerance: 0.01 });
    const [across, down] = opencv`cv2.polarToCart(${x}, ${y})`;
    expect(cv.polarToCart(x, y).x).toMatchMat(across, near);
    expect(cv.polarToCart(x, y).y).toMatchMat(down, near);
  });

  test('exp and log are good to the last places', () => {
    const x = uniform(-largestExponent, largestExponent);
    const powers = cv.exp(x);
    expect(worstError(powers, (i) => Math.exp(x.data[i]))).toBeLessThan(2);
    for (const src of [powers, uniform(0.5, 2)]) {
      expect(worstError(cv.log(src), (i) => Math.log(src.data[i]))).toBeLessThan(3);
    }
  });

  test('a value gives the same result whatever lies beside it', () => {
    const x = uniform(0.01, 80);
    const beside = (values) => cv.merge([values, Mat.zeros(x.shape, depth).setTo(NaN)]);
    for (const operation of [cv.exp, cv.log]) {
      expect(operation(beside(x))).toMatchMat(beside(operation(x)));
    }
  });

  test('angles are good to the last places', () => {
    const [x, y] = [uniform(-9, 9, 1), uniform(-9, 9, 2)];
    const exact = (i) => Math.atan2(y.data[i], x.data[i]) + (y.data[i] < 0 ? 2 * Math.PI : 0);
    expect(worstError(cv.phase(x, y), exact)).toBeLessThan(3);
    expect(cv.cartToPolar(x, y)).toEqual({ magnitude: cv.magnitude(x, y), angle: cv.phase(x, y) });
    for (const limit of [7, 8000, 1e6, 1e30]) {
      const angles = uniform(-limit, limit);
      const unit = cv.polarToCart(null, angles);
      expect(worstError(unit.x, (i) => Math.cos(angles.data[i]), 1)).toBeLessThan(3);
      expect(worstError(unit.y, (i) => Math.sin(angles.data[i]), 1)).toBeLessThan(3);
    }
  });

  test('follows IEEE arithmetic at the edges', () => {
    const tiniest = depth === CV_32F ? 2 ** -149 : Number.MIN_VALUE;
    const edges = row([0, Infinity, -Infinity, NaN]);
    expect([...cv.exp(edges).data]).toEqual([1, Infinity, 0, NaN]);
    expect([...cv.exp(row([-800, 800, Math.log(tiniest)])).data]).toEqual([0, Infinity, tiniest]);
    expect([...cv.log(edges).data]).toEqual([-Infinity, Infinity, Infinity, NaN]);
    expect(cv.log(row([tiniest])).at(0, 0)).toBeCloseTo(Math.log(tiniest), 4);
    expect([...cv.pow(edges, -1.5).data]).toEqual([Infinity, 0, NaN, NaN]);
    expect([...cv.patchNaNs(edges, { val: 7 }).data]).toEqual([0, Infinity, -Infinity, 7]);

    const degrees = { angleInDegrees: true };
    const [x, y] = [
      row([0, -1, 0, Infinity, 3e38, NaN, 1]),
      row([0, 0, -2, Infinity, 3e38, 1, NaN]),
    ];
    expect([...cv.phase(x, y, degrees).data]).toEqual([0, 180, 270, 45, 45, NaN, NaN]);
    const turned = cv.polarToCart(null, row([90, -180, 90 * 2 ** 40, Infinity]), degrees);
    expect(turned).toEqual({ x: row([0, -1, 1, NaN]), y: row([1, 0, 0, NaN]) });
  });

  test('takes odd sizes, views, two channels as one vector, and its own inputs as outputs', () => {
    forAll(
      [oddShapes, fc.nat()],
      (shape, seed) => {
        const xy = noise(shape, CV_MAKETYPE(depth, 2), { seed });
        const [x, y] = cv.split(xy);
        expect(cv.magnitude(xy)).toMatchMat(cv.magnitude(x, y));
        expect(cv.magnitudeSqr(xy, {})).toMatchMat(cv.add(cv.sqr(x), cv.sqr(y)), {
          relative: epsilon,
        });
        expectViewsAgree(xy, cv.magnitude);
        expectViewsAgree(x, (src, { dst }) => cv.cartToPolar(src, y, { angle: dst }).angle);
        const expected = cv.polarToCart(x, y);
        expect(cv.polarToCart(x, y, { x: y, y: x })).toEqual(expected);
      },
      15,
    );
  });
});

test('rounds and saturates integers', () => {
  const row = (values, depth) => Mat.from([values], depth);
  expect([...cv.pow(row([-128, 127, -2, 5, 0], CV_8S), 3).data]).toEqual([-128, 127, -8, 125, 0]);
  expect([...cv.pow(row([-1290, 3], CV_32S), 3).data]).toEqual([-2146689000, 27]);
  expect([...cv.sqrt(row([0, 2, 3, 255], CV_8U)).data]).toEqual([0, 1, 2, 16]);
  expect([...cv.exp(row([0, 5, 6], CV_8U)).data]).toEqual([1, 148, 255]);
});

test('cubeRoot and fastAtan2 agree with OpenCV', () => {
  expect(cv.cubeRoot(-27.1)).toBeCloseTo(opencv`cv2.cubeRoot(-27.1)`, 6);
  for (const [y, x] of [
    [1, 2],
    [3, -1],
    [-2, -2],
    [-1, 5],
    [0, 0],
    [0, -1],
  ]) {
    expect(cv.fastAtan2(y, x)).toBeCloseTo(opencv`cv2.fastAtan2(${y}, ${x})`, 4);
  }
});

test('gives the same bytes on any number of threads', () => {
  const [x, y] = [1, 2].map((seed) => noise([301, 403], CV_32F, { seed }));
  expectThreadsAgree(() => cv.cartToPolar(x, y));
});

test('names the argument that is wrong', () => {
  const [a, bytes] = [noise([2, 3], CV_32F), noise([2, 3])];
  expect(() => cv.magnitude(bytes, bytes)).toThrowCvError('BAD_TYPE', 'x must be of depth CV_32F');
  expect(() => cv.magnitude(a)).toThrowCvError('BAD_TYPE', 'xy must be of 2 channels');
  expect(() => cv.phase(a, noise([3, 2], CV_32F))).toThrowCvError('BAD_SIZE', 'y must be 2×3');
  expect(() => cv.polarToCart(a, a, { x: a, y: a })).toThrowCvError(
    'BAD_ARGUMENT',
    'another matrix',
  );
  expect(() => cv.pow(a, NaN)).toThrowCvError('BAD_ARGUMENT', 'power');
  expect(() => cv.patchNaNs([NaN])).toThrowCvError('BAD_ARGUMENT', 'a Mat or a typed array');
});
