import {
  CV_8U,
  CV_8UC1,
  CV_8UC3,
  CV_16U,
  CV_32F,
  CV_32FC1,
  CV_32FC3,
  CV_64F,
  CV_MAKETYPE,
  Mat,
} from '@cv/core';
import { asView, expectThreadsAgree, forAll, noise, oddShapes, opencv } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { accumulate, accumulateProduct, accumulateSquare, accumulateWeighted } from './index.js';

const maskOf = (shape) => noise(shape, CV_8UC1, { seed: 5, high: 3 });

test('agrees with OpenCV', () => {
  const [a, b] = [1, 2].map((seed) => noise([3, 11], CV_8UC3, { seed }));
  const [sum, mask, close] = [noise([3, 11], CV_32FC3), maskOf([3, 11]), { relative: 1e-6 }];
  expect(accumulate(a, sum.clone())).toMatchMat(opencv`cv2.accumulate(${a}, ${sum})`);
  expect(accumulateSquare(a, sum.clone(), { mask })).toMatchMat(
    opencv`cv2.accumulateSquare(${a}, ${sum}, ${mask})`,
  );
  expect(accumulateProduct(a, b, sum.clone())).toMatchMat(
    opencv`cv2.accumulateProduct(${a}, ${b}, ${sum})`,
  );
  expect(accumulateWeighted(a, sum.clone(), 0.3, { mask })).toMatchMat(
    opencv`cv2.accumulateWeighted(${a}, ${sum}, 0.3, ${mask})`,
    close,
  );
});

test('follows its definition at any size and type, in views and under masks', () => {
  const depths = fc.constantFrom(
    ...[CV_8U, CV_16U, CV_32F].flatMap((depth) => [
      [depth, CV_32F],
      [depth, CV_64F],
    ]),
    [CV_64F, CV_64F],
  );
  forAll(
    [oddShapes, depths, fc.integer({ min: 1, max: 5 }), fc.boolean(), fc.boolean()],
    (shape, [from, to], channels, masked, isView) => {
      const [a, b] = [1, 2].map((seed) => noise(shape, CV_MAKETYPE(from, channels), { seed }));
      const before = noise(shape, CV_MAKETYPE(to, channels), { seed: 3 });
      const mask = masked ? maskOf(shape) : null;
      const check = (operation, formula) => {
        const sum = isView ? asView(before) : before.clone();
        const [x, y, on] = [a.data, b.data, mask?.data];
        const expected = before.data.map((old, i) =>
          on?.[Math.floor(i / channels)] === 0 ? old : formula(old, x[i], y[i]),
        );
        expect(operation(sum)).toBe(sum);
        expect(sum).toMatchMat(Mat.wrap(expected, shape, channels), {
          relative: to === CV_32F ? 1e-6 : 1e-14,
        });
      };
      check(
        (sum) => accumulateProduct(a, b, sum, { mask }),
        (old, x, y) => old + x * y,
      );
      check(
        (sum) => accumulateWeighted(a, sum, 0.1, { mask }),
        (old, x) => 0.9 * old + 0.1 * x,
      );
    },
  );
});

test('gives the same bytes on any number of threads', () => {
  const [src, mask] = [noise([401, 503], CV_8UC3), maskOf([401, 503])];
  expectThreadsAgree(() => accumulateWeighted(src, Mat.ones(src.shape, CV_32FC3), 0.3, { mask }));
});

test('names the argument that is wrong', () => {
  const src = noise([2, 2]);
  expect(() => accumulate(src, src)).toThrowCvError(
    'BAD_TYPE',
    'dst must be of depth CV_32F or CV_64F',
  );
  expect(() => accumulate(src, Mat.zeros([2, 3], CV_32FC1))).toThrowCvError(
    'BAD_SIZE',
    'dst must be 2×2',
  );
  expect(() =>
    accumulate(src, [
      [0, 0],
      [0, 0],
    ]),
  ).toThrowCvError('BAD_ARGUMENT', 'dst must be a Mat');
});
