import { asView, expectThreadsAgree, expectViewsAgree, forAll, noise, opencv } from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  CV_8S,
  CV_32F,
  CV_64F,
  DECOMP_CHOLESKY,
  DECOMP_EIG,
  DECOMP_LU,
  DECOMP_NORMAL,
  DECOMP_QR,
  DECOMP_SVD,
  determinant,
  GEMM_1_T,
  gemm,
  invert,
  Mat,
  solve,
} from '../index.js';

const METHODS = [DECOMP_LU, DECOMP_SVD, DECOMP_EIG, DECOMP_CHOLESKY, DECOMP_QR];
const SINGULAR = [
  [1, 2, 3],
  [2, 5, 7],
  [3, 7, 10],
];
const depths = fc.constantFrom(CV_32F, CV_64F);
const limit = (depth) => ({ relative: depth === CV_32F ? 2e-5 : 1e-13 });
const unit = (shape, depth, seed = 1) => noise(shape, depth, { seed, low: -1, high: 1 });

function positiveDefinite(side, depth) {
  // Sixteenths keep the product exact, and so the same on every backend.
  const whole = noise([2 * side, side], CV_8S, { low: -16, high: 17 });
  const tall = whole.convertTo(depth, { alpha: 1 / 16 });
  return gemm(tall, tall, { flags: GEMM_1_T, src3: Mat.eye([side, side], depth) });
}

describe.for([CV_32F, CV_64F])('in depth %i', (depth) => {
  test('agrees with OpenCV', () => {
    const [a, b, tall] = [positiveDefinite(6, depth), unit([6, 2], depth), unit([6, 3], depth, 2)];
    for (const flags of METHODS) {
      expect(solve(a, b, { flags }).dst).toMatchMat(
        opencv`cv2.solve(${a}, ${b}, flags=${flags})[1]`,
        limit(depth),
      );
      if (flags === DECOMP_QR) continue;
      const [expectedRatio, inverse] = opencv`cv2.invert(${a}, flags=${flags})`;
      const { invertibility, dst } = invert(a, { flags });
      expect(invertibility).toBeCloseTo(expectedRatio, 5);
      expect(dst).toMatchMat(inverse, limit(depth));
    }
    for (const flags of [
      DECOMP_SVD,
      DECOMP_QR,
      ...METHODS.map((method) => method | DECOMP_NORMAL),
    ]) {
      expect(solve(tall, b, { flags }).dst).toMatchMat(
        opencv`cv2.solve(${tall}, ${b}, flags=${flags})[1]`,
        limit(depth),
      );
    }
    for (const side of [1, 2, 3, 4, 37]) {
      const square = unit([side, side], depth);
      expect(
        determinant(asView(square)) / opencv`np.linalg.det(${square}.astype(float))`,
      ).toBeCloseTo(1, 11);
    }
  });

  test('reports a singular matrix, or gives its pseudo-inverse', () => {
    const a = Mat.from(SINGULAR, depth);
    for (const flags of [DECOMP_LU, DECOMP_CHOLESKY, DECOMP_QR]) {
      expect(solve(a, [1, 2, 3], { flags, dst: unit([3, 1], depth) })).toEqual({
        success: false,
        dst: new Mat([3, 1], depth),
      });
    }
    expect(invert(a)).toEqual({ invertibility: 0, dst: new Mat([3, 3], depth) });
    for (const flags of [DECOMP_SVD, DECOMP_EIG]) {
      const { invertibility, dst } = invert(a, { flags });
      expect(invertibility).toBe(0);
      expect(dst).toMatchMat(opencv`np.linalg.pinv(${a}, 1e-6)`, limit(depth));
    }
    expect(determinant(Mat.ones([5, 5], depth))).toBe(0);
  });

  test('does not take small or unlike units for singularity', () => {
    const a = Mat.from(
      [
        [1e-12, 2e-12],
        [1e10, 1e10],
      ],
      depth,
    );
    expect(solve(a, [5e-12, 3e10]).dst).toMatchMat(Mat.from([1, 2], depth), limit(depth));
  });

  test('fails on values that are not finite', () => {
    for (const bad of [Number.NaN, Infinity]) {
      for (const [y, x] of [
        [0, 0],
        [17, 3],
        [19, 19],
      ]) {
        const a = positiveDefinite(20, depth).set(y, x, bad).set(x, y, bad);
        for (const flags of METHODS) {
          expect(solve(a, unit([20, 1], depth), { flags })).toEqual({
            success: false,
            dst: new Mat([20, 1], depth),
          });
        }
      }
    }
  });
});

