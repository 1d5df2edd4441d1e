import {
  CV_8U,
  CV_8UC1,
  CV_8UC2,
  CV_8UC3,
  CV_16SC3,
  CV_16U,
  CV_32F,
  CV_32FC3,
  CV_MAKETYPE,
  Mat,
} from '@cv/core';
import {
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
} from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toBgr, toGrey } from '../internal.js';
import * as colour from './index.js';

const { cvtColor } = colour;
const CODES = Object.fromEntries(
  Object.entries(colour)
    .filter(([name]) => name.startsWith('COLOR_'))
    .map(([name, code]) => [name.slice(6), code])
    .sort(),
);
const NAMES = Object.keys(CODES).filter(
  (name, i, all) => all.findIndex((other) => CODES[other] === CODES[name]) === i,
);

function input(shape, depth, channels) {
  return noise(shape, CV_MAKETYPE(depth, channels), depth === CV_32F ? { low: 0, high: 1 } : {});
}

function channelsOf(name) {
  if (/^(GRAY|Bayer)|^YUV2.*(420|NV..|YV12)$/i.test(name)) return [1];
  if (/^BGR5|^YUV2.*_/.test(name)) return [2];
  if (/mRGBA/.test(name)) return [4];
  return /^L?(BGR|RGB)/.test(name) ? [3, 4] : [3];
}

function depthsOf(name) {
  if (/Bayer/i.test(name)) return [CV_8U, CV_16U];
  if (/HSV|HLS|Lab|Luv/i.test(name)) return [CV_8U, CV_32F];
  return /5[56]5|mRGBA|YUV.*_/.test(name) ? [CV_8U] : [CV_8U, CV_16U, CV_32F];
}

/** The differences from OpenCV that docs/colour.md states, for CV_8U, CV_16U and CV_32F. */
const TOLERANCES = [
  [/Lab|Luv/i, [2, 0, 0.5]],
  [/2HSV/, [0, 0, 0.01]],
  [/XYZ/, [1, 16, 1e-6]],
  [/HSV|HLS/, [1, 0, 1e-3]],
  [/YUV2GRAY/, [0]],
  [/YUV|YCr|Bayer.*GRAY/i, [1, 3, 1e-6]],
  [/./, [0, 0, 1e-6]],
];

test("the constants have OpenCV's values", () => {
  expect(CODES).toEqual(
    opencv`{name: getattr(cv2, 'COLOR_' + name) for name in ${Object.keys(CODES)}}`,
  );
});

test.for(NAMES)('%s agrees with OpenCV', (name) => {
  const [, tolerances] = TOLERANCES.find(([pattern]) => pattern.test(name));
  // Most triples of these spaces are no colour at all, so real ones are made first.
  const [, space, target] = /^(HSV|HLS|Lab|Luv)2(L?)/i.exec(name) ?? [];
  for (const depth of depthsOf(name)) {
    let src = input([6, 4], depth, channelsOf(name)[CODES[name] % channelsOf(name).length]);
    if (space) src = opencv`cv2.cvtColor(${src}, ${CODES[`${target}BGR2${space}`]})`;
    const tolerance = tolerances[[CV_8U, CV_16U, CV_32F].indexOf(depth)];
    expect(cvtColor(src, CODES[name])).toMatchMat(opencv`cv2.cvtColor(${src}, ${CODES[name]})`, {
      tolerance,
    });
  }
});

describe('at any size', () => {
  const cases = (names) =>
    fc
      .constantFrom(...names)
      .chain((name) =>
        fc.tuple(
          fc.constant(name),
          fc.constantFrom(...depthsOf(name)),
          fc.constantFrom(...channelsOf(name)),
        ),
      );

  test('views give what packed images do', () => {
    forAll(
      [cases(NAMES), fc.integer({ min: 2, max: 70 })],
      ([name, depth, channels], pairs) => {
        const operation = (image, options) => cvtColor(image, CODES[name], options);
        expectViewsAgree(input([6, 2 * pairs], depth, channels), operation);
      },
      150,
    );
  });

  test('a pixel does not depend on its place in a vector', () => {
    const pointwise = NAMES.filter((name) => !/Bayer|420|NV..|YV12/i.test(name));
    forAll(
      [cases(pointwise), fc.integer({ min: 1, max: 150 })],
      ([name, depth, channels], pairs) => {
        const row = input([1, 2 * pairs], depth, channels);
        const column = Mat.zeros([pairs, 3], row.type).colRange(0, 2);
        row.reshape(0, pairs).copyTo(column);
        expect(cvtColor(row, CODES[name])).toMatchMat(cvtColor(column, CODES[name]).reshape(0, 1));
      },
      150,
    );
  });

  test.for(['YUV2BGR_I420', 'YUV2RGBA_NV21', 'BGR2YUV_YV12', 'BayerGR2BGR', 'BayerBG2BGR_EA'])(
    '%s agrees with OpenCV on wide rows',
    (name) => {
      const src = input([6, 150], CV_8U, channelsOf(name)[0]);
      const tolerance = name.includes('YUV') ? 1 : 0;
      expect(cvtColor(src, CODES[name])).toMatchMat(opencv`cv2.cvtColor(${src}, ${CODES[name]})`, {
        tolerance,
      });
    },
  );

  test('a swap in place gives what it does into another image', () => {
    forAll([oddShapes, cases(['BGR2RGB', 'BGRA2RGBA', 'BGR2HSV'])], (shape, [name, depth]) => {
      const image = input(shape, depth, name.startsWith('BGRA') ? 4 : 3);
      const expected = cvtColor(image, CODES[name]);
      expect(cvtColor(image, CODES[name], { dst: image })).toMatchMat(expected);
    });
  });
});

