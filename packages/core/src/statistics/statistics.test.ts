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

const { CV_8U, CV_8S, CV_8UC3, CV_32S, CV_32F, CV_64F, CV_MAKETYPE, Mat } = cv;
const { NORM_INF, NORM_L1, NORM_L2, NORM_L2SQR, NORM_MINMAX, NORM_RELATIVE } = cv;
const depths = fc.constantFrom(...DEPTHS);
const channelCounts = fc.constantFrom(1, 2, 3, 4, 7, 20);
const maskOf = (shape, seed = 3) => noise(shape, CV_8U, { seed, low: 0, high: 2 });
const expectNear = (actual, expected) =>
  expect(Mat.from([actual].flat())).toMatchMat(Mat.from([expected].flat()), { relative: 1e-6 });
const row = (values, depth) => Mat.from([values], depth);
/** Whole numbers in any depth, whose sums are exact. */
const integers = (shape, depth, channels, seed) =>
  noise(shape, CV_MAKETYPE(Math.min(depth, CV_32S), channels), { seed }).convertTo(depth);

test.for(DEPTHS)('agrees with OpenCV for depth %i', (depth) => {
  const [a, b] = [1, 2].map((seed) => noise([3, 7], CV_MAKETYPE(depth, 3), { seed }));
  const [mask, plane] = [maskOf([3, 7]), noise([3, 7], depth)];
  expectNear(cv.sum(a), opencv`cv2.sumElems(${a})`);
  expectNear(cv.mean(a, { mask }), opencv`cv2.mean(${a}, ${mask})`);
  const [mean, stddev] = opencv`cv2.meanStdDev(${a}, mask=${mask})`;
  expect(cv.meanStdDev(a, { mask }).mean).toMatchMat(mean, { relative: 1e-9 });
  expect(cv.meanStdDev(a, { mask }).stddev).toMatchMat(stddev, { relative: 1e-9 });
  for (const normType of [NORM_INF, NORM_L1, NORM_L2, NORM_L2SQR]) {
    expectNear(cv.norm(a, { normType }), opencv`cv2.norm(${a}, ${normType})`);
    const relative = normType | NORM_RELATIVE;
    expectNear(
      cv.norm(a, b, { normType: relative, mask }),
      opencv`cv2.norm(${a}, ${b}, ${relative}, ${mask})`,
    );
  }
  expectNear(cv.PSNR(a, b, { R: 100 }), opencv`cv2.PSNR(${a}, ${b}, 100)`);
  for (const normType of [NORM_INF, NORM_L1, NORM_L2, NORM_MINMAX]) {
    expect(cv.normalize(plane, { alpha: 9, beta: -2, normType, dtype: CV_32F, mask })).toMatchMat(
      opencv`cv2.normalize(${plane}, None, 9, -2, ${normType}, cv2.CV_32F, ${mask})`,
      { relative: 1e-6 },
    );
  }
  const { minVal, maxVal, minLoc, maxLoc } = cv.minMaxLoc(plane, { mask });
  expect([minVal, maxVal, [minLoc.x, minLoc.y], [maxLoc.x, maxLoc.y]]).toEqual(
    opencv`cv2.minMaxLoc(${plane}, ${mask})`,
  );
  expect(cv.findNonZero(mask.convertTo(depth))).toMatchMat(opencv`cv2.findNonZero(${mask})`);
});

test('the Hamming norms, PSNR of equals and reduce agree with OpenCV', () => {
  const [a, b] = [1, 2].map((seed) => noise([5, 31], CV_8UC3, { seed }));
  for (const normType of [cv.NORM_HAMMING, cv.NORM_HAMMING2]) {
    const [first, second] = [a.reshape(1), b.reshape(1)];
    expect(cv.norm(a, { normType })).toBe(opencv`cv2.norm(${first}, ${normType})`);
    expect(cv.norm(a, b, { normType })).toBe(opencv`cv2.norm(${first}, ${second}, ${normType})`);
  }
  expectNear(cv.PSNR(a, a), opencv`cv2.PSNR(${a}, ${a})`);
  for (const dim of [0, 1]) {
    for (const [rtype, dtype] of [CV_32S, -1, -1, -1, CV_64F].entries()) {
      expect(cv.reduce(a, dim, rtype, { dtype })).toMatchMat(
        opencv`cv2.reduce(${a}, ${dim}, ${rtype}, dtype=${dtype})`,
      );
    }
  }
});

