import { asView, expectThreadsAgree, expectViewsAgree, forAll, noise, opencv } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as cv from '../index.js';

const { CV_8U, CV_8UC3, CV_16U, CV_32F, CV_64F, CV_MAKETYPE, Mat } = cv;

/** A type for each size of pixel that has a path of its own, and some that do not. */
const TYPES = [
  ...[1, 2, 3, 4, 5, 9, 17].map((channels) => CV_MAKETYPE(CV_8U, channels)),
  CV_MAKETYPE(CV_16U, 3),
  ...[2, 3, 4].map((channels) => CV_MAKETYPE(CV_32F, channels)),
  CV_MAKETYPE(CV_64F, 3),
];
const sides = fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 90 }));

/** The matrix whose pixel (y, x) is the one of `src` that `origin` names; 7s for an index of -1. */
function gathered(src, shape, origin) {
  const result = Mat.zeros(shape, src.type);
  const [from, to, { channels }] = [src.data, result.data, src];
  for (let i = 0; i < result.total(); i++) {
    const [y, x] = origin(Math.floor(i / shape[1]), i % shape[1]);
    for (let c = 0; c < channels; c++) {
      to[i * channels + c] = y < 0 || x < 0 ? 7 : from[(y * src.cols + x) * channels + c];
    }
  }
  return result;
}

test('agrees with OpenCV', () => {
  const a = noise([3, 5], CV_8UC3);
  expect(cv.transpose(a)).toMatchMat(opencv`cv2.transpose(${a})`);
  expect(cv.repeat(a, 2, 3)).toMatchMat(opencv`cv2.repeat(${a}, 2, 3)`);
  expect(cv.hconcat([a, a.col(1)])).toMatchMat(opencv`cv2.hconcat([${a}, ${a.col(1)}])`);
  expect(cv.vconcat([a.row(1), a])).toMatchMat(opencv`cv2.vconcat([${a.row(1)}, ${a}])`);
  for (const code of [-1, 0, 1]) {
    expect(cv.flip(a, code)).toMatchMat(opencv`cv2.flip(${a}, ${code})`);
    expect(cv.rotate(a, code + 1)).toMatchMat(opencv`cv2.rotate(${a}, ${code + 1})`);
  }
  for (const border of [0, 1, 2, 3, 4]) {
    expect(cv.copyMakeBorder(a, 1, 8, 13, 2, border, { value: [1, 2, 300] })).toMatchMat(
      opencv`cv2.copyMakeBorder(${a}, 1, 8, 13, 2, ${border}, value=(1, 2, 300))`,
    );
    for (const len of [1, 2, 5]) {
      expect(
        Array.from({ length: 40 }, (_, i) => cv.borderInterpolate(i - 20, len, border)),
      ).toEqual(opencv`[cv2.borderInterpolate(p, ${len}, ${border}) for p in range(-20, 20)]`);
    }
  }
});

test.for(TYPES)('turns and mirrors type %i at any size', (type) => {
  const check = (rows, cols) => {
    const src = noise([rows, cols], type);
    const cases = [
      [cv.transpose, [cols, rows], (y, x) => [x, y]],
      [(a, options) => cv.rotate(a, 0, options), [cols, rows], (y, x) => [rows - 1 - x, y]],
      [(a, options) => cv.rotate(a, 2, options), [cols, rows], (y, x) => [x, cols - 1 - y]],
      [(a, options) => cv.flip(a, -1, options), src.shape, (y, x) => [rows - 1 - y, cols - 1 - x]],
    ];
    for (const [operation, shape, origin] of cases) {
      const expected = gathered(src, shape, origin);
      expect(operation(src, {})).toMatchMat(expected);
      const dst = asView(noise(shape, type));
      expect(operation(asView(src), { dst }).clone()).toMatchMat(expected);
    }
  };
  forAll([sides, sides], check, 4);
  check(67, 19);
});

