import { CV_8UC1, CV_8UC3, CV_16SC1, CV_16UC1, CV_32FC1, CV_64F, CV_MAKETYPE, Mat } from '@cv/core';
import {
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
  INTER_AREA,
  INTER_CUBIC,
  INTER_LANCZOS4,
  INTER_LINEAR,
  INTER_LINEAR_EXACT,
  INTER_NEAREST,
  INTER_NEAREST_EXACT,
  resize,
} from './index.js';

const EXACT = [INTER_NEAREST, INTER_NEAREST_EXACT, INTER_LINEAR_EXACT];
const ROUNDED = [INTER_LINEAR, INTER_CUBIC, INTER_AREA, INTER_LANCZOS4];
const SIZES = [
  [30, 10],
  [18, 6],
  [7, 5],
  [47, 15],
  [11, 17],
  [1, 1],
];

test.for([CV_8UC1, CV_8UC3, CV_16UC1, CV_16SC1])("gives OpenCV's bytes for type %i", (type) => {
  const src = noise([12, 36], type);
  for (const interpolation of EXACT) {
    for (const size of SIZES) {
      const expected = opencv`cv2.resize(${src}, ${size}, interpolation=${interpolation})`;
      expect(resize(src, size, { interpolation }), `${interpolation} ${size}`).toMatchMat(expected);
    }
  }
});

test.for([CV_8UC3, CV_16SC1, CV_32FC1])('agrees with OpenCV for type %i', (type) => {
  const src = noise([12, 36], type, { low: 0, high: 256 });
  const tolerance = type === CV_32FC1 ? 2e-3 : 1;
  for (const interpolation of ROUNDED) {
    for (const size of SIZES) {
      const expected = opencv`cv2.resize(${src}, ${size}, interpolation=${interpolation})`;
      expect(resize(src, size, { interpolation })).toMatchMat(expected, { tolerance });
    }
  }
});

test("builds a pyramid with OpenCV's bytes", () => {
  let level = photo([640, 800]);
  for (let i = 1; i < 8; i++) {
    const size = [Math.round(800 / 1.2 ** i), Math.round(640 / 1.2 ** i)];
    const next = resize(level, size, { interpolation: INTER_LINEAR_EXACT });
    const sum = opencv`int(cv2.resize(${level}, ${size}, interpolation=5).sum())`;
    expect(next.data.reduce((total, value) => total + value, 0)).toBe(sum);
    level = next;
  }
});

test("halves with OpenCV's bytes", () => {
  for (const src of [noise([6, 150], CV_8UC1), noise([6, 50], CV_8UC3)]) {
    const expected = opencv`cv2.resize(${src}, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)`;
    const halve = (image, options) =>
      resize(image, expected.size, { ...options, interpolation: INTER_AREA });
    expect(halve(src, {})).toMatchMat(expected);
    expectViewsAgree(src, halve);
  }
});

test('scales by factors, which place the samples even where the size is rounded', () => {
  const src = noise([11, 15], CV_8UC1);
  for (const interpolation of [INTER_NEAREST, INTER_LINEAR, INTER_AREA]) {
    for (const [fx, fy] of [
      [0.5, 0.5],
      [0.3, 0.7],
      [1.7, 2.5],
    ]) {
      const expected = opencv`cv2.resize(${src}, None, fx=${fx}, fy=${fy}, interpolation=${interpolation})`;
      expect(resize(src, null, { fx, fy, interpolation })).toMatchMat(expected, { tolerance: 1 });
    }
  }
});

test('is bilinear at any size, depth and channel count', () => {
  const types = [fc.constantFrom(...DEPTHS), fc.integer({ min: 1, max: 6 })];
  forAll([oddShapes, oddShapes, ...types], (shape, [rows, cols], depth, channels) => {
    const src = noise(shape, CV_MAKETYPE(depth, channels), { low: 0, high: 127 });
    const neighbours = (i, from, to) => {
      const at = Math.min(Math.max(((i + 0.5) * from) / to - 0.5, 0), from - 1);
      return [Math.floor(at), Math.ceil(at), at % 1];
    };
    const expected = Mat.zeros([rows, cols], CV_MAKETYPE(CV_64F, channels));
    const [from, to] = [src.data, expected.data];
    for (let i = 0; i < to.length; i++) {
      const pixel = Math.floor(i / channels);
      const [top, bottom, v] = neighbours(Math.floor(pixel / cols), src.rows, rows);
      const [left, right, u] = neighbours(pixel % cols, src.cols, cols);
      const at = (y, x) => from[(y * src.cols + x) * channels + (i % channels)];
      const along = (y) => at(y, left) * (1 - u) + at(y, right) * u;
      to[i] = along(top) * (1 - v) + along(bottom) * v;
    }
    const tolerance = depth < 5 ? 0.52 : 1e-4;
    expect(resize(src, [cols, rows]).convertTo(CV_64F)).toMatchMat(expected, { tolerance });
  });
});

test('gives the same for views, and for each channel alone', () => {
  const choices = [fc.constantFrom(...DEPTHS), fc.constantFrom(...EXACT, ...ROUNDED)];
  const check = (shape, [rows, cols], depth, interpolation) => {
    const src = noise(shape, CV_MAKETYPE(depth, 3));
    const operation = (image, options) =>
      resize(image, [cols, rows], { ...options, interpolation });
    const green = (mat) =>
      Mat.wrap(
        mat.data.filter((_, i) => i % 3 === 1),
        mat.shape,
      );
    expectViewsAgree(src, operation);
    expect(green(operation(src, {}))).toMatchMat(operation(green(src), {}));
  };
  forAll([oddShapes, oddShapes, ...choices], check, 80);
});

test('keeps a NaN within the pixel whose area holds it', () => {
  const src = Mat.ones([5, 5], CV_32FC1).set(2, 2, Number.NaN);
  const { data } = resize(src, [3, 3], { interpolation: INTER_AREA });
  expect([...data].map(Number.isNaN)).toEqual([0, 0, 0, 0, 1, 0, 0, 0, 0].map(Boolean));
});

test('gives the same bytes on any number of threads', () => {
  const src = noise([301, 503], CV_8UC3);
  for (const interpolation of [INTER_NEAREST, INTER_LINEAR, INTER_CUBIC]) {
    expectThreadsAgree(() => resize(src, [640, 400], { interpolation }));
  }
  expectThreadsAgree(() => resize(src, [400, 170], { interpolation: INTER_AREA }));
});

test('names the argument that is wrong', () => {
  const src = noise([4, 4]);
  const refuses = (size, options, text) =>
    expect(() => resize(src, size, options)).toThrowCvError('BAD_ARGUMENT', text);
  refuses([0, 0], {}, 'resize: dsize must be at least 1×1, or null with the options fx and fy');
  refuses([-5, 10], {}, 'dsize.width must be an integer of at least 0, got -5');
  refuses(null, { fx: 2 }, 'fy must be a finite number above 0');
  refuses(null, { fx: 0.01, fy: 1 }, 'fx must be a factor that turns 4 pixels into 1 to');
  refuses([2, 2], { interpolation: 9 }, 'interpolation must be INTER_NEAREST,');
});
