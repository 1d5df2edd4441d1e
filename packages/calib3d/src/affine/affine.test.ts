import { CV_32F, CV_32S, Mat } from '@cv/core';
import { cloud, expectThreadsAgree, forAll, gaussian, opencv } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { estimateAffine3D, estimateRigidTransform } from '../index.js';

const IN_SPACE = [
  [0.9, 0.2, -0.1, 30],
  [-0.15, 1.1, 0.3, -12],
  [0.05, -0.4, -0.8, 7],
];
const AFFINE = [
  [0.9, 0.4, 30],
  [-0.15, -1.1, -12],
];
const SIMILAR = [
  [-0.6, -1.1, 30],
  [1.1, -0.6, -12],
];

/** The first `outliers` targets are far from where they should be. */
function pairs(truth, count, { seed = 1, noise = 0, outliers = 0, thickness = 1 } = {}) {
  const normal = gaussian(seed);
  const source = cloud(count, { seed, thickness }).map((p) =>
    p.slice(0, truth.length).map((x) => 100 * x),
  );
  const target = source.map((point, i) =>
    truth.map((row) => {
      const exact = point.reduce((sum, x, c) => sum + row[c] * x, row.at(-1));
      const error = normal();
      return exact + (i < outliers ? 40 * (error + Math.sign(error)) : noise * error);
    }),
  );
  return [source, target];
}
const floats = (lists) => lists.map((list) => Mat.from(list, CV_32F));

test('exact pairs give the exact transform, from the fewest on', () => {
  forAll([fc.nat(30), fc.nat()], (more, seed) => {
    const close = { tolerance: 1e-7 };
    expect(estimateAffine3D(...pairs(IN_SPACE, 4 + more, { seed })).transform).toMatchMat(
      Mat.from(IN_SPACE),
      close,
    );
    expect(estimateRigidTransform(...pairs(AFFINE, 3 + more, { seed }), true)).toMatchMat(
      Mat.from(AFFINE),
      close,
    );
    expect(estimateRigidTransform(...pairs(SIMILAR, 2 + more, { seed }), false)).toMatchMat(
      Mat.from(SIMILAR),
      close,
    );
  });
});

test('estimateAffine3D gives the least-squares fit to the true inliers', () => {
  const [a, b] = floats(pairs(IN_SPACE, 100, { noise: 0.3, outliers: 65 }));
  const expected = opencv`np.linalg.lstsq(np.c_[${a}[65:], np.ones(35)], ${b}[65:].astype(float), rcond=None)[0].T.copy()`;
  const { success, transform, inliers } = estimateAffine3D(a, b);
  expect(transform).toMatchMat(expected, { tolerance: 1e-7 });
  expect([success, [...inliers.data]]).toEqual([
    true,
    Array.from({ length: 100 }, (_, i) => +(i >= 65)),
  ]);
  expect(estimateAffine3D(a, b, { ransacThreshold: 1000 }).inliers).toMatchMat(Mat.ones([100, 1]));
});

test.for([
  [true, AFFINE, 'estimateAffine2D'],
  [false, SIMILAR, 'estimateAffinePartial2D'],
])(
  'estimateRigidTransform with fullAffine %s gives the optimum that OpenCV does',
  ([fullAffine, truth, name]) => {
    const [a, b] = floats(pairs(truth, 80, { noise: 0.3, outliers: 30 }));
    const expected = opencv`getattr(cv2, ${name})(${a}, ${b})[0]`;
    expect(estimateRigidTransform(a, b, fullAffine)).toMatchMat(expected, { tolerance: 1e-5 });
  },
);

test('without fullAffine, a shear is fitted by the nearest similarity', () => {
  const square = Mat.from(
    [
      [-10, -10],
      [10, -10],
      [10, 10],
      [-10, 10],
    ],
    CV_32S,
  );
  const sheared = square.toArray().map(([x, y]) => [x + 0.4 * y, y]);
  expect(estimateRigidTransform(square, sheared, false, { ransacThreshold: 100 })).toMatchMat(
    Mat.from([
      [1, 0.2, 0],
      [-0.2, 1, 0],
    ]),
    { tolerance: 1e-9 },
  );
});

test('outliers may be at any distance, and threads change nothing', () => {
  const [source, target] = pairs(IN_SPACE, 9000);
  const wild = Mat.from(source.map((point, i) => (i % 7 ? point : point.map((x) => x * 1e8))));
  expect(estimateAffine3D(wild, target).transform).toMatchMat(Mat.from(IN_SPACE), {
    tolerance: 1e-7,
  });
  expectThreadsAgree(() => estimateAffine3D(wild, target));
});

test('degenerate or mostly wrong pairs give nothing', () => {
  const [flat, itsImage] = pairs(IN_SPACE, 20, { thickness: 0 });
  for (const views of [
    [flat, itsImage],
    [itsImage, flat],
  ])
    expect(estimateAffine3D(...floats(views), { maxIters: 200 })).toEqual({
      success: false,
      transform: null,
      inliers: Mat.zeros([20, 1]),
    });
  const [source, target] = pairs(SIMILAR, 20);
  const [line, point] = [source.map(([x]) => [x, 2 * x]), source.map(() => [1, 1])];
  expect(estimateRigidTransform(line, line, true)).toBeNull();
  expect(estimateRigidTransform(point, target, false)).toBeNull();
  expect(estimateRigidTransform(source, point, false)).toBeNull();
  expect(estimateRigidTransform(...pairs(SIMILAR, 40, { outliers: 25 }), false)).toBeNull();
});

test('says what is wrong with its input', () => {
  const [a, b] = pairs(IN_SPACE, 5);
  expect(() => estimateAffine3D(a.slice(2), b.slice(2))).toThrowCvError(
    'BAD_SIZE',
    'at least 4 points, got 3',
  );
  expect(() => estimateAffine3D(a, b.slice(1))).toThrowCvError('BAD_SIZE', '5 points, like src');
  expect(() => estimateAffine3D(a.with(1, [0, Number.NaN, 0]), b)).toThrowCvError(
    'BAD_ARGUMENT',
    'src[1] must be finite',
  );
  expect(() => estimateAffine3D(a, b, { ransacThreshold: -1 })).toThrowCvError(
    'BAD_ARGUMENT',
    'ransacThreshold',
  );
  expect(() => estimateRigidTransform(...pairs(AFFINE, 2), true)).toThrowCvError(
    'BAD_SIZE',
    'at least 3 points',
  );
  expect(() => estimateRigidTransform(...pairs(AFFINE, 4))).toThrowCvError(
    'BAD_ARGUMENT',
    'fullAffine must be true or false',
  );
});
