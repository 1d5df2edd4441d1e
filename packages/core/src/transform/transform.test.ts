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
import { CV_8UC3, CV_32F, CV_64F, CV_MAKETYPE, Mat, saturateCast, transform } from '../index.js';

test.for(DEPTHS)('agrees with OpenCV in depth %i', (depth) => {
  const src = noise([2, 9], CV_MAKETYPE(depth, 3));
  for (const shape of [
    [3, 3],
    [2, 4],
  ]) {
    const m = noise(shape, CV_32F, { low: -1, high: 1 });
    const limits =
      depth < CV_32F ? { tolerance: 1 } : { relative: depth === CV_32F ? 1e-6 : 1e-15 };
    expect(transform(src, m)).toMatchMat(opencv`cv2.transform(${src}, ${m})`, limits);
  }
});

test('follows its definition at any size, depth and channel counts', () => {
  const counts = fc.integer({ min: 1, max: 6 });
  forAll(
    [oddShapes, fc.constantFrom(...DEPTHS), counts, counts],
    (shape, depth, inputs, outputs) => {
      // Small whole numbers and halves keep every sum exact.
      const src = noise(shape, CV_MAKETYPE(0, inputs)).convertTo(depth);
      const m = noise([outputs, inputs + 1], 1, { low: -4, high: 5 })
        .convertTo(CV_64F, { alpha: 0.5 })
        .toArray();
      const expected = new Mat(shape, CV_MAKETYPE(depth, outputs));
      const [from, to] = [src.data, expected.data];
      for (let i = 0; i < to.length; i++) {
        const pixel = Math.floor(i / outputs) * inputs;
        const sum = m[i % outputs].reduce(
          (total, weight, c) => total + weight * (c < inputs ? from[pixel + c] : 1),
          0,
        );
        to[i] = saturateCast(sum, depth);
      }
      expect(transform(src, m)).toMatchMat(expected);
      expectViewsAgree(src, (image, options) => transform(image, m, options));
    },
    80,
  );
});

test('works in place, on any number of threads', () => {
  const m = noise([3, 4], CV_64F, { low: 0, high: 0.6 });
  const src = noise([301, 303], CV_8UC3);
  expectThreadsAgree(() => transform(src, m));
  expect(transform(src, m)).toMatchMat(transform(src, m, { dst: src }));
});

test('refuses a matrix that does not fit the channels', () => {
  expect(() => transform(noise([2, 2], CV_8UC3), [[1, 2]])).toThrowCvError(
    'BAD_SIZE',
    'transform: m must be 3 or 4 wide',
  );
});