test('sums, norms and extremes follow their definitions', () => {
  const check = (shape, depth, channels, isMasked, isView, seed) => {
    const [a, b] = [seed, seed + 1].map((each) => integers(shape, depth, channels, each));
    const mask = isMasked ? maskOf(shape, seed) : null;
    const [x, y, selection] = [a.data, b.data, mask?.data];
    const chosen = [...x.keys()].filter((i) => !mask || selection[Math.floor(i / channels)]);
    const totals = (value) => {
      const sums = new Array(Math.max(channels, 4)).fill(0);
      for (const i of chosen) sums[i % channels] += value(x[i]);
      return sums;
    };
    const src = isView ? asView(a) : a;
    expect(cv.sum(src, { mask })).toEqual(totals((value) => value));
    expect(cv.absSum(src, { mask })).toEqual(totals(Math.abs));
    expect(cv.sqrSum(src, { mask })).toEqual(totals((value) => value * value));
    expect(cv.countNonZero(src)).toBe(x.filter(Boolean).length);

    const gaps = chosen.map((i) => Math.abs(x[i] - y[i]));
    const norms = [NORM_INF, NORM_L1, NORM_L2SQR].map((normType) =>
      cv.norm(src, b, { normType, mask }),
    );
    const folds = [
      (most, gap) => Math.max(most, gap),
      (sum, gap) => sum + gap,
      (sum, gap) => sum + gap * gap,
    ];
    expect(norms).toEqual(folds.map((fold) => gaps.reduce(fold, 0)));

    if (chosen.length === 0) return;
    const least = chosen.reduce((best, i) => (x[i] < x[best] ? i : best));
    const most = chosen.reduce((best, i) => (x[i] > x[best] ? i : best));
    const place = (i) => [Math.floor(i / channels / shape[1]), Math.floor(i / channels) % shape[1]];
    expect(cv.minMaxIdx(src, { mask })).toEqual({
      minVal: x[least],
      maxVal: x[most],
      minIdx: place(least),
      maxIdx: place(most),
    });
  };
  forAll([oddShapes, depths, channelCounts, fc.boolean(), fc.boolean(), fc.nat(99)], check, 100);
});

test('reduce follows its definition on tall, wide and small matrices', () => {
  const FOLDS = {
    0: (sum, x) => sum + x,
    2: (a, b) => Math.max(a, b),
    3: (a, b) => Math.min(a, b),
    4: (sum, x) => sum + x * x,
  };
  const check = ([short, long], isTall, depth, channels, dim, rtype) => {
    const [rows, cols] = isTall ? [long, short] : [short, long];
    const src = integers([rows, cols], depth, channels, 1);
    const expected = Mat.zeros(dim ? [rows, 1] : [1, cols], CV_MAKETYPE(CV_64F, channels));
    const totals = expected.data.fill({ 2: -Infinity, 3: Infinity }[rtype] ?? 0);
    for (const [i, x] of src.data.entries()) {
      const at = dim
        ? Math.floor(i / channels / cols) * channels + (i % channels)
        : i % (cols * channels);
      totals[at] = FOLDS[rtype](totals[at], x);
    }
    expect(cv.reduce(src, dim, rtype, { dtype: CV_64F })).toMatchMat(expected);
    expectViewsAgree(src, (mat, options) => cv.reduce(mat, dim, rtype, options));
  };
  forAll(
    [oddShapes, fc.boolean(), depths, channelCounts, fc.nat(1), fc.constantFrom(0, 2, 3, 4)],
    check,
    100,
  );
});

test('no accumulator overflows', () => {
  for (const [depth, value] of [
    [CV_8U, 255],
    [CV_8S, -128],
    [cv.CV_16U, 65535],
    [CV_32S, -(2 ** 31)],
  ]) {
    const src = Mat.zeros([1024, 512], depth).setTo(value);
    expect(cv.mean(src)[0]).toBe(value);
    expect(cv.sqrSum(src)[0]).toBe(2 ** 19 * value * value);
    expect(cv.norm(src, { normType: NORM_L1 })).toBe(2 ** 19 * Math.abs(value));
  }
  expect(cv.norm(row([2 ** 31 - 1], CV_32S), row([-(2 ** 31)], CV_32S))).toBe(2 ** 32 - 1);
});

