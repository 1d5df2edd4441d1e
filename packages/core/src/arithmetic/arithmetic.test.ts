import {
  asView,
  DEPTHS,
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as cv from '../index.js';

const { CV_8U, CV_8S, CV_8UC3, CV_16S, CV_32S, CV_32F, CV_64F, CV_MAKETYPE, Mat } = cv;
const depths = fc.constantFrom(...DEPTHS);
const row = (values, depth) => Mat.from([values], depth);
const rounding = (depth) => (depth < CV_32F ? { tolerance: 1 } : { relative: 1e-6 });

test.for(DEPTHS)('agrees with OpenCV for depth %i', (depth) => {
  const range = depth === CV_32S ? { low: -40000, high: 40000 } : {};
  const [a, b] = [1, 2].map((seed) => noise([2, 7], CV_MAKETYPE(depth, 3), { seed, ...range }));
  const scalar = [3.5, 200, -7, 0];
  for (const operation of [cv.add, cv.subtract, cv.absdiff, cv.min, cv.max]) {
    const { name } = operation;
    expect(operation(a, b)).toMatchMat(opencv`getattr(cv2, ${name})(${a}, ${b})`);
    expect(operation(a, scalar)).toMatchMat(opencv`getattr(cv2, ${name})(${a}, ${scalar})`);
    expect(operation(scalar, a)).toMatchMat(opencv`getattr(cv2, ${name})(${scalar}, ${a})`);
  }
  expect(cv.subtract(a, b, { dtype: CV_32F })).toMatchMat(
    opencv`cv2.subtract(${a}, ${b}, dtype=5)`,
  );
  const near = rounding(depth);
  expect(cv.multiply(a, b, { scale: 0.01 })).toMatchMat(
    opencv`cv2.multiply(${a}, ${b}, scale=0.01)`,
    near,
  );
  expect(cv.divide(a, b, { scale: 3 })).toMatchMat(opencv`cv2.divide(${a}, ${b}, scale=3)`, near);
  expect(cv.addWeighted(a, 0.3, b, -0.6, 4.2)).toMatchMat(
    opencv`cv2.addWeighted(${a}, 0.3, ${b}, -0.6, 4.2)`,
    near,
  );
  expect(cv.convertScaleAbs(a, { alpha: 0.25, beta: -2 })).toMatchMat(
    opencv`cv2.convertScaleAbs(${a}, alpha=0.25, beta=-2)`,
  );
});

// On small integers with these weights floats are exact, so ties test the rounding.
const FORMULAS = [
  [cv.add, (x, y) => x + y],
  [cv.subtract, (x, y) => x - y],
  [cv.absdiff, (x, y) => Math.abs(x - y)],
  [cv.min, (x, y) => Math.min(x, y)],
  [cv.max, (x, y) => Math.max(x, y)],
  [cv.multiply, (x, y) => x * y],
  [(a, b, options) => cv.multiply(a, b, { ...options, scale: 0.25 }), (x, y) => (x * y) / 4],
  [cv.divide, (x, y, depth) => (y === 0 && depth < CV_32F ? 0 : x / y)],
  [(a, b, options) => cv.scaleAdd(a, 1.5, b, options), (x, y) => 1.5 * x + y],
  [(a, b, options) => cv.addWeighted(a, 0.5, b, -2, 7, options), (x, y) => x / 2 - 2 * y + 7],
];

test('follows its formula for any size, channel count and mix of depths', () => {
  const mixes = fc.oneof(
    depths.map((depth) => [depth, depth, depth]),
    fc.tuple(depths, depths, depths),
    fc.constant([CV_8U, CV_8U, CV_16S]),
  );
  const cases = [oddShapes, mixes, fc.integer({ min: 1, max: 5 }), fc.constantFrom(...FORMULAS)];
  forAll(
    cases,
    (shape, [first, second, dtype], channels, [operation, formula]) => {
      const [a, b] = [first, second].map((depth, seed) =>
        noise(shape, CV_MAKETYPE(CV_16S, channels), { seed, low: -150, high: 300 }).convertTo(
          depth,
        ),
      );
      const [x, y] = [a.data, b.data];
      const exact = Float64Array.from(x, (value, i) => formula(value, y[i], dtype));
      const expected = Mat.wrap(exact, shape, channels).convertTo(dtype);
      expect(operation(a, b, { dtype })).toMatchMat(expected);
      expectViewsAgree(a, (src, options) => operation(src, b, { ...options, dtype }));
    },
    120,
  );
});

test('a mask leaves the other elements alone, or zero in a new matrix', () => {
  const cases = [oddShapes, depths, fc.integer({ min: 1, max: 6 })];
  forAll(cases, (shape, depth, channels) => {
    const [a, b] = [1, 2].map((seed) => noise(shape, CV_MAKETYPE(depth, channels), { seed }));
    const mask = asView(noise(shape, CV_8U, { low: 0, high: 3 }));
    const sum = cv.add(a, b);
    expect(cv.add(a, b, { mask })).toMatchMat(sum.copyTo(new Mat(), { mask }));
    const dst = asView(b);
    expect(cv.add(a, dst, { mask, dst })).toMatchMat(sum.copyTo(b, { mask }));
  });
});

test.for([CV_8U, CV_8S, CV_16S])('convertScaleAbs follows its formula for depth %i', (depth) => {
  const src = noise([9, 71], depth, { low: -128, high: 128 });
  const exact = Float64Array.from(src.data, (value) => Math.abs(2.5 * value - 70));
  expect(cv.convertScaleAbs(src, { alpha: 2.5, beta: -70 })).toMatchMat(
    Mat.wrap(exact, src.shape).convertTo(CV_8U),
  );
});

test('reads every form of scalar', () => {
  const pixels = Mat.from([[[1, 2, 3]], [[4, 5, 6]]], CV_8UC3);
  expect([...cv.add(pixels, 5).data]).toEqual([6, 7, 8, 9, 10, 11]);
  expect([...cv.subtract(pixels, [10, 1]).data]).toEqual([0, 1, 3, 0, 4, 6]);
  expect([...cv.subtract(Float32Array.of(9, 9, 1), pixels).data]).toEqual([8, 7, 0, 5, 4, 0]);
  expect([...cv.multiply(pixels, Mat.from([0.5, 1, 2])).data]).toEqual([0, 2, 6, 2, 5, 12]);
  expect([...cv.multiply(0.25, pixels, { scale: 2 }).data]).toEqual([0, 1, 2, 2, 2, 3]);
  expect([...cv.divide(12, pixels).data]).toEqual([12, 6, 4, 3, 2, 2]);
  expect([...cv.add([1, 2, 3], [10, 20, 30]).data]).toEqual([11, 22, 33]);
  expect([...cv.add([1, 2, 3], 1).data]).toEqual([2, 3, 4]);
});

test('handles the ends of each range', () => {
  const [most, least] = [2 ** 31 - 1, -(2 ** 31)];
  expect([...cv.abs(row([-128, -3, 127], CV_8S)).data]).toEqual([127, 3, 127]);
  expect([...cv.abs(row([least, -3], CV_32S)).data]).toEqual([most, 3]);
  expect([...cv.add(row([most], CV_32S), 1).data]).toEqual([least]);
  expect([...cv.sqr(row([most, -46340], CV_32S)).data]).toEqual([most, 2147395600]);
  expect([...cv.sqr(row([65535, 255], cv.CV_16U)).data]).toEqual([65535, 65025]);
  expect([...cv.divide(row([1, -1, 0], CV_32F), 0).data]).toEqual([Infinity, -Infinity, NaN]);
  expect([...cv.min(row([NaN, 1], CV_64F), row([1, NaN], CV_64F)).data]).toEqual([NaN, NaN]);
  expect([...cv.max(row([NaN, 1], CV_32F), row([1, NaN], CV_32F)).data]).toEqual([NaN, NaN]);
  expect([...cv.convertScaleAbs(row([NaN, -Infinity], CV_32F)).data]).toEqual([0, 255]);
});

test('takes empty matrices, more dimensions, many channels and an overlapping dst', () => {
  expect(cv.add(Mat.zeros([0, 3]), 1).shape).toEqual([0, 3]);
  const cube = noise([3, 4, 5], CV_MAKETYPE(CV_64F, 512)).roi([null, [1, 3], [1, 4]]);
  expect(cv.add(cube, cube)).toMatchMat(cube.convertTo(-1, { alpha: 2 }));
  const line = noise([1, 300]);
  const expected = cv.add(line.colRange(0, 299), 1);
  expect(cv.add(line.colRange(0, 299), 1, { dst: line.colRange(1, 300) })).toMatchMat(expected);
});

test('writes a result that is too large for the caches, wherever it starts', () => {
  const band = noise([1, 1501], CV_8UC3);
  const src = cv.repeat(band, 1000, 1);
  for (const dtype of [CV_8U, CV_16S]) {
    const expected = cv.repeat(cv.add(band, [1, -2, 3], { dtype }), 1000, 1);
    const dst = Mat.zeros([1001, 1501], expected.type).rowRange(1, 1001);
    expect(cv.norm(cv.add(src, [1, -2, 3], { dtype, dst }), expected)).toBe(0);
  }
});

test('runs in a stream', async () => {
  const [a, stream] = [noise([40, 50]), new cv.Stream()];
  const result = cv.subtract(cv.add(a, 9, { stream, dtype: CV_16S }), 9, { stream, dtype: CV_8U });
  await stream.waitForCompletion();
  expect(result).toMatchMat(a);
});

test('gives the same bytes on any number of threads', () => {
  const [a, b] = [asView(noise([401, 703], CV_8UC3)), noise([401, 703], CV_8UC3, { seed: 2 })];
  expectThreadsAgree(() => cv.addWeighted(a, 0.3, b, 0.7, 1));
});

test('names the argument that is wrong', () => {
  const a = noise([8, 9]);
  expect(() => cv.add(a, noise([9, 8]))).toThrowCvError('BAD_SIZE', 'add: src2 must be 8×9');
  expect(() => cv.add(a, noise([8, 9], CV_32F))).toThrowCvError(
    'BAD_TYPE',
    'unless dtype is given',
  );
  expect(() => cv.add(a, noise([8, 9], CV_8UC3))).toThrowCvError('BAD_TYPE', 'as many channels');
  expect(() => cv.add(a, [1, 2, 3, 4, 5])).toThrowCvError('BAD_ARGUMENT', 'src2 must be a number');
  expect(() => cv.add(1, 2)).toThrowCvError('BAD_ARGUMENT', 'src1');
  expect(() => cv.add(a, a, a)).toThrowCvError('BAD_ARGUMENT', 'options must be an object');
  expect(() => cv.divide(a, a, { scale: NaN })).toThrowCvError('BAD_ARGUMENT', 'scale');
});
