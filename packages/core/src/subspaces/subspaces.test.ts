import { asView, noise, opencv } from '@cv/testing';
import { describe, expect, test } from 'vitest';
import {
  abs,
  COVAR_COLS,
  COVAR_NORMAL,
  COVAR_ROWS,
  COVAR_SCALE,
  COVAR_USE_AVG,
  CV_8U,
  CV_8UC3,
  CV_32F,
  CV_64F,
  calcCovarMatrix,
  LDA,
  Mahalanobis,
  Mat,
  mulTransposed,
  PCA,
  PCA_DATA_AS_COL,
  PCABackProject,
  PCACompute,
  PCAProject,
  transpose,
} from '../index.js';

const expectClose = (actual, expected) =>
  expect(actual).toMatchMat(expected, { relative: expected.depth === CV_32F ? 2e-5 : 1e-12 });

describe('calcCovarMatrix', () => {
  test.for([CV_8U, CV_32F, CV_64F])('agrees with OpenCV in depth %i', (depth) => {
    const samples = noise([6, 4], depth);
    for (const along of [COVAR_ROWS, COVAR_COLS]) {
      for (const flags of [
        along,
        along | COVAR_NORMAL,
        along | COVAR_NORMAL | COVAR_SCALE,
        along | COVAR_USE_AVG,
      ]) {
        const mean =
          flags & COVAR_USE_AVG ? noise(along === COVAR_ROWS ? [1, 4] : [6, 1], CV_64F) : null;
        const expected = opencv`cv2.calcCovarMatrix(${samples}, ${mean}, ${flags})`;
        const result = calcCovarMatrix(asView(samples), { flags, mean });
        expectClose(result.covar, expected[0]);
        expectClose(result.mean, expected[1]);
      }
    }
  });

  test('takes a list of matrices, and writes into the caller’s', () => {
    const rows = noise([5, 12], CV_8U);
    const list = [0, 1, 2, 3, 4].map((y) => asView(rows.row(y).reshape(3, 2)));
    const [covar, mean] = [new Mat(), new Mat()];
    calcCovarMatrix(list, { covar, mean, ctype: CV_32F });
    const expected = calcCovarMatrix(rows, { ctype: CV_32F });
    expect([covar, mean]).toEqual([expected.covar, expected.mean.reshape(3, 2)]);
    expect(() => calcCovarMatrix([list[0], noise([2, 3], CV_8UC3)])).toThrowCvError(
      'BAD_SIZE',
      'samples[1] must be like the first',
    );
    expect(() => calcCovarMatrix(rows, { flags: COVAR_NORMAL })).toThrowCvError(
      'BAD_ARGUMENT',
      'COVAR_ROWS or COVAR_COLS',
    );
  });
});

test('Mahalanobis weighs the difference', () => {
  expect(
    Mahalanobis(
      [3, 1],
      [[1, 2]],
      Mat.from(
        [
          [2, 1],
          [1, 5],
        ],
        CV_32F,
      ),
    ),
  ).toBe(3);
  expect(() => Mahalanobis([1], [1, 2], [[1]])).toThrowCvError('BAD_SIZE', 'v2 must be 1 values');
});