test("8-bit HSV has OpenCV's bytes for every saturation and value", () => {
  const src = Mat.zeros([256, 256], CV_8UC3);
  const { data } = src;
  for (let i = 0; i < 65536; i++)
    data.set([i >> 8, i & 255, ((i >> 8) + (i & 255)) >> (1 + (i % 3))], 3 * i);
  const checksums = (image) =>
    image.toArray().map((row) => row.flat().reduce((sum, v, i) => sum + v * (i + 1), 0));
  for (const code of [colour.COLOR_BGR2HSV, colour.COLOR_RGB2HSV_FULL]) {
    const expected = opencv`(cv2.cvtColor(${src}, ${code}).reshape(256, -1) * np.arange(1, 769)).sum(1).tolist()`;
    expect(checksums(cvtColor(src, code))).toEqual(expected);
  }
});

test('float Lab follows the formulas of the CIE', () => {
  const src = input([9, 31], CV_32F, 3);
  src.set(0, 0, 0).set(0, 1, 1).set(0, 2, 0.01);
  const linear = (x) => (x > 0.04045 ? ((x + 0.055) / 1.055) ** 2.4 : x / 12.92);
  const f = (t) => (t > (6 / 29) ** 3 ? Math.cbrt(t) : t / (3 * (6 / 29) ** 2) + 4 / 29);
  const lab = (pixel) => {
    const [b, g, r] = pixel.map(linear);
    const x = f((0.412453 * r + 0.35758 * g + 0.180423 * b) / 0.950456);
    const y = f(0.212671 * r + 0.71516 * g + 0.072169 * b);
    const z = f((0.019334 * r + 0.119193 * g + 0.950227 * b) / 1.088754);
    return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
  };
  const expected = Mat.from(
    src.toArray().map((row) => row.map(lab)),
    CV_32FC3,
  );
  expect(cvtColor(src, colour.COLOR_BGR2Lab)).toMatchMat(expected, { tolerance: 1e-3 });
});

test.for(['HSV', 'HLS', 'Lab', 'Luv', 'XYZ'])(
  'floats come back from %s, with an opaque alpha on request',
  (space) => {
    const src = input([7, 53], CV_32F, 3);
    src.set(0, 0, 0).set(0, 1, 1).set(0, 2, 0.5);
    const back = cvtColor(cvtColor(src, CODES[`BGR2${space}`]), CODES[`${space}2RGB`], {
      dstCn: 4,
    });
    expect(back).toMatchMat(cvtColor(src, colour.COLOR_BGR2RGBA), { tolerance: 2e-4 });
  },
);

test('hue wraps around', () => {
  const hsv = (hue) => cvtColor(Mat.from([[[hue, 1, 1]]], CV_32FC3), colour.COLOR_HSV2BGR);
  for (const hue of [-330, 390]) expect(hsv(hue)).toMatchMat(hsv(30), { tolerance: 1e-5 });
});

test.for(['BGR2GRAY', 'BGR2RGBA', 'BGR2Lab', 'YUV2BGR_I420', 'BGR2YUV_I420', 'BayerBG2GRAY'])(
  '%s gives the same bytes on any number of threads',
  (name) => {
    const src = input([606, 802], CV_8U, channelsOf(name)[0]);
    expectThreadsAgree(() => cvtColor(src, CODES[name]));
  },
);

test('toGrey and toBgr take any image, and leave alone one that needs nothing', () => {
  const [grey, bgr, bgra] = [1, 3, 4].map((channels) => input([3, 5], CV_8U, channels));
  expect(toGrey('test', grey)).toBe(grey);
  expect(toBgr('test', bgr)).toBe(bgr);
  expect(toGrey('test', bgra)).toMatchMat(cvtColor(bgra, colour.COLOR_BGRA2GRAY));
  expect(toBgr('test', grey)).toMatchMat(cvtColor(grey, colour.COLOR_GRAY2BGR));
  expect(toBgr('test', bgra)).toMatchMat(cvtColor(bgra, colour.COLOR_BGRA2BGR));
});

test.for([
  [[4, 4], CV_8UC2, 'BGR2GRAY', 'BAD_TYPE', 'src must be of 3 or 4 channels'],
  [[4, 4], CV_16SC3, 'BGR2HSV', 'BAD_TYPE', 'src must be of depth CV_8U or CV_32F'],
  [[0, 0], CV_8UC3, 'BGR2GRAY', 'BAD_SIZE', 'src must be non-empty'],
  [[4, 4], CV_8UC1, 'YUV2BGR_NV12', 'BAD_SIZE', 'a multiple of 3 rows'],
  [[4, 3], CV_8UC3, 'BGR2YUV_YUY2', 'BAD_SIZE', 'of an even width'],
  [[2, 9], CV_8UC1, 'BayerBG2BGR', 'BAD_SIZE', 'at least 3×3'],
  [[4, 4], CV_8UC3, 'BGR2GREY', 'BAD_ARGUMENT', 'code must be a COLOR_* constant'],
])('refuses %j of type %i for %s', ([shape, type, name, code, message]) => {
  expect(() => cvtColor(Mat.zeros(shape, type), CODES[name])).toThrowCvError(code, message);
});

test('refuses channels that the code cannot give', () => {
  expect(() =>
    cvtColor(input([2, 2], CV_8U, 3), colour.COLOR_BGR2HSV, { dstCn: 4 }),
  ).toThrowCvError('BAD_ARGUMENT', 'dstCn must be 0 or 3');
});
