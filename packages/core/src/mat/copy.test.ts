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
import {
  CV_8U,
  CV_8UC3,
  CV_16S,
  CV_32F,
  CV_32S,
  CV_64F,
  CV_MAKETYPE,
  Mat,
  saturateCast,
} from '../index.js';

const types = fc
  .tuple(fc.constantFrom(...DEPTHS), fc.integer({ min: 1, max: 6 }))
  .map(([depth, channels]) => CV_MAKETYPE(depth, channels));
const maskOf = (shape) => noise(shape, CV_8U, { seed: 5, high: 3 });

test('convertTo rounds and saturates between every pair of depths', () => {
  const edges = [
    0,
    0.5,
    1.5,
    -0.5,
    -1.5,
    127.5,
    128,
    -129,
    255.5,
    32767.5,
    -32769,
    65536,
    3e9,
    -3e9,
    1e30,
    Infinity,
    -Infinity,
    Number.NaN,
  ];
  for (const from of DEPTHS) {
    const src = Mat.from([[...edges, ...edges, ...edges, ...edges]], from);
    for (const to of DEPTHS) {
      expect(src.convertTo(to)).toMatchMat(
        Mat.from([Array.from(src.data, (x) => saturateCast(x, to))], to),
      );
    }
  }
});

test('convertTo scales as OpenCV does', () => {
  for (const [from, to] of [
    [CV_8U, CV_32F],
    [CV_32F, CV_8U],
    [CV_16S, CV_16S],
    [CV_64F, CV_32S],
  ]) {
    const src = noise([3, 21], from);
    const expected = opencv`cv2.addWeighted(${src}, 2.25, ${src}, 0, -3.5, dtype=${to})`;
    expect(src.convertTo(to, { alpha: 2.25, beta: -3.5 })).toMatchMat(expected);
  }
});

test('convertTo takes views', () => {
  forAll([oddShapes, types, fc.constantFrom(...DEPTHS)], (shape, type, depth) => {
    expectViewsAgree(noise(shape, type), (src, options) =>
      src.convertTo(depth, { alpha: 0.5, ...options }),
    );
  });
});

test('copyTo and setTo write only under the mask', () => {
  forAll([oddShapes, types], (shape, type) => {
    const [src, old, mask] = [noise(shape, type), noise(shape, type, { seed: 2 }), maskOf(shape)];
    const { channels } = src;
    const chosen = (fresh) =>
      Mat.wrap(
        old.data.map((x, i) => (mask.data[Math.floor(i / channels)] ? fresh(i) : x)),
        shape,
        channels,
      );
    const value = [1, 2, 3, 4, 5, 6].slice(0, channels);
    expect(src.copyTo(asView(old), { mask: asView(mask) })).toMatchMat(chosen((i) => src.data[i]));
    expect(old.clone().setTo(value, { mask })).toMatchMat(chosen((i) => value[i % channels]));
    expect(asView(old).setTo(value).toArray().flat(2)).toEqual(
      Array.from(old.data, (_, i) => value[i % channels]),
    );
  });
});

test('a masked copy into an empty matrix starts from zeros, and a mask may be per channel', () => {
  const src = Mat.from(
    [
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
    ],
    CV_8UC3,
  );
  expect(src.copyTo(new Mat(), { mask: [[0, 1]] }).toArray()).toEqual([
    [
      [0, 0, 0],
      [4, 5, 6],
    ],
  ]);
  const mask = Mat.from(
    [
      [
        [1, 0, 0],
        [0, 0, 1],
      ],
    ],
    CV_8UC3,
  );
  expect(src.copyTo(new Mat(), { mask }).toArray()).toEqual([
    [
      [1, 0, 0],
      [0, 0, 6],
    ],
  ]);
});

test('copies between overlapping views', () => {
  const mat = noise([40, 300]);
  const expected = mat.roi([0, 0, 290, 35]).clone();
  expect(mat.roi([0, 0, 290, 35]).copyTo(mat.roi([7, 3, 290, 35]))).toMatchMat(expected);
});

test('gives the same bytes on any number of threads', () => {
  const src = noise([700, 901], CV_8UC3);
  expectThreadsAgree(() =>
    src.convertTo(CV_32F, { alpha: 0.1 }).setTo([1, 2, 3], { mask: maskOf(src.shape) }),
  );
});

test('refuses a dst, mask or option that does not fit', () => {
  const src = noise([2, 3]);
  expect(() => src.copyTo(Mat.zeros([3, 2]))).toThrowCvError(
    'BAD_SIZE',
    'dst must be empty or 2×3 CV_8UC1, got Mat 3×2',
  );
  expect(() => src.setTo(1, { mask: Mat.zeros([2, 3], CV_32F) })).toThrowCvError(
    'BAD_TYPE',
    'mask must be of depth CV_8U',
  );
  expect(() => src.convertTo(CV_32F, 1 / 255)).toThrowCvError(
    'BAD_ARGUMENT',
    'optional arguments go by name',
  );
});
