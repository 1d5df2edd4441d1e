import {
  CV_8UC1,
  CV_8UC3,
  CV_16UC3,
  CV_32FC1,
  CV_32FC3,
  CV_MAKETYPE,
  Mat,
  Stream,
  split,
} from '@cv/core';
import {
  asView,
  DEPTHS,
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
  photo,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  calcBackProject,
  calcHist,
  compareHist,
  equalizeHist,
  evenLevels,
  HISTCMP_INTERSECT,
  histEven,
  histRange,
} from './index.js';

test.for([CV_8UC3, CV_16UC3, CV_32FC3])('count and project as OpenCV does for type %i', (type) => {
  const src = noise([23, 37], type, { low: 0, high: 256 });
  const mask = noise(src.shape, CV_8UC1, { seed: 2, high: 3 });
  for (const [channels, histSize, ranges] of [
    [[1], [256], [0, 256]],
    [[2], [7], [10, 200.5]],
    [
      [0, 2],
      [6, 5],
      [0, 180, 20, 256],
    ],
  ]) {
    const hist = opencv`cv2.calcHist([${src}], ${channels}, None, ${histSize}, ${ranges})`;
    expect(calcHist([src], channels, { histSize, ranges })).toMatchMat(hist);
    expect(calcHist(split(src), channels, { histSize, ranges })).toMatchMat(hist);
    expect(calcHist([asView(src)], channels, { histSize, ranges, mask: asView(mask) })).toMatchMat(
      opencv`cv2.calcHist([${src}], ${channels}, ${mask}, ${histSize}, ${ranges})`,
    );
    const project = (image, options) =>
      calcBackProject([image], channels, hist, ranges, 2.25, options);
    expect(project(src, {})).toMatchMat(
      opencv`cv2.calcBackProject([${src}], ${channels}, ${hist}, ${ranges}, 2.25)`,
    );
    expectViewsAgree(src, project);
  }
});

test('count three dimensions, even and uneven, at any size and depth', () => {
  const edges = [5, 6, 30, 31, 90];
  const ranges = [[0, 96], edges, [16, 80]];
  forAll([oddShapes, fc.constantFrom(...DEPTHS)], (shape, depth) => {
    const src = noise(shape, CV_MAKETYPE(depth, 3), { low: 0, high: 100 });
    const expected = Mat.zeros([3, 4, 2], CV_32FC1);
    const bins = src
      .toArray()
      .flat()
      .map(([a, b, c]) => {
        const inside = a < 96 && b >= 5 && b < 90 && c >= 16 && c < 80;
        return inside
          ? 8 * Math.floor(a / 32) + 2 * edges.findLastIndex((edge) => edge <= b) + Number(c >= 48)
          : -1;
      });
    for (const bin of bins) if (bin >= 0) expected.data[bin]++;
    expect(calcHist([src], [0, 1, 2], { histSize: [3, 4, 2], ranges })).toMatchMat(expected);
    expected.data.set(expected.data.map((_, i) => i + 1));
    expect([...calcBackProject([src], [0, 1, 2], expected, ranges, 1).data]).toEqual(
      bins.map((bin) => bin + 1),
    );
  });
});

test('calcHist accumulates or clears, and leaves out what is not a number', () => {
  const src = Mat.wrap(Float32Array.of(0.1, 0.7, Number.NaN, Infinity, -1e30, 0.9), [1, 6]);
  const options = { histSize: [2], ranges: [0.1, 0.9], hist: new Mat() };
  expect([...calcHist([src], [0], options).data]).toEqual([1, 1]);
  expect([...calcHist([src], [0], { ...options, accumulate: true }).data]).toEqual([2, 2]);
  expect([...calcHist([src], [0], options).data]).toEqual([1, 1]);
});

test('compareHist agrees with OpenCV', () => {
  const [p, q] = [1, 2].map((seed) =>
    noise([5, 7], CV_8UC1, { seed, high: 9 }).convertTo(CV_32FC1),
  );
  for (const method of [0, 1, 2, 3, 4, 5]) {
    for (const other of [q, p, Mat.zeros(p.shape, p.type)]) {
      expect(compareHist(asView(p), other, method)).toBeCloseTo(
        opencv`cv2.compareHist(${p}, ${other}, ${method})`,
        6,
      );
    }
  }
  expect(compareHist([1, 5, 2], [3, 4, 0], HISTCMP_INTERSECT)).toBe(5);
});

