import { CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC1, CV_32F, CV_32FC1, CV_32FC3, Mat } from '@cv/core';
import {
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
  pattern,
  photo,
  speckle,
} from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { INPAINT_NS, INPAINT_TELEA, inpaint } from './index.js';

const shape = [60, 70];
const damage = pattern(shape, (x, y) => {
  const isScratch = Math.abs(y - 20 - 8 * Math.sin(x / 6)) < 1.6 && x > 9 && x < 60;
  return isScratch || Math.hypot(x - 35, y - 43) < 5;
});
const holeSize = damage.data.filter(Boolean).length;

function errorInHoles(a, b) {
  const sum = a.data.reduce((total, value, i) => total + Math.abs(value - b.data[i]), 0);
  return sum / (holeSize * a.channels);
}

test.for([CV_8UC1, CV_8UC3, CV_16UC1, CV_32FC1])(
  'Navier–Stokes agrees with OpenCV for type %i',
  (type) => {
    const src = photo(shape, type).setTo(255, { mask: damage });
    for (const radius of [1, 3, 6]) {
      const expected = opencv`cv2.inpaint(${src}, ${damage}, ${radius}, cv2.INPAINT_NS)`;
      expect(inpaint(src, damage, radius, INPAINT_NS)).toMatchMat(expected, { tolerance: 1 });
    }
  },
);

test.for([CV_8UC1, CV_8UC3])(
  "Telea's method is near OpenCV's, and as true, for type %i",
  (type) => {
    const truth = photo(shape, type);
    const src = truth.clone().setTo(255, { mask: damage });
    const expected = opencv`cv2.inpaint(${src}, ${damage}, 3, cv2.INPAINT_TELEA)`;
    const actual = inpaint(src, damage, 3, INPAINT_TELEA);
    // OpenCV adds half a level to each pixel, and later pixels inherit that.
    expect(errorInHoles(actual, expected)).toBeLessThan(1.5);
    expect(errorInHoles(actual, truth)).toBeLessThan(1.05 * errorInHoles(expected, truth));
  },
);

describe.for([INPAINT_NS, INPAINT_TELEA])('method %i', (method) => {
  test('restores a flat colour exactly, up to the edges', () => {
    const types = fc.constantFrom(CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC1, CV_32FC3);
    forAll([oddShapes, types, fc.nat()], (size, type, seed) => {
      const flat = Mat.zeros(size, type).setTo([101, 30, 255, 7]);
      const mask = speckle(size, 0.7, seed).set(0, 0, 0);
      const src = flat.clone().setTo(0, { mask });
      expect(inpaint(src, mask, 1 + (seed % 4), method)).toMatchMat(flat, { tolerance: 0.01 });
    });
  });

  test('never looks at what the holes held', () => {
    const src = photo(shape, CV_32FC3);
    const expected = inpaint(src, damage, 3, method);
    expect(inpaint(src.setTo(Number.NaN, { mask: damage }), damage, 3, method)).toMatchMat(
      expected,
    );
  });

  test('keeps floats from 0 to 1 in their range', () => {
    const src = photo(shape).convertTo(CV_32F, { alpha: 1 / 255 });
    expect(errorInHoles(inpaint(src, damage, 3, method), src)).toBeLessThan(0.1);
  });

  test('works on views and in place', () => {
    const src = photo(shape, CV_8UC3);
    expectViewsAgree(src, (image, options) => inpaint(image, damage, 2, method, options));
    const expected = inpaint(src, damage, 2, method);
    expect(inpaint(src, damage, 2, method, { dst: src })).toMatchMat(expected);
  });

  test('copies an image that is all known, or all hole', () => {
    const src = noise([5, 6]);
    expect(inpaint(src, Mat.zeros([5, 6]), 3, method)).toMatchMat(src);
    expect(inpaint(src, Mat.ones([5, 6]), 3, method)).toMatchMat(src);
  });
});

test('names the argument that is wrong', () => {
  expect(() => inpaint(noise([4, 4]), damage, 3, 0)).toThrowCvError(
    'BAD_SIZE',
    'inpaintMask must be 4×4',
  );
  expect(() => inpaint(damage, damage, 101, 0)).toThrowCvError('BAD_ARGUMENT', 'from 0 to 100');
});