test('recovers a known solution at any size', () => {
  forAll(
    [
      fc.integer({ min: 1, max: 110 }),
      fc.constantFrom(1, 2, 21, 101),
      depths,
      fc.constantFrom(...METHODS),
    ],
    (side, sides, depth, flags) => {
      const [a, x] = [positiveDefinite(side, depth), unit([side, sides], depth, 3)];
      const b = gemm(a, x);
      expect(solve(a, b, { flags }).dst).toMatchMat(x, limit(depth));
      expectViewsAgree(a, (src, options) => solve(src, asView(b), { ...options, flags }).dst);
    },
    60,
  );
});

test('fits tall systems, and gives wide ones their shortest solution', () => {
  for (const shape of [
    [7, 1],
    [90, 35],
    [300, 70],
  ]) {
    const [a, x] = [unit(shape, CV_64F), unit([shape[1], 13], CV_64F)];
    for (const flags of [DECOMP_QR, DECOMP_SVD])
      expect(solve(a, gemm(a, x), { flags }).dst).toMatchMat(x, limit(CV_64F));
  }
  expect(solve([[3, 4]], [25], { flags: DECOMP_SVD }).dst).toMatchMat(
    Mat.from([3, 4]),
    limit(CV_64F),
  );
});

test('inverts a matrix that needs pivoting, in place', () => {
  for (const side of [1, 2, 17, 50, 131, 210]) {
    const a = unit([side, side], CV_64F);
    const inverse = asView(a);
    expect(invert(inverse, { dst: inverse }).invertibility).toBe(1);
    expect(gemm(a, inverse)).toMatchMat(Mat.eye(a.shape, CV_64F), { tolerance: 1e-10 });
  }
});

test.for([DECOMP_LU, DECOMP_CHOLESKY, DECOMP_SVD])(
  'method %i gives the same bytes on any number of threads',
  (flags) => {
    const a = positiveDefinite(193, CV_64F);
    expectThreadsAgree(() => invert(a, { flags }).dst);
    expect(gemm(a, invert(a, { flags }).dst)).toMatchMat(Mat.eye(a.shape, CV_64F), {
      tolerance: 1e-12,
    });
  },
);

test('a determinant overflows only if its value does', () => {
  expect(determinant(Mat.diag([1e200, 1e200, 1e-200, -1e-200]))).toBeCloseTo(-1, 12);
});

test('names the argument that is wrong', () => {
  const tall = unit([4, 3], CV_64F);
  expect(() => invert(tall)).toThrowCvError(
    'BAD_SIZE',
    'invert: src must be square (DECOMP_SVD takes any shape)',
  );
  expect(() => invert(SINGULAR, { flags: DECOMP_QR })).toThrowCvError(
    'BAD_ARGUMENT',
    'flags must be DECOMP_LU,',
  );
  expect(() => solve(tall, [1, 2, 3])).toThrowCvError(
    'BAD_SIZE',
    'src2 must be non-empty and 4 high',
  );
  expect(() => solve([[1, 2]], [1], { flags: DECOMP_QR })).toThrowCvError(
    'BAD_SIZE',
    'at least as high',
  );
  expect(() => determinant(noise([2, 2]))).toThrowCvError(
    'BAD_TYPE',
    'determinant: mtx must be of depth',
  );
});
