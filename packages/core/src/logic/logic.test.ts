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

const { CV_8U, CV_8S, CV_8UC3, CV_16U, CV_32S, CV_32F, CV_MAKETYPE, Mat } = cv;
const depths = fc.constantFrom(...DEPTHS);
const channelCounts = fc.constantFrom(1, 2, 3, 4, 5, 9);
const bytesLike = (mat, test) =>
  Mat.wrap(
    Uint8Array.from(mat.data, (x, i) => (test(x, i) ? 255 : 0)),
    mat.shape,
    mat.channels,
  );
const smallIntegers = (shape, type, seed) =>
  noise(shape, type & ~7, { seed, low: 0, high: 4 }).convertTo(type);

test.for(DEPTHS)('agrees with OpenCV for depth %i', (depth) => {
  const [a, b] = [1, 2].map((seed) => noise([2, 9], CV_MAKETYPE(depth, 3), { seed }));
  const mask = noise([2, 9], CV_8U, { low: 0, high: 2 });
  for (const operation of [cv.bitwise_and, cv.bitwise_or, cv.bitwise_xor]) {
    const { name } = operation;
    expect(operation(a, b, { mask })).toMatchMat(
      opencv`getattr(cv2, ${name})(${a}, ${b}, mask=${mask})`,
    );
    expect(operation([300, -2, 5], a)).toMatchMat(
      opencv`getattr(cv2, ${name})(${a}, (300, -2, 5, 0))`,
    );
  }
  expect(cv.bitwise_not(a)).toMatchMat(opencv`cv2.bitwise_not(${a})`);
  for (const relation of [0, 1, 2, 3, 4, 5]) {
    expect(cv.compare(a, b, relation)).toMatchMat(opencv`cv2.compare(${a}, ${b}, ${relation})`);
  }
  expect(cv.inRange(a, [-70000, -50.4, 20], [90.6, 70000, 40000])).toMatchMat(
    opencv`cv2.inRange(${a}, (-70000, -50.4, 20, 0), (90.6, 70000, 40000, 0))`,
  );
  const [src, table] = [noise([2, 9], CV_MAKETYPE(depth % 2, 3)), noise([256, 1], depth)];
  expect(cv.LUT(src, table)).toMatchMat(opencv`cv2.LUT(${src}, ${table})`);
});

const RELATIONS = [
  (x, y) => x === y,
  (x, y) => x > y,
  (x, y) => x >= y,
  (x, y) => x < y,
  (x, y) => x <= y,
  (x, y) => x !== y,
];

test('compares with arrays and with any number', () => {
  const numbers = fc.constantFrom(2, 1.5, -1, 1e10, NaN, 2 + 1e-10);
  const check = (shape, depth, channels, relation, number) => {
    const [a, b] = [1, 2].map((seed) => smallIntegers(shape, CV_MAKETYPE(depth, channels), seed));
    const [holds, other] = [RELATIONS[relation], b.data];
    const level = depth === CV_32F ? Math.fround(number) : number;
    expect(cv.compare(a, b, relation)).toMatchMat(bytesLike(a, (x, i) => holds(x, other[i])));
    expect(cv.compare(a, number, relation)).toMatchMat(bytesLike(a, (x) => holds(x, level)));
    expect(cv.compare(number, a, relation)).toMatchMat(bytesLike(a, (x) => holds(level, x)));
    expectViewsAgree(a, (src, options) => cv.compare(src, b, relation, options));
  };
  forAll([oddShapes, depths, channelCounts, fc.nat(5), numbers], check, 60);
});

test('inRange needs every channel inside', () => {
  forAll([oddShapes, depths, channelCounts], (shape, depth, channels) => {
    const [a, b] = [1, 2].map((seed) => smallIntegers(shape, CV_MAKETYPE(depth, channels), seed));
    const [values, high] = [a.data, cv.add(b, 2)];
    const limits = high.data;
    const expected = new Uint8Array(a.total()).fill(255);
    for (const [i, x] of values.entries()) {
      if (x < 1 || x > limits[i]) expected[Math.floor(i / channels)] = 0;
    }
    expect(cv.inRange(a, 1, high)).toMatchMat(Mat.wrap(expected, shape));
    expectViewsAgree(a, (src, options) => cv.inRange(src, 1, high, options));
  });
  const ends = Uint8Array.of(0, 255);
  expect([...cv.inRange(ends, 300, 400).data, ...cv.inRange(ends, -9, -1).data]).toEqual([
    0, 0, 0, 0,
  ]);
});

test('shifts each channel by its own count', () => {
  forAll(
    [oddShapes, fc.nat(CV_32S), fc.integer({ min: 1, max: 3 }), fc.nat(7)],
    (shape, depth, channels, first) => {
      const src = noise(shape, CV_MAKETYPE(depth, channels));
      const bits = [first, 7, 0];
      const shifted = (shift) =>
        Mat.wrap(
          src.data.map((x, i) => shift(x, bits[i % channels])),
          shape,
          channels,
        );
      expect(cv.lshift(asView(src), bits)).toMatchMat(shifted((x, count) => x << count));
      expect(cv.rshift(src, bits)).toMatchMat(shifted((x, count) => x >> count));
    },
  );
});

test('looks up any size, with one table or one for each channel', () => {
  const check = (shape, from, to, channels, isShared) => {
    const src = noise(shape, CV_MAKETYPE(from, channels));
    const [length, tables] = [256 ** src.elemSize1(), isShared ? 1 : channels];
    const table = noise([1, length], CV_MAKETYPE(to, tables));
    const entries = table.data;
    const expected = entries.constructor.from(
      src.data,
      (x, i) => entries[(x & (length - 1)) * tables + (i % tables)],
    );
    expect(cv.LUT(src, table)).toMatchMat(Mat.wrap(expected, shape, channels));
    expectViewsAgree(src, (mat, options) => cv.LUT(mat, table, options));
  };
  forAll([oddShapes, fc.nat(CV_8S), depths, channelCounts, fc.boolean()], check);
  for (const channels of [1, 2, 3, 4]) check([3, 131], CV_8U, CV_8U, channels, false);
  for (const depth of [CV_16U, CV_32F]) check([3, 131], CV_8U, depth, 3, true);
  check([3, 31], CV_16U, CV_8U, 3, false);
  check([3, 31], cv.CV_16S, CV_32F, 1, true);
});

test('gives the same bytes on any number of threads', () => {
  const [src, table] = [noise([401, 703], CV_8UC3), noise([1, 256])];
  expectThreadsAgree(() => [cv.LUT(src, table), cv.inRange(src, 9, 200)]);
});

test('names the argument that is wrong', () => {
  const [a, floats] = [noise([2, 3]), noise([2, 3], CV_32F)];
  expect(() => cv.bitwise_or(a, floats)).toThrowCvError('BAD_TYPE', 'bitwise_or: src2');
  expect(() => cv.compare(a, a, 6)).toThrowCvError('BAD_ARGUMENT', 'cmpop must be CMP_EQ');
  expect(() => cv.inRange(a, 0, floats)).toThrowCvError('BAD_TYPE', 'upperb');
  expect(() => cv.lshift(a, 8)).toThrowCvError('BAD_ARGUMENT', 'from 0 to 7');
  expect(() => cv.rshift(floats, 1)).toThrowCvError('BAD_TYPE', 'rshift: src');
  expect(() => cv.LUT(a, noise([1, 255]))).toThrowCvError('BAD_SIZE', '256 elements');
  expect(() => cv.LUT(a, noise([1, 256], CV_8UC3))).toThrowCvError('BAD_TYPE', 'of 1 channel');
});