test("equalizeHist gives OpenCV's bytes", async () => {
  for (const src of [photo(), noise([3, 5]), Mat.zeros([2, 2]).setTo(77)]) {
    const expected = opencv`cv2.equalizeHist(${src})`;
    expect(equalizeHist(src)).toMatchMat(expected);
    expectViewsAgree(src, equalizeHist);
    const stream = new Stream();
    equalizeHist(src, { dst: src, stream });
    await stream.waitForCompletion();
    expect(src).toMatchMat(expected);
  }
});

test('histEven and histRange count each channel between the levels', () => {
  expect(evenLevels(4, 0, 10).toArray()).toEqual([[0, 4, 7, 10]]);
  const limits = [fc.integer({ min: 1, max: 60 }), fc.nat(20), fc.integer({ min: 21, max: 120 })];
  forAll([fc.constantFrom(0, 1, 2, 3, 4), ...limits], (depth, bins, low, high) => {
    const src = noise([20, 30], CV_MAKETYPE(depth, 2), { low: 0, high: 127 });
    const levels = evenLevels(bins + 1, low, high);
    const within = (c, bin) =>
      src.data.filter((v, i) => i % 2 === c && v >= levels.data[bin] && v < levels.data[bin + 1])
        .length;
    const expected = [0, 1].map((c) => Array.from({ length: bins }, (_, bin) => within(c, bin)));
    expect(histEven(src, bins, low, high).toArray()).toEqual(expected);
    expect(histRange(src, levels).toArray()).toEqual(expected);
  });
});

test('counts every pixel of a large grey view', () => {
  const src = noise([521, 523]);
  const expected = new Float32Array(256);
  for (const value of src.data) expected[value]++;
  expect(calcHist([asView(src)], [0], { histSize: [256] }).data).toEqual(expected);
});

test.for([CV_8UC3, CV_16UC3])('counts every pixel of type %i on any number of threads', (type) => {
  const src = asView(noise([301, 503], type, { high: 256 }));
  const expected = new Float32Array(256);
  for (const [i, value] of src.clone().data.entries()) if (i % 3 === 1) expected[value]++;
  const options = { histSize: [256], ranges: [0, 256] };
  expect(calcHist([src], [1], options).data).toEqual(expected);
  expectThreadsAgree(() => calcHist([src], [1], options));
  expectThreadsAgree(() => calcHist([src], [0, 2], { histSize: [9, 9], ranges: [0, 256, 0, 200] }));
});

test('names the argument that is wrong', () => {
  const src = noise([2, 2], CV_32FC3);
  const refuses = (channels, options, code, text) =>
    expect(() => calcHist([src], channels, options)).toThrowCvError(code, text);
  refuses([3], { histSize: [4] }, 'BAD_ARGUMENT', 'channels[0] must be an integer from 0 to 2');
  refuses([0], {}, 'BAD_ARGUMENT', 'histSize must be a list as long as channels (1)');
  refuses([0], { histSize: [4] }, 'BAD_ARGUMENT', 'ranges must be a low and a high value');
  refuses([0], { histSize: [4], ranges: [5, 5] }, 'BAD_ARGUMENT', 'at least two rising values');
  refuses([0], { histSize: [4], ranges: [[1, 2, 3]] }, 'BAD_ARGUMENT', '[low, high] or 5 edges');
  refuses([0, 1], { histSize: [1e5, 1e5] }, 'LIMIT_EXCEEDED', 'at most 268435456 bins');
  expect(() => calcHist(src, [0], { histSize: [4] })).toThrowCvError(
    'BAD_ARGUMENT',
    'images must be a list',
  );
  expect(() => calcBackProject([src], [0], noise([3, 3]), [0, 1], 1)).toThrowCvError(
    'BAD_SIZE',
    'hist must be of as many',
  );
  expect(() => equalizeHist(src)).toThrowCvError('BAD_TYPE', 'src must be of depth CV_8U');
  expect(() => compareHist([1, 2], [1], 0)).toThrowCvError('BAD_SIZE', 'H2 must be 2×1');
});
