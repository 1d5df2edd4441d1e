import {
  CV_8S,
  CV_8U,
  CV_8UC1,
  CV_8UC3,
  CV_16SC1,
  CV_32F,
  CV_32FC1,
  CV_32S,
  CV_64F,
  CV_MAKETYPE,
  Mat,
  meanStdDev,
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
import { columnSum, integral, integral2, integral3, rectStdDev, sqrIntegral } from './index.js';

test.for([CV_8UC1, CV_8UC3, CV_16SC1, CV_32FC1])('agree with OpenCV for type %i', (type) => {
  for (const shape of [
    [5, 19],
    [9, 3],
    [1, 1],
  ]) {
    const src = noise(shape, type);
    const expected = opencv`cv2.integral3(${src})`;
    const close = { relative: 1e-14 };
    for (const results of [integral3(src), integral2(src), [integral(src), sqrIntegral(src)]]) {
      for (const [i, mat] of Object.values(results).entries())
        expect(mat).toMatchMat(expected[i], close);
    }
  }
});

test('follow their definitions at any size, depth and channel count', () => {
  const types = [
    fc.constantFrom(...DEPTHS),
    fc.integer({ min: 1, max: 5 }),
    fc.constantFrom(CV_32S, CV_32F, CV_64F),
  ];
  const check = ([rows, cols], depth, channels, wanted) => {
    const src = noise([rows, cols], CV_MAKETYPE(CV_8U, channels), { high: 50 }).convertTo(depth);
    const sdepth = Math.max(wanted, depth);
    const type = CV_MAKETYPE(sdepth, channels);
    const [sum, sqsum] = [1, 2].map(() => Mat.zeros([rows + 1, cols + 1], type));
    const columns = Mat.zeros([rows, cols], type);
    const [length, step] = [cols * channels, (cols + 1) * channels];
    for (const [i, value] of src.data.entries()) {
      const at = (Math.floor(i / length) + 1) * step + (i % length) + channels;
      const before = ({ data }) =>
        data[at - channels] + data[at - step] - data[at - step - channels];
      sum.data[at] = before(sum) + value;
      sqsum.data[at] = before(sqsum) + value * value;
      columns.data[i] = (columns.data[i - length] ?? 0) + value;
    }
    expect(integral2(src, { sdepth, sqdepth: sdepth })).toEqual({ sum, sqsum });
    expect(columnSum(src, { sdepth })).toMatchMat(columns);
    expectViewsAgree(src, integral);
    expectViewsAgree(src, (image, { dst }) => integral3(image, { tilted: dst }).tilted);
  };
  forAll([oddShapes, ...types], check);
});

test('rectStdDev is the deviation of each window', () => {
  const src = noise([9, 30], CV_8UC3);
  const { sum, sqsum } = integral2(src);
  const deviations = rectStdDev(sum, sqsum, [2, 1, 5, 4]);
  expect(deviations.shape).toEqual([5, 24]);
  for (const [x, y] of [
    [0, 0],
    [7, 2],
    [23, 4],
  ]) {
    const { stddev } = meanStdDev(src.roi([x + 2, y + 1, 5, 4]));
    for (const c of [0, 1, 2]) expect(deviations.at(y, x, c)).toBeCloseTo(stddev.data[c], 4);
  }
});

test('integer sums wrap around, and their differences stay right', () => {
  const src = Mat.zeros([2, 20], CV_32S).setTo(2 ** 30);
  const sum = integral(src, { sdepth: CV_32S });
  expect(sum.at(1, 2)).toBe(-(2 ** 31));
  expect((sum.at(2, 20) - sum.at(2, 19) - sum.at(1, 20) + sum.at(1, 19)) | 0).toBe(2 ** 30);
});

test('gives the same on any number of threads', () => {
  const bytes = noise([401, 503], CV_8UC3);
  expectThreadsAgree(() => integral(bytes));
  const src = noise([401, 503], CV_32FC1);
  expectThreadsAgree(() => integral(src, { sdepth: CV_32F }));
});

test('names the argument that is wrong', () => {
  const { sum, sqsum } = integral2(noise([4, 4]));
  expect(() => integral(noise([2, 2]), { sdepth: CV_8U })).toThrowCvError(
    'BAD_TYPE',
    'sdepth must be CV_32S, CV_32F or CV_64F',
  );
  expect(() => integral(noise([2, 2], CV_32F), { sdepth: CV_32S })).toThrowCvError(
    'BAD_TYPE',
    'CV_32F or CV_64F for an image of CV_32F',
  );
  expect(() => rectStdDev(sum, sqsum, [1, 0, 4, 4])).toThrowCvError(
    'BAD_ARGUMENT',
    'inside the 4×4 image',
  );
});

test('the squares of negative bytes are positive in 32-bit sums too', () => {
  const src = Mat.from([[-3, 5, -128]], CV_8S);
  const [, squares] = Object.values(integral2(src, { sdepth: CV_32S, sqdepth: CV_32S }));
  expect(squares.toArray()[1]).toEqual([0, 9, 34, 16418]);
});
