import { CV_8SC1, CV_8UC1, CV_8UC3, CV_32FC1, Mat, Stream } from '@cv/core';
import {
  expectThreadsAgree,
  expectViewsAgree,
  filterNaively,
  filterTypes,
  forAll,
  noise,
  oddShapes,
  opencv,
  photo,
  windowsUpTo,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  dilate,
  erode,
  getStructuringElement,
  MORPH_CROSS,
  MORPH_ELLIPSE,
  MORPH_HITMISS,
  MORPH_RECT,
  MORPH_TOPHAT,
  morphologyEx,
} from './index.js';

test('getStructuringElement agrees with OpenCV', () => {
  for (const shape of [0, 1, 2, 3]) {
    for (const ksize of [
      [1, 1],
      [5, 1],
      [1, 4],
      [4, 4],
      [7, 5],
      [9, 13],
      [30, 21],
    ]) {
      expect(getStructuringElement(shape, ksize)).toMatchMat(
        opencv`cv2.getStructuringElement(${shape}, ${ksize})`,
      );
    }
  }
  expect(getStructuringElement(MORPH_CROSS, [3, 2], { anchor: [0, 1] }).toArray()).toEqual([
    [1, 0, 0],
    [1, 1, 1],
  ]);
});

test.for([CV_8UC3, CV_32FC1])('morphologyEx agrees with OpenCV for type %i', (type) => {
  const src = photo([11, 17], type);
  for (const kernel of [
    null,
    getStructuringElement(MORPH_RECT, [2, 3]),
    getStructuringElement(MORPH_ELLIPSE, [5, 4]),
  ]) {
    for (let op = 0; op < MORPH_HITMISS; op++) {
      const iterations = 1 + (op % 3);
      expect(morphologyEx(src, op, kernel, { iterations })).toMatchMat(
        opencv`cv2.morphologyEx(${src}, ${op}, ${kernel}, iterations=${iterations})`,
      );
    }
  }
});

test('hit-or-miss agrees with OpenCV', () => {
  const src = noise([12, 20], CV_8UC1, { high: 2 }).convertTo(-1, { alpha: 255 });
  for (const values of [
    [
      [0, 1, 0],
      [-1, 1, 0],
      [0, -1, 0],
    ],
    [[1, 1, 0]],
    [[-1], [-1]],
  ]) {
    const kernel = Mat.from(values, CV_8SC1);
    expect(morphologyEx(src, MORPH_HITMISS, kernel)).toMatchMat(
      opencv`cv2.morphologyEx(${src}, cv2.MORPH_HITMISS, ${kernel})`,
    );
  }
});

test('erode and dilate follow their definition for any type, element, anchor and border', () => {
  const windows = fc.oneof(windowsUpTo(7), windowsUpTo(70, 3), windowsUpTo(3, 30));
  forAll(
    [
      oddShapes,
      filterTypes,
      windows,
      fc.constantFrom(1, 2, 9),
      fc.boolean(),
      fc.constantFrom(undefined, 50),
    ],
    (shape, type, window, holes, dilates, borderValue) => {
      const src = noise(shape, type);
      // One point in `holes` is missing, or none.
      const kernel = noise([window.height, window.width], CV_8UC1, {
        low: +(holes === 1),
        high: holes,
      }).set(0, 0, 1);
      const [points, ignored] = [kernel.data, dilates ? -Infinity : Infinity];
      const pick = dilates ? Math.max : Math.min;
      const extremum = (values) =>
        values.reduce((best, value, i) => (points[i] ? pick(best, value) : best), ignored);
      const filter = (image, options) =>
        (dilates ? dilate : erode)(image, kernel, { ...window, borderValue, ...options });
      expect(filter(src, {})).toMatchMat(
        filterNaively(src, window, extremum, { outside: borderValue ?? ignored }),
      );
      expectViewsAgree(src, filter);
    },
    70,
  );
});

test('no iterations copy, and very many cost no more than the image', () => {
  const src = photo();
  expect(erode(src, getStructuringElement(MORPH_CROSS, [3, 3]), { iterations: 0 })).toMatchMat(src);
  expect(dilate(src, null, { iterations: 2e9 })).toMatchMat(
    src.clone().setTo(Math.max(...src.data)),
  );
});

test('several steps work in place and on a stream', async () => {
  const [src, stream] = [photo(), new Stream()];
  const kernel = getStructuringElement(MORPH_ELLIPSE, [5, 5]);
  const expected = morphologyEx(src, MORPH_TOPHAT, kernel, { iterations: 3 });
  const queued = morphologyEx(src, MORPH_TOPHAT, kernel, { iterations: 3, stream });
  await stream.waitForCompletion();
  expect(queued).toMatchMat(expected);
  expect(morphologyEx(src, MORPH_TOPHAT, kernel, { iterations: 3, dst: src })).toMatchMat(expected);
});

test.for([MORPH_RECT, MORPH_ELLIPSE])(
  'gives the same on any number of threads, for shape %i',
  (shape) => {
    const src = photo([501, 703]);
    expectThreadsAgree(() => erode(src, getStructuringElement(shape, [15, 15])));
  },
);

test('names the argument that is wrong', () => {
  expect(() => erode(photo(), [[0, 0]])).toThrowCvError('BAD_ARGUMENT', 'only zeros');
  expect(() => erode(photo(), null, { iterations: -1 })).toThrowCvError(
    'BAD_ARGUMENT',
    'iterations',
  );
  expect(() => morphologyEx(photo(), 8, null)).toThrowCvError(
    'BAD_ARGUMENT',
    'op must be MORPH_ERODE',
  );
  expect(() => morphologyEx(photo(), MORPH_HITMISS, [[255]])).toThrowCvError(
    'BAD_ARGUMENT',
    '1, 0 or -1',
  );
});