test('extremes ignore NaN, prefer the first, and may be missing', () => {
  const nowhere = { minVal: 0, maxVal: 0, minLoc: { x: -1, y: -1 }, maxLoc: { x: -1, y: -1 } };
  expect(cv.minMaxLoc(row([NaN, Infinity, Infinity], CV_32F))).toMatchObject({
    minVal: Infinity,
    minLoc: { x: 1 },
    maxLoc: { x: 1 },
  });
  expect(cv.minMaxLoc(row([NaN], CV_64F))).toEqual(nowhere);
  expect(cv.minMaxLoc(row([3], CV_8U), { mask: [[0]] })).toEqual(nowhere);
  expect(cv.minMaxLoc(new Mat())).toEqual(nowhere);
  const cube = Mat.zeros([40, 50, 60]).set(31, 2, 3, 9).set(39, 0, 0, 9);
  const mask = Mat.ones(cube.shape);
  mask.rowRange(0, 20).setTo(0);
  expect(cv.minMaxIdx(cube, { mask })).toMatchObject({ minIdx: [20, 0, 0], maxIdx: [31, 2, 3] });
});

test('nothing to count gives zeros', () => {
  expect(cv.mean(new Mat())).toEqual([0, 0, 0, 0]);
  expect(cv.norm(new Mat(), { normType: NORM_INF })).toBe(0);
  expect(cv.meanStdDev([[5]], { mask: [[0]] }).stddev.at(0, 0)).toBe(0);
  expect(cv.findNonZero(Mat.zeros([3, 3])).shape).toEqual([0, 1]);
  expect(cv.countNonZero([-0, NaN, 0])).toBe(1);
  expect([...cv.normalize([4, 4], { alpha: 10, beta: 20, normType: NORM_MINMAX }).data]).toEqual([
    10, 10,
  ]);
});

test('checkRange finds the first value that is out of range', () => {
  const firstBad = (src, options) => cv.checkRange(src, options).pos.x;
  const bytes = row([1, 0, 255], CV_8U);
  expect(cv.checkRange(bytes)).toEqual({ valid: true, pos: { x: -1, y: -1 } });
  const ranges = [
    { maxVal: 255 },
    { maxVal: 255.5 },
    { minVal: 0.1 },
    { minVal: 300 },
    { maxVal: 0 },
  ];
  expect(ranges.map((range) => firstBad(bytes, range))).toEqual([2, -1, 1, 0, 0]);
  expect(firstBad(row([3e38, 0.1, -Infinity], CV_32F))).toBe(2);
  expect(firstBad(row([0, 0.1], CV_32F), { maxVal: 0.1 })).toBe(1);
  const image = asView(noise([300, 200], cv.CV_64FC3)).set(280, 7, 2, NaN);
  expect(cv.checkRange(image)).toEqual({ valid: false, pos: { x: 7, y: 280 } });
  expect(() => cv.checkRange(image, { quiet: false })).toThrowCvError(
    'BAD_ARGUMENT',
    'got NaN at [280, 7]',
  );
});

test('gives the same bytes on any number of threads', () => {
  const src = noise([501, 703], cv.CV_32FC3);
  expectThreadsAgree(() => [
    cv.meanStdDev(src),
    cv.norm(src),
    cv.minMaxLoc(src),
    cv.reduce(src, 0, 1),
    cv.reduce(src, 1, 0),
  ]);
});

test('names the argument that is wrong', () => {
  const [a, floats] = [noise([2, 3]), noise([2, 3], CV_32F)];
  expect(() => cv.norm(a, floats)).toThrowCvError('BAD_TYPE', 'norm: src2');
  expect(() => cv.norm(a, NORM_L1)).toThrowCvError('BAD_ARGUMENT', 'norm: src2');
  expect(() => cv.norm(floats, { normType: cv.NORM_HAMMING })).toThrowCvError(
    'BAD_TYPE',
    'Hamming',
  );
  expect(() => cv.norm(a, { normType: NORM_L2 | NORM_RELATIVE })).toThrowCvError(
    'BAD_ARGUMENT',
    'src2',
  );
  expect(() => cv.normalize(a, { normType: NORM_L2SQR })).toThrowCvError(
    'BAD_ARGUMENT',
    'NORM_MINMAX',
  );
  expect(() => cv.mean(a, a)).toThrowCvError('BAD_ARGUMENT', 'options');
  expect(() => cv.mean(a, { mask: noise([3, 2]) })).toThrowCvError('BAD_SIZE', 'mask');
  expect(() => cv.reduce(a, 2, 0)).toThrowCvError(
    'BAD_ARGUMENT',
    'dim must be an integer from 0 to 1',
  );
  expect(() => cv.minMaxLoc(noise([2, 2, 2]))).toThrowCvError('BAD_SIZE', 'two-dimensional');
});
