import { asView, expectThreadsAgree, expectViewsAgree, forAll, noise, opencv } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  CV_8S,
  CV_32F,
  CV_32FC2,
  CV_64F,
  CV_64FC2,
  GEMM_1_T,
  GEMM_2_T,
  GEMM_3_T,
  gemm,
  Mat,
  Stream,
} from '../index.js';

const shaped = (rows, cols, transposed) => (transposed ? [cols, rows] : [rows, cols]);

test.for([CV_32F, CV_64F, CV_32FC2, CV_64FC2])('agrees with OpenCV for type %i', (type) => {
  for (let flags = 0; flags < 8; flags++) {
    const a = noise(shaped(3, 4, flags & GEMM_1_T), type);
    const b = noise(shaped(4, 5, flags & GEMM_2_T), type, { seed: 2 });
    const src3 = noise(shaped(3, 5, flags & GEMM_3_T), type, { seed: 3 });
    expect(gemm(a, b, { alpha: 0.5, src3, beta: -20, flags })).toMatchMat(
      opencv`cv2.gemm(${a}, ${b}, 0.5, ${src3}, -20, flags=${flags})`,
      { relative: a.depth === CV_32F ? 1e-6 : 1e-15 },
    );
  }
});

/** Multiplies small whole numbers, whose sums are exact in any order. */
function expectExactProduct(rows, inner, cols, depth, flags) {
  const whole = (shape, seed) => noise(shape, CV_8S, { seed, low: -9, high: 10 }).convertTo(depth);
  const a = whole(shaped(rows, inner, flags & GEMM_1_T), 1);
  const b = whole(shaped(inner, cols, flags & GEMM_2_T), 2);
  const expected = new Mat([rows, cols], depth);
  const [left, right, sums] = [a.data, b.data, expected.data];
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < cols; x++) {
      for (let k = 0; k < inner; k++) {
        sums[y * cols + x] +=
          left[flags & GEMM_1_T ? k * rows + y : y * inner + k] *
          right[flags & GEMM_2_T ? x * inner + k : k * cols + x];
      }
    }
  }
  expect(gemm(a, asView(b), { flags })).toMatchMat(expected);
  expectViewsAgree(a, (src, options) => gemm(src, b, { ...options, flags }));
}

test('follows its definition at any size', () => {
  const sides = fc.oneof(
    fc.constant(1),
    fc.integer({ min: 2, max: 70 }),
    fc.integer({ min: 2, max: 20 }),
  );
  forAll(
    [sides, sides, sides, fc.constantFrom(CV_32F, CV_64F), fc.nat(3)],
    expectExactProduct,
    120,
  );
  expectExactProduct(9, 530, 561, CV_32F, 0);
  expectExactProduct(9, 300, 281, CV_64F, GEMM_1_T | GEMM_2_T);
});

test('gives the same bytes on any number of threads', () => {
  for (const [rows, inner, cols] of [
    [130, 270, 151],
    [701, 100, 30],
    [700, 500, 1],
  ]) {
    const [a, b] = [noise([rows, inner], CV_32F), noise([inner, cols], CV_32F)];
    expectThreadsAgree(() => gemm(a, b));
  }
});

test('may write over an operand, take lists, and be queued', async () => {
  const a = Mat.from(
    [
      [1, 2],
      [3, 4],
    ],
    CV_32F,
  );
  expect(gemm(a, [1, 1]).toArray()).toEqual([[3], [7]]);
  const stream = new Stream();
  gemm(a, a, { src3: a, dst: a, stream });
  await stream.waitForCompletion();
  expect(a.toArray()).toEqual([
    [8, 12],
    [18, 26],
  ]);
});

test('takes empty matrices, and ignores src3 when beta is 0', () => {
  const empty = (shape) => new Mat(shape, CV_64F);
  expect(gemm(empty([2, 0]), empty([0, 3]), { dst: noise([2, 3], CV_64F) })).toMatchMat(
    empty([2, 3]),
  );
  expect(gemm(empty([0, 2]), empty([2, 3])).shape).toEqual([0, 3]);
  expect(gemm([[2]], [[3]], { src3: [[Number.NaN]], beta: 0 }).at(0, 0)).toBe(6);
});

test('names the argument that is wrong', () => {
  const a = noise([3, 4], CV_32F);
  expect(() => gemm(a, a)).toThrowCvError('BAD_SIZE', 'gemm: src2 must be 4 high');
  expect(() => gemm(a, a, { flags: GEMM_2_T, src3: a })).toThrowCvError(
    'BAD_SIZE',
    'src3 must be 3×3',
  );
  expect(() => gemm(a, noise([4, 3], CV_64F))).toThrowCvError(
    'BAD_TYPE',
    'src2 must be of the type of src1',
  );
  expect(() => gemm(noise([2, 2]), a)).toThrowCvError(
    'BAD_TYPE',
    'src1 must be of depth CV_32F or CV_64F',
  );
});