test('makes borders of any width around any image', () => {
  const [small, widths] = [fc.integer({ min: 1, max: 20 }), fc.nat(45)];
  const cases = [small, small, widths, widths, fc.nat(4), fc.constantFrom(...TYPES.slice(0, 9))];
  forAll(cases, (rows, cols, left, right, border, type) => {
    const src = noise([rows, cols], type);
    const extend = (a, options) =>
      cv.copyMakeBorder(a, 3, 1, left, right, border, { ...options, value: 7 });
    const expected = gathered(src, [rows + 4, left + cols + right], (y, x) => [
      cv.borderInterpolate(y - 3, rows, border),
      cv.borderInterpolate(x - left, cols, border),
    ]);
    expect(extend(src, {})).toMatchMat(expected);
    expectViewsAgree(src, extend);
  });
});

test.for([...TYPES, CV_MAKETYPE(CV_64F, 1)])('mirrors long rows of type %i', (type) => {
  for (const cols of [256, 321, 447]) {
    const src = noise([3, cols], type);
    expect(cv.flip(src, 1)).toMatchMat(gathered(src, src.shape, (y, x) => [y, cols - 1 - x]));
    expectViewsAgree(src, (mat, options) => cv.flip(mat, 1, options));
  }
});

test('mirrors an image that is too large for the caches', () => {
  const band = noise([1, 1501], CV_8UC3);
  const expected = cv.repeat(cv.flip(band, 1), 1000, 1);
  expect(cv.norm(cv.flip(cv.repeat(band, 1000, 1), 1), expected)).toBe(0);
});

test('works in place', () => {
  const a = noise([20, 20], CV_8UC3);
  const swap = (m, options) => cv.hconcat([m.colRange(5, 20), m.colRange(0, 5)], options);
  for (const operation of [cv.transpose, (m, options) => cv.flip(m, -1, options), swap]) {
    const dst = a.clone();
    expect(operation(dst, { dst })).toMatchMat(operation(a));
  }
});

test('takes empty matrices', () => {
  const a = noise([2, 3], CV_32F);
  expect(cv.transpose(Mat.zeros([0, 3])).shape).toEqual([3, 0]);
  expect(cv.repeat(Mat.zeros([0, 3]), 2, 2).shape).toEqual([0, 6]);
  expect(cv.vconcat([new Mat(), a, a.rowRange(0, 0)])).toMatchMat(a);
  expect(cv.copyMakeBorder(new Mat(), 1, 0, 1, 1, 0, { value: 4 }).toArray()).toEqual([[4, 4]]);
});

test('gives the same bytes on any number of threads', () => {
  const src = noise([601, 703], CV_8UC3);
  expectThreadsAgree(() => cv.transpose(src));
  expect(cv.transpose(src)).toMatchMat(gathered(src, [703, 601], (y, x) => [x, y]));
});

test('names the argument that is wrong', () => {
  const a = noise([2, 3]);
  expect(() => cv.hconcat([a, noise([3, 3])])).toThrowCvError('BAD_SIZE', 'src[1] must be 2 high');
  expect(() => cv.vconcat([a, noise([2, 3], CV_32F)])).toThrowCvError('BAD_TYPE', 'src[1]');
  expect(() => cv.hconcat(a, a)).toThrowCvError('BAD_ARGUMENT', 'src must be a list');
  expect(() => cv.rotate(a, 90)).toThrowCvError('BAD_ARGUMENT', 'ROTATE_90_CLOCKWISE');
  expect(() => cv.transpose(noise([2, 2, 2]))).toThrowCvError('BAD_SIZE', 'transpose: src');
  expect(() => cv.repeat(a, 2 ** 30, 1)).toThrowCvError('BAD_ARGUMENT', 'ny × rows');
  expect(() => cv.copyMakeBorder(a, -1, 0, 0, 0, 0)).toThrowCvError('BAD_ARGUMENT', 'top');
  expect(() => cv.copyMakeBorder(new Mat(), 1, 1, 1, 1, 1)).toThrowCvError('BAD_SIZE', 'non-empty');
});
