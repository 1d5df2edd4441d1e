import { asView, expectThreadsAgree, forAll, noise, opencv } from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  CV_32F,
  CV_64F,
  completeSymm,
  eigen,
  GEMM_1_T,
  GEMM_2_T,
  gemm,
  Mat,
  SVBackSubst,
  SVD,
  SVD_FULL_UV,
  SVD_NO_UV,
  SVDecomp,
} from '../index.js';

const limit = (depth) => ({ relative: depth === CV_32F ? 3e-5 : 1e-13 });

function tabulate(shape, depth, valueAt) {
  const mat = new Mat(shape, depth);
  mat.data.set(mat.data.map((_, i) => valueAt(Math.floor(i / mat.cols), i % mat.cols)));
  return mat;
}

/** Matrices on which a careless iteration stalls, or loses orthogonality. */
const KINDS = {
  random: (shape, depth) => noise(shape, depth),
  zeros: (shape, depth) => new Mat(shape, depth),
  ones: (shape, depth) => Mat.ones(shape, depth),
  identity: (shape, depth) => Mat.eye(shape, depth),
  shift: (shape, depth) => tabulate(shape, depth, (y, x) => +(x === y + 1)),
  clustered: (shape, depth) => tabulate(shape, depth, (y, x) => +(x === y) + 3e-7 * +(x === y + 1)),
  hilbert: (shape, depth) => tabulate(shape, depth, (y, x) => 1 / (x + y + 1)),
  rising: (shape, depth) =>
    tabulate(shape, depth, (y, x) => Math.sin(x * y + 1) * 0.3 ** (shape[0] + shape[1] - x - y)),
  rankTwo: ([rows, cols], depth) => gemm(noise([rows, 2], depth), noise([2, cols], depth)),
  huge: (shape, depth) => noise(shape, depth, { low: 0, high: depth === CV_32F ? 1e35 : 1e300 }),
  tiny: (shape, depth) => noise(shape, depth, { low: 0, high: depth === CV_32F ? 1e-30 : 1e-290 }),
};
const sides = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 10, max: 70 }));
const depths = fc.constantFrom(CV_32F, CV_64F);

function expectOrthonormal(vectors, flags) {
  const gram = gemm(vectors, vectors, { flags });
  expect(gram).toMatchMat(Mat.eye(gram.shape, gram.type), limit(gram.depth));
}

function expectDescending({ data }) {
  expect(data).toEqual(data.slice().sort((a, b) => b - a));
}

function expectSvd(a, flags) {
  const { w, u, vt } = SVDecomp(asView(a), { flags });
  expectDescending(w);
  expect(w.data.at(-1)).toBeGreaterThanOrEqual(0);
  expect([u.cols, vt.rows]).toEqual(flags ? a.shape : [w.rows, w.rows]);
  expectOrthonormal(u, GEMM_1_T);
  expectOrthonormal(vt, GEMM_2_T);
  expect(gemm(gemm(u.colRange(0, w.rows), Mat.diag(w)), vt.rowRange(0, w.rows))).toMatchMat(
    a,
    limit(a.depth),
  );
  expect(SVDecomp(a, { flags: SVD_NO_UV }).w).toMatchMat(w);
}

describe.for(Object.keys(KINDS))('on %s matrices', (kind) => {
  test('SVDecomp gives orthonormal factors of the matrix', () => {
    forAll(
      [sides, sides, depths, fc.constantFrom(0, SVD_FULL_UV)],
      (rows, cols, depth, flags) => expectSvd(KINDS[kind]([rows, cols], depth), flags),
      24,
    );
    expectSvd(KINDS[kind]([150, 35], CV_64F), SVD_FULL_UV);
    expectSvd(KINDS[kind]([35, 150], CV_32F), 0);
  });

  test('eigen gives orthonormal factors of the upper triangle', () => {
    forAll(
      [sides, depths],
      (side, depth) => {
        const a = KINDS[kind]([side, side], depth);
        const { success, eigenvalues, eigenvectors } = eigen(asView(a));
        expect(success).toBe(true);
        expectDescending(eigenvalues);
        expectOrthonormal(eigenvectors, GEMM_2_T);
        expect(eigen(a, { eigenvectors: false }).eigenvalues).toMatchMat(eigenvalues);
        const scaled = gemm(Mat.diag(eigenvalues), eigenvectors);
        expect(gemm(eigenvectors, scaled, { flags: GEMM_1_T })).toMatchMat(
          completeSymm(a),
          limit(depth),
        );
      },
      16,
    );
  });
});

test.for([CV_32F, CV_64F])(
  'agree with OpenCV in depth %i, once the largest components are positive',
  (depth) => {
    const [a, symmetric] = [noise([7, 4], depth), completeSymm(noise([5, 5], depth))];
    const [w, vt, values, vectors] = opencv`
    def signed(rows): return np.array([row * np.sign(row[abs(row).argmax()]) for row in rows])
    w, _, vt = cv2.SVDecomp(${a})
    _, values, vectors = cv2.eigen(${symmetric})
    w, signed(vt), values, signed(vectors)`;
    expect(SVDecomp(a).w).toMatchMat(w, limit(depth));
    expect(SVD.compute(a).vt).toMatchMat(vt, limit(depth));
    expect(eigen(symmetric).eigenvalues).toMatchMat(values, limit(depth));
    expect(eigen(symmetric).eigenvectors).toMatchMat(vectors, limit(depth));
  },
);

test('SVBackSubst solves from the factors, in any of their forms', () => {
  const [a, rhs] = [noise([7, 4], CV_64F), noise([7, 2], CV_64F, { seed: 2 })];
  const [x, inverse] = opencv`cv2.SVBackSubst(*cv2.SVDecomp(${a}), ${rhs}), np.linalg.pinv(${a})`;
  const { w, u, vt } = SVDecomp(a);
  for (const values of [w, w.reshape(1, 1), Mat.diag(w)])
    expect(SVBackSubst(values, u, vt, rhs)).toMatchMat(x, limit(CV_64F));
  expect(SVD.backSubst(w, u, vt, null)).toMatchMat(inverse, limit(CV_64F));
  expect(new SVD(a, { flags: SVD_FULL_UV }).backSubst(rhs)).toMatchMat(x, limit(CV_64F));
  expect(() => SVBackSubst([1, 2], u, vt, rhs)).toThrowCvError('BAD_SIZE', 'w must be 4 values');
});

test('SVD.solveZ finds the null vector of a wide or a tall matrix', () => {
  const expected = Mat.from([-1, 2, -1].map((value) => value / Math.sqrt(6)));
  const rows = [
    [1, 2, 3],
    [4, 5, 6],
    [7, 8, 9],
    [1, 1, 1],
  ];
  for (const count of [2, 4])
    expect(SVD.solveZ(rows.slice(0, count))).toMatchMat(expected, limit(CV_64F));
});

test('values that are not finite are reported', () => {
  const a = noise([4, 4], CV_32F).set(1, 2, Infinity);
  expect(eigen(a).success).toBe(false);
  for (const factor of Object.values(SVDecomp(a)))
    expect(factor.data.every(Number.isNaN)).toBe(true);
});

test('give the same bytes on any number of threads', () => {
  const a = noise([380, 380], CV_64F);
  expectThreadsAgree(() => [SVDecomp(a, { flags: SVD_NO_UV }), eigen(a)]);
});
