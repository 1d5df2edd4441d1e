import {
  BORDER_WRAP,
  CV_8U,
  CV_8UC1,
  CV_8UC3,
  CV_16S,
  CV_32F,
  CV_32FC1,
  CV_32S,
  CV_64F,
} from '@cv/core';
import {
  expectViewsAgree,
  filterNaively,
  filterTypes,
  forAll,
  noise,
  oddShapes,
  opencv,
  photo,
  roundingOf,
  weighted,
  windowsUpTo,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FILTER_SCHARR, getDerivKernels, Scharr, Sobel, sepFilter2D } from './index.js';

const outer = (x, y) => [...y].flatMap((b) => [...x].map((a) => a * b));
const weightsOf = (length, seed) => [
  ...noise([1, length], CV_64F, { seed, low: -0.5, high: 1 }).data,
];

test('sepFilter2D follows its definition for any type, window, anchor and border', () => {
  forAll(
    [oddShapes, filterTypes, fc.constantFrom(-1, 0, 2, 3, 5, 6), windowsUpTo(9), fc.boolean()],
    (shape, type, ddepth, window, symmetric) => {
      const src = noise(shape, type, { low: 0, high: 100 });
      const [x, y] = [weightsOf(window.width, 2), weightsOf(window.height, 3)].map((weights) =>
        symmetric ? weights.map((weight, i) => weight + weights.at(-1 - i)) : weights,
      );
      const filter = (image, options) =>
        sepFilter2D(image, ddepth, x, y, { ...window, delta: 3, ...options });
      const depth = ddepth < 0 ? src.depth : ddepth;
      const expected = filterNaively(src, window, weighted(outer(x, y), 3), { depth });
      expect(filter(src, {})).toMatchMat(expected, roundingOf(depth));
      expectViewsAgree(src, filter);
    },
    60,
  );
});

test('is exact on bytes for small whole weights, and for averages in 256ths', () => {
  const kernels = [
    [1],
    [-1, 0, 1],
    [1, 2, 1],
    [3, -7],
    [0.25, 0.5, 0.25],
    [0.75, 0.25],
    [9, 30, 51, 60, 70, 31, 5].map((weight) => weight / 256),
    [3 / 256, 200 / 256, 0, 53 / 256],
  ];
  const kernel = fc.constantFrom(...kernels);
  forAll(
    [
      oddShapes,
      fc.constantFrom(CV_8UC1, CV_8UC3),
      kernel,
      kernel,
      fc.nat(4),
      fc.constantFrom(CV_16S, CV_32F),
    ],
    (shape, type, x, y, borderType, signed) => {
      const [whole, average] = [
        [...x, ...y].every(Number.isInteger),
        [x, y].every((k) => k.every((w) => w >= 0 && w <= 1)),
      ];
      fc.pre(whole || average);
      const src = noise(shape, type);
      const depth = average ? CV_8U : signed;
      const window = { width: x.length, height: y.length, borderType };
      const sum = weighted(outer(x, y));
      const expected = filterNaively(src, window, (values) => Math.round(sum(values)), { depth });
      expect(sepFilter2D(src, depth, x, y, { borderType })).toMatchMat(expected);
    },
    80,
  );
});

test.for([0, 2, BORDER_WRAP, 4])(
  'leaves no seams in an image wider than the cache, with border %i',
  (borderType) => {
    const src = noise([2, 4001], CV_64F);
    const [x, y] = [weightsOf(5, 2), weightsOf(31, 3)];
    const window = { width: 5, height: 31, anchor: [0, 7], borderType };
    expect(sepFilter2D(src, -1, x, y, window)).toMatchMat(
      filterNaively(src, window, weighted(outer(x, y))),
      { relative: 1e-12 },
    );
  },
);

test.for([CV_8UC3, CV_32FC1])('Sobel and Scharr agree with OpenCV for type %i', (type) => {
  const src = photo([9, 14], type);
  const ddepth = type === CV_8UC3 ? CV_16S : -1;
  for (const [dx, dy, ksize] of [
    [1, 0, 1],
    [0, 2, 1],
    [1, 0, 3],
    [1, 1, 3],
    [0, 2, 5],
    [3, 1, 7],
    [0, 1, FILTER_SCHARR],
  ]) {
    expect(Sobel(src, ddepth, dx, dy, { ksize })).toMatchMat(
      opencv`cv2.Sobel(${src}, ${ddepth}, ${dx}, ${dy}, ksize=${ksize})`,
    );
  }
  expect(Scharr(src, CV_32F, 1, 0, { scale: 0.3, delta: 5, borderType: 1 })).toMatchMat(
    opencv`cv2.Scharr(${src}, cv2.CV_32F, 1, 0, scale=0.3, delta=5, borderType=1)`,
    { relative: 1e-6 },
  );
});

test('getDerivKernels agrees with OpenCV', () => {
  for (const [dx, dy, ksize] of [
    [1, 0, 1],
    [2, 1, 3],
    [1, 2, 5],
    [0, 3, 31],
    [1, 0, FILTER_SCHARR],
  ]) {
    for (const normalize of [false, true]) {
      const [kx, ky] = opencv`cv2.getDerivKernels(${dx}, ${dy}, ${ksize}, normalize=${normalize})`;
      expect(getDerivKernels(dx, dy, ksize, { normalize })).toEqual({ kx, ky });
    }
  }
});

test('names the argument that is wrong', () => {
  const src = photo();
  expect(() => Sobel(src, -1, 0, 0)).toThrowCvError('BAD_ARGUMENT', 'dx + dy must be at least 1');
  expect(() => Sobel(src, -1, 3, 0)).toThrowCvError('BAD_ARGUMENT', 'dx must be');
  expect(() => Sobel(src, -1, 1, 0, { ksize: 4 })).toThrowCvError(
    'BAD_ARGUMENT',
    'ksize must be an odd',
  );
  expect(() => Scharr(src, -1, 1, 1)).toThrowCvError('BAD_ARGUMENT', 'dx + dy must be 1');
  expect(() => Sobel(src, CV_32S, 1, 0)).toThrowCvError('BAD_TYPE', 'ddepth');
  expect(() => sepFilter2D(src, -1, [1, Number.NaN], [1])).toThrowCvError(
    'BAD_ARGUMENT',
    'kernelX',
  );
  expect(() =>
    sepFilter2D(
      src,
      -1,
      [1],
      [
        [1, 2],
        [3, 4],
      ],
    ),
  ).toThrowCvError('BAD_SIZE', 'kernelY');
  expect(() => sepFilter2D(src, -1, [1], [1], { anchor: [1, 0] })).toThrowCvError(
    'BAD_ARGUMENT',
    'anchor',
  );
});
