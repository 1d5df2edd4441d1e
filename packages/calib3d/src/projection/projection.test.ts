import { CV_32F, CV_64F, gemm, Mat } from '@cv/core';
import {
  asView,
  CAMERA_MATRIX,
  finiteDifferences,
  forAll,
  moved,
  noise,
  opencv,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  composeRT,
  decomposeProjectionMatrix,
  matMulDeriv,
  Rodrigues,
  RQDecomp3x3,
} from '../index.js';

const small = (shape, seed, type = CV_64F) => noise(shape, type, { seed, low: -1.5, high: 1.5 });

function expectAllMatch(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  for (const [i, mat] of actual.entries()) expect(mat).toMatchMat(expected[i], { tolerance });
}

test.for([CV_32F, CV_64F])(
  "composeRT and matMulDeriv give OpenCV's results in depth %i",
  (depth) => {
    const tolerance = depth === CV_32F ? 1e-6 : 1e-10;
    const motions = [1, 2, 3, 4].map((seed) => small([3, 1], seed, depth));
    expectAllMatch(
      Object.values(composeRT(...motions)),
      opencv`cv2.composeRT(*${motions})`,
      tolerance,
    );
    const [A, B] = [small([2, 3], 1, depth), small([3, 4], 2, depth)];
    expectAllMatch(
      Object.values(matMulDeriv(asView(A), B)),
      opencv`cv2.matMulDeriv(${A}, ${B})`,
      0,
    );
  },
);

test('composeRT is one motion after the other, and its derivatives agree with finite differences', () => {
  forAll(
    [fc.nat(), fc.constantFrom(1, 1e-3, 0)],
    (seed, size) => {
      const values = [...small([12, 1], seed).data].map((value) => value * size);
      const split = (list) => [0, 3, 6, 9].map((at) => list.slice(at, at + 3));
      const [r1, t1, r2, t2] = split(values);
      const { rvec3, tvec3, ...derivatives } = composeRT(r1, t1, r2, t2);
      expect(Mat.from(moved([1, 2, 3], [...rvec3.data], [...tvec3.data]))).toMatchMat(
        Mat.from(moved(moved([1, 2, 3], r1, t1), r2, t2)),
        { tolerance: 1e-12 },
      );
      const expected = ['rvec3', 'tvec3'].flatMap((name) => {
        const slopes = Mat.from(
          finiteDifferences((list) => composeRT(...split(list))[name].data, values),
        );
        return [0, 3, 6, 9].map((at) => slopes.colRange(at, at + 3));
      });
      expectAllMatch(Object.values(derivatives), expected, 1e-7);
    },
    15,
  );
});

test('matMulDeriv agrees with finite differences', () => {
  const side = fc.integer({ min: 1, max: 4 });
  forAll(
    [side, side, side],
    (rows, inner, cols) => {
      const [A, B] = [small([rows, inner], 1), small([inner, cols], 2)];
      const like = (mat, values) => Mat.wrap(Float64Array.from(values), mat.shape);
      const expected = [
        finiteDifferences((a) => gemm(like(A, a), B).data, [...A.data]),
        finiteDifferences((b) => gemm(A, like(B, b)).data, [...B.data]),
      ];
      expectAllMatch(
        Object.values(matMulDeriv(A, B)),
        expected.map((slopes) => Mat.from(slopes)),
        1e-8,
      );
    },
    15,
  );
});

test("RQDecomp3x3 gives OpenCV's factors and angles, whatever the signs", () => {
  const matrices = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) => small([3, 3], seed));
  for (const M of [
    ...matrices,
    small([3, 3], 9, CV_32F),
    Mat.eye([3, 3], CV_64F),
    Mat.zeros([3, 3], CV_64F),
  ]) {
    const [angles, ...expected] = opencv`cv2.RQDecomp3x3(${M})`;
    const { eulerAngles, ...factors } = RQDecomp3x3(M);
    expectAllMatch(Object.values(factors), expected, M.depth === CV_32F ? 1e-6 : 1e-12);
    expect(eulerAngles).toEqual(angles.map((angle) => expect.closeTo(angle, 5)));
  }
});

test('RQDecomp3x3 factorises singular and permuting matrices too', () => {
  forAll(
    [fc.array(fc.constantFrom(-1, 0, 0, 1), { minLength: 9, maxLength: 9 })],
    (values) => {
      const M = Mat.wrap(Float64Array.from(values), [3, 3]);
      const { R, Q } = RQDecomp3x3(M);
      expect(gemm(R, Q)).toMatchMat(M, { tolerance: 1e-14 });
      expect(Math.min(R.at(0, 0), R.at(1, 1))).toBeGreaterThan(-1e-14);
    },
    100,
  );
});

test("decomposeProjectionMatrix gives OpenCV's parts, and the camera that it was made of", () => {
  const P = small([3, 4], 3);
  const expected = opencv`parts = list(cv2.decomposeProjectionMatrix(${P}))
parts[2] *= np.sign(parts[2][3])
parts`;
  expectAllMatch(Object.values(decomposeProjectionMatrix(asView(P))), expected, 1e-9);

  const R = Rodrigues([2, -1, 0.5]).dst;
  const parts = decomposeProjectionMatrix(
    gemm(gemm(CAMERA_MATRIX, R), [
      [1, 0, 0, -2],
      [0, 1, 0, 2],
      [0, 0, 1, -4],
    ]),
  );
  expectAllMatch(
    [parts.cameraMatrix, parts.rotMatrix, parts.transVect],
    [Mat.from(CAMERA_MATRIX), R, Mat.from([0.4, -0.4, 0.8, 0.2])],
    1e-10,
  );
});

test('says what is wrong with its input', () => {
  const v = [1, 2, 3];
  expect(() => composeRT(v, v, [1, 2], v)).toThrowCvError(
    'BAD_SIZE',
    'rvec2 must be a vector of 3',
  );
  expect(() => composeRT(v, [1, Number.NaN, 3], v, v)).toThrowCvError(
    'BAD_ARGUMENT',
    'tvec1 must be finite',
  );
  expect(() => matMulDeriv([v], [v])).toThrowCvError('BAD_SIZE', 'B must be of 3 rows');
  expect(() => matMulDeriv([v], small([3, 1], 1, CV_32F))).toThrowCvError('BAD_TYPE', 'type of A');
  expect(() => RQDecomp3x3([v])).toThrowCvError('BAD_SIZE', '3×3');
  expect(() => decomposeProjectionMatrix(CAMERA_MATRIX)).toThrowCvError('BAD_SIZE', '3×4');
  expect(() => decomposeProjectionMatrix(Mat.ones([3, 4], CV_64F))).toThrowCvError(
    'BAD_ARGUMENT',
    'rank 3',
  );
});
