import {
  BORDER_CONSTANT,
  BORDER_REFLECT,
  BORDER_REFLECT_101,
  BORDER_REPLICATE,
  BORDER_TRANSPARENT,
  BORDER_WRAP,
  CV_8UC1,
  CV_8UC2,
  CV_8UC3,
  CV_8UC4,
  CV_16SC2,
  CV_16UC1,
  CV_32FC1,
  CV_32FC2,
  CV_32FC3,
  CV_64F,
  CV_64FC1,
  CV_MAKETYPE,
  Mat,
} from '@cv/core';
import {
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
import { INTER_CUBIC, INTER_LANCZOS4, INTER_LINEAR, INTER_NEAREST } from '../resize/index.js';
import { remap, WARP_INVERSE_MAP, warpAffine, warpPerspective, warpRotate } from './index.js';

const METHODS = [INTER_NEAREST, INTER_LINEAR, INTER_CUBIC, INTER_LANCZOS4];
const BORDERS = [
  BORDER_CONSTANT,
  BORDER_REPLICATE,
  BORDER_REFLECT,
  BORDER_WRAP,
  BORDER_REFLECT_101,
];
const matrix = (...values) => Mat.wrap(Float64Array.from(values), [values.length / 3, 3]);
const AFFINE = matrix(0.913, 0.317, -1.21, -0.283, 0.871, 4.63);
const PERSPECTIVE = matrix(0.913, 0.317, -1.21, -0.283, 0.871, 4.63, 0.0013, -0.0071, 1);
const borderValue = [9, 80, 7, 60];

/** Nearest, and linear on bytes, are exact. */
function toleranceFor({ depth }, method) {
  if (method === INTER_NEAREST || (method === INTER_LINEAR && depth === 0)) return 0;
  return depth < 5 ? 1 : 1e-3;
}

test.for([CV_8UC1, CV_8UC2, CV_8UC3, CV_8UC4, CV_16UC1, CV_32FC1, CV_32FC3, CV_64FC1])(
  'warpAffine agrees with OpenCV for type %i',
  (type) => {
    const src = noise([13, 17], type);
    // OpenCV 4.13's nearest warp of doubles disagrees with its own warp of floats.
    for (const flags of METHODS.slice(type === CV_64FC1 ? 1 : 0)) {
      const expected = opencv`cv2.warpAffine(${src}, ${AFFINE}, (21, 11), flags=${flags}, borderValue=${borderValue})`;
      const tolerance = toleranceFor(src, flags);
      expect(warpAffine(src, AFFINE, [21, 11], { flags, borderValue })).toMatchMat(expected, {
        tolerance,
      });
    }
  },
);

test.for([...BORDERS, BORDER_TRANSPARENT])('agree with OpenCV for border %i', (borderMode) => {
  const src = noise([13, 17]);
  const [x, y] = [1, 2].map((seed) => noise([15, 23], CV_32FC1, { seed, low: -20, high: 40 }));
  const old = noise([15, 23], CV_8UC1, { seed: 3 });
  for (const flags of METHODS) {
    const options = () => ({ flags, borderMode, borderValue, dst: old.clone() });
    const tolerance = toleranceFor(src, flags);
    expect(warpPerspective(src, PERSPECTIVE, [23, 15], options())).toMatchMat(
      opencv`cv2.warpPerspective(${src}, ${PERSPECTIVE}, (23, 15), ${old}.copy(), ${flags}, ${borderMode}, ${borderValue})`,
      { tolerance },
    );
    expect(remap(src, x, y, flags, options())).toMatchMat(
      opencv`cv2.remap(${src}, ${x}, ${y}, ${flags}, ${old}.copy(), ${borderMode}, ${borderValue})`,
      { tolerance },
    );
  }
});

test('is bilinear at any size, depth and channel count', () => {
  const types = [fc.constantFrom(...DEPTHS), fc.integer({ min: 1, max: 6 })];
  const check = (shape, [rows, half], depth, channels) => {
    const src = noise(shape, CV_MAKETYPE(depth, channels), { low: 0, high: 127 });
    const cols = 2 * half + 1;
    const expected = Mat.zeros([rows, cols], CV_MAKETYPE(CV_64F, channels));
    const [from, to] = [src.data, expected.data];
    for (let i = 0; i < to.length; i++) {
      const [row, col] = [Math.floor(i / channels / cols), Math.floor(i / channels) % cols];
      const [x, y] = [(col * 13 + row * 5 - 40) / 32, (row * 27 + col - 50) / 32];
      const [left, top] = [Math.floor(x), Math.floor(y)];
      const at = (v, u) =>
        u < 0 || v < 0 || u >= src.cols || v >= src.rows
          ? 50
          : from[(v * src.cols + u) * channels + (i % channels)];
      const along = (v) => at(v, left) * (left + 1 - x) + at(v, left + 1) * (x - left);
      to[i] = along(top) * (top + 1 - y) + along(top + 1) * (y - top);
    }
    const options = { flags: INTER_LINEAR | WARP_INVERSE_MAP, borderValue: 50 };
    const warped = warpPerspective(
      src,
      matrix(13, 5, -40, 1, 27, -50, 0, 0, 32),
      [cols, rows],
      options,
    );
    expect(warped.convertTo(CV_64F)).toMatchMat(expected, { tolerance: depth < 5 ? 0.5 : 1e-4 });
  };
  forAll([oddShapes, oddShapes, ...types], check, 60);
});

test('gives the same for views', () => {
  const choices = [DEPTHS, [1, 2, 3, 5], METHODS, BORDERS].map((list) => fc.constantFrom(...list));
  forAll([oddShapes, ...choices], (shape, depth, channels, flags, borderMode) => {
    expectViewsAgree(noise(shape, CV_MAKETYPE(depth, channels)), (image, options) =>
      warpAffine(image, AFFINE, [67, 9], { ...options, flags, borderMode }),
    );
  });
});

test('places samples precisely in a large perspective warp, and across its horizon', () => {
  const ramp = Mat.zeros([2, 4000], CV_32FC1);
  ramp.data.set(ramp.data.map((_, i) => i % 4000));
  const options = { flags: INTER_LINEAR | WARP_INVERSE_MAP, borderMode: BORDER_REPLICATE };
  for (const tilt of [1e-4, -1 / 1500.5]) {
    const warped = warpPerspective(
      ramp,
      matrix(1.1, 0, 3, 0, 0, 0, tilt, 0, 1),
      [3000, 1],
      options,
    );
    const expected = warped.data.map((_, x) =>
      Math.min(Math.max((1.1 * x + 3) / (tilt * x + 1), 0), 3999),
    );
    expect(warped).toMatchMat(Mat.wrap(expected, [1, 3000]), { tolerance: 1 / 64 + 1e-3 });
  }
});

test('reaches past 16-bit coordinates', () => {
  const strip = noise([2, 70000]);
  expect(warpAffine(strip, Mat.eye([2, 3]), null)).toMatchMat(strip);
  expect(warpPerspective(strip, Mat.eye([3, 3]), null)).toMatchMat(strip);
  expect(remap(strip, [[69999]], [[1]], INTER_LINEAR).at(0, 0)).toBe(strip.at(1, 69999));
  expect(() => remap(strip, Mat.zeros([1, 1], CV_16SC2), null, INTER_LINEAR)).toThrowCvError(
    'BAD_TYPE',
    'of floats',
  );
});

test('takes positions that are huge or not numbers as outside', () => {
  const src = noise([40, 40]);
  const map = Mat.wrap(
    Float32Array.of(Number.NaN, 1, 1, Infinity, -1e30, 1, 2 ** 27, 1),
    [1, 4],
    2,
  );
  for (const flags of METHODS) {
    expect(remap(src, map, null, flags, { borderValue: 7 }).toArray()).toEqual([[7, 7, 7, 7]]);
    const far = warpAffine(src, matrix(1, 0, 2 ** 32, 0, 1, 0), [2, 1], { flags, borderValue: 7 });
    expect(far.toArray()).toEqual([[7, 7]]);
  }
});

test.for([CV_32FC1, CV_32FC3])('a whole-pixel shift does not spread a NaN of type %i', (type) => {
  const src = noise([9, 9], type).set(4, 4, Number.NaN);
  expect(warpAffine(src, matrix(1, 0, -1, 0, 1, -2), [8, 7])).toMatchMat(src.roi([1, 2, 8, 7]));
});

test('works in place, and clears a new image under a transparent border', () => {
  const src = noise([20, 30], CV_8UC3);
  const shift = matrix(1, 0, 3, 0, 1, 2);
  const expected = warpAffine(src, shift, null);
  expect(warpAffine(src, shift, null, { borderMode: BORDER_TRANSPARENT })).toMatchMat(expected);
  expect(warpAffine(src, shift, null, { dst: src })).toMatchMat(expected);
});

test('warpRotate turns anticlockwise about the first pixel, then shifts', () => {
  const src = Mat.wrap(Uint8Array.of(1, 2, 3, 4, 5, 6), [2, 3]);
  expect([...warpRotate(src, [3, 3], 90, { xShift: 1, yShift: 2 }).data]).toEqual([
    0, 3, 6, 0, 2, 5, 0, 1, 4,
  ]);
});

test('gives the same bytes on any number of threads', () => {
  const src = noise([301, 503], CV_8UC3);
  expectThreadsAgree(() => warpPerspective(src, PERSPECTIVE, null));
});

test('names the argument that is wrong', () => {
  const src = noise([4, 4]);
  const map = Mat.zeros([2, 2], CV_32FC1);
  expect(() => warpAffine(src, PERSPECTIVE, null)).toThrowCvError(
    'BAD_SIZE',
    'warpAffine: M must be a 2×3 matrix',
  );
  expect(() => warpPerspective(src, Mat.zeros([3, 3]), null)).toThrowCvError(
    'BAD_ARGUMENT',
    'M must be invertible',
  );
  expect(() => warpAffine(src, AFFINE, [3, 0])).toThrowCvError(
    'BAD_ARGUMENT',
    'dsize must be at least 1×1',
  );
  expect(() => warpAffine(src, AFFINE, null, { flags: 7 })).toThrowCvError(
    'BAD_ARGUMENT',
    'flags must be INTER_NEAREST',
  );
  expect(() => remap(src, map, null, 1)).toThrowCvError(
    'BAD_ARGUMENT',
    'map2 must be the map of y',
  );
  expect(() => remap(src, Mat.zeros([2, 2], CV_32FC2), map, 1)).toThrowCvError(
    'BAD_ARGUMENT',
    'map2 must be null',
  );
  expect(() => remap(src, map, map.row(0), 1)).toThrowCvError(
    'BAD_SIZE',
    'map2 must be 2×2, like map1',
  );
  expect(() => remap(src, src, src, 1)).toThrowCvError(
    'BAD_TYPE',
    'map1 must be CV_32FC1, CV_32FC2 or CV_16SC2',
  );
});