describe('PCA', () => {
  test.for([
    [12, 5, CV_8U],
    [12, 5, CV_64F],
    [5, 12, CV_64F],
  ])('agrees with OpenCV on %i×%i samples of depth %i', ([rows, cols, depth]) => {
    const data = noise([rows, cols], depth);
    const [mean, vectors, values, projected, restored] = opencv`
      mean, vectors, values = cv2.PCACompute2(${data}, None, maxComponents=3)
      vectors = np.array([row * np.sign(row[abs(row).argmax()]) for row in vectors])
      projected = cv2.PCAProject(${data}, mean, vectors)
      mean, vectors, values, projected, cv2.PCABackProject(projected, mean, vectors)`;
    const result = PCACompute(asView(data), { maxComponents: 3 });
    expectClose(result.mean, mean);
    expectClose(result.eigenvectors, vectors);
    expectClose(PCAProject(data, mean, vectors), projected);
    expectClose(PCABackProject(projected, mean, vectors), restored);

    const ofColumns = new PCA(transpose(data), { flags: PCA_DATA_AS_COL, maxComponents: 3 });
    expectClose(ofColumns.eigenvalues, values);
    expectClose(ofColumns.project(transpose(data)), transpose(projected));
    expectClose(ofColumns.backProject(transpose(projected)), transpose(restored));
  });

  test('keeps the fewest components that hold the variance', () => {
    // The variances are as 16 : 9 : 4 : 1.
    const data = [4, 3, 2, 1].flatMap((size, axis) =>
      [size, -size].map((x) => [0, 1, 2, 3].map((i) => (i === axis ? x : 0))),
    );
    const kept = [0.5, 0.6, 0.9, 0.99, 1].map(
      (retainedVariance) => new PCA(data, { retainedVariance }).eigenvectors.rows,
    );
    expect(kept).toEqual([1, 2, 3, 4, 4]);
    expect(new PCA(data, { mean: [1, 0, 0, 0] }).project([3, 1, 0, 0]).toArray()).toEqual([
      [2, 1, 0, 0],
    ]);
  });

  test('gives orthonormal components even where the samples do not vary', () => {
    expectClose(
      mulTransposed(new PCA(noise([4, 30], CV_32F)).eigenvectors, false),
      Mat.eye([4, 4], CV_32F),
    );
    expect(() => new PCA([[1, Number.NaN]])).toThrowCvError(
      'BAD_ARGUMENT',
      'PCA: data must be finite',
    );
  });
});

describe('LDA', () => {
  test('finds the leading eigenvectors of Sw⁻¹ × Sb', () => {
    const samples = noise([20, 4], CV_32F);
    const labels = Array.from({ length: 20 }, (_, i) => [7, -1, 3][i % 3]);
    const [values, vectors] = opencv`
      x, y = ${samples}.astype(float), np.array(${labels})
      groups = [x[y == label] for label in set(y)]
      within = sum((g - g.mean(0)).T @ (g - g.mean(0)) for g in groups)
      between = sum(np.outer(g.mean(0) - x.mean(0), g.mean(0) - x.mean(0)) for g in groups)
      values, vectors = np.linalg.eig(np.linalg.inv(within) @ between)
      order = np.argsort(-values.real)[:2]
      values.real[None, order], abs(vectors.real[:, order])`;
    const lda = new LDA().compute(samples, labels);
    expectClose(lda.eigenvalues, values);
    expectClose(abs(lda.eigenvectors), vectors);
    expect(new LDA({ numComponents: 1 }).compute(samples, labels).project(samples).shape).toEqual([
      20, 1,
    ]);
  });

  test('parts classes along a direction in which they do not scatter', () => {
    const lda = new LDA().compute(
      [
        [0, 0],
        [5, 0],
        [1, 1],
        [7, 1],
      ],
      [0, 0, 1, 1],
    );
    expect(lda.reconstruct(lda.project([9, 2]))).toMatchMat(Mat.from([[0, 2]]), {
      tolerance: 1e-9,
    });
  });

  test('projects onto any subspace and back', () => {
    const W = [
      [1, 0],
      [0, 2],
      [0, 0],
    ];
    expect(LDA.subspaceProject(W, [1, 1, 1], [[2, 3, 4]]).toArray()).toEqual([[1, 4]]);
    expect(LDA.subspaceReconstruct(W, [1, 1, 1], [[1, 4]]).toArray()).toEqual([[2, 9, 1]]);
  });

  test('names what is missing', () => {
    expect(() => new LDA().project([[1]])).toThrowCvError('BAD_STATE', 'call compute first');
    expect(() => new LDA().compute([[1], [2]], [4, 4])).toThrowCvError(
      'BAD_ARGUMENT',
      'at least two classes',
    );
  });
});
