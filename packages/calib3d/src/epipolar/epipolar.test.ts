import { CV_32F, CV_64F, determinant, Mat, Stream, transpose } from '@cv/core';
import {
  asView,
  cloud,
  expectThreadsAgree,
  finiteDifferences,
  forAll,
  CAMERA_MATRIX as K,
  moved,
  opencv,
  pixelOf,
  spoilt,
} from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  FM_7POINT,
  FM_8POINT,
  FM_LMEDS,
  FM_RANSAC,
  findFundamentalMat,
  stereoRectifyUncalibrated,
  triangulatePoints,
} from '../index.js';
import { FundamentalEstimator } from './estimator.js';

const FIRST = [
  [0, 0, 0],
  [0, 0, 5],
];
const SECOND = [
  [0.05, -0.3, 0.1],
  [-0.6, 0.1, 5.2],
];

/** `onPlane` of the points, the last ones, have z = 0. */
function twoViews(count, { seed = 1, second = SECOND, onPlane = 0, noise = 0, outliers = 0 } = {}) {
  const points = cloud(count, { seed }).map(([x, y, z], i) => [x, y, i < count - onPlane ? z : 0]);
  const clean = [FIRST, second].map((pose) =>
    points.map((point) => pixelOf(moved(point, ...pose))),
  );
  const seen = [
    spoilt(clean[0], { noise, seed }),
    spoilt(clean[1], { noise, outliers, seed: seed + 77 }),
  ];
  return { points, clean, seen };
}

const floats = (lists) => lists.map((list) => Mat.from(list, CV_32F));
const times = (m, v, rows = 3) =>
  Array.from({ length: rows }, (_, r) => v.reduce((sum, x, c) => sum + m[r * v.length + c] * x, 0));
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** For each pair, the distance of whichever point is farther from its epipolar line. */
function distances(F, [first, second]) {
  const [f, ft] = [F.data, transpose(F).data];
  return first.map((p, i) => {
    const [a, b] = [times(f, [...p, 1]), times(ft, [...second[i], 1])];
    const value = a[0] * second[i][0] + a[1] * second[i][1] + a[2];
    return Math.abs(value) / Math.min(Math.hypot(a[0], a[1]), Math.hypot(b[0], b[1]));
  });
}

function projection([rvec, tvec]) {
  const columns = [
    ...[
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ].map((axis) => moved(axis, rvec)),
    tvec,
  ];
  return transpose(Mat.from(columns.map((column) => times(K.flat(), column))));
}

describe('findFundamentalMat', () => {
  test("the eight-point algorithm gives OpenCV's matrix", () => {
    const [a, b] = floats(twoViews(50, { noise: 1 }).seen);
    const [F, mask] = opencv`cv2.findFundamentalMat(${a}, ${b}, cv2.FM_8POINT)`;
    const found = findFundamentalMat(asView(a), b, { method: FM_8POINT });
    for (let i = 0; i < 9; i++) expect(found.F.data[i] / F.data[i]).toBeCloseTo(1, 6);
    expect(found.mask).toMatchMat(mask);
  });

  test("seven pairs give each of OpenCV's solutions, by any method", () => {
    const counts = new Set();
    for (let seed = 1; seed <= 8; seed++) {
      const [a, b] = floats(twoViews(7, { seed, noise: 1 }).seen);
      const sorted = (F) =>
        F.reshape(1, F.rows / 3)
          .toArray()
          .sort((p, q) => p[2] - q[2])
          .flat();
      const expected = sorted(opencv`cv2.findFundamentalMat(${a}, ${b}, cv2.FM_7POINT)[0]`);
      const { F } = findFundamentalMat(a, b, { method: FM_7POINT });
      expect(sorted(F)).toEqual(
        expected.map((value) => expect.closeTo(value, 4 - Math.log10(Math.abs(value)))),
      );
      expect(findFundamentalMat(a, b).F).toMatchMat(F);
      counts.add(F.rows);
    }
    expect(counts).toEqual(new Set([3, 9]));
  });

  test('exact pairs give the exact matrix, of rank 2, by every method', () => {
    forAll(
      [fc.integer({ min: 8, max: 50 }), fc.constantFrom(FM_8POINT, FM_LMEDS, FM_RANSAC), fc.nat()],
      (count, method, seed) => {
        const { F, mask } = findFundamentalMat(...twoViews(count, { seed }).seen, {
          method,
          ransacReprojThreshold: 0.01,
        });
        expect(Math.max(...distances(F, twoViews(20).clean))).toBeLessThan(1e-4);
        expect([Math.abs(determinant(F)) < 1e-18, F.at(2, 2)]).toEqual([true, 1]);
        expect(mask).toMatchMat(Mat.ones([count, 1]));
      },
    );
  });

  test.for([
    [FM_LMEDS, 0.3],
    [FM_RANSAC, 0.3],
  ])('method %i sees through a share of %f of outliers', ([method, share]) => {
    for (let seed = 1; seed <= 4; seed++) {
      const outliers = 400 * share;
      const { seen, clean } = twoViews(400, { seed, outliers, noise: 0.5 });
      const { F, mask } = findFundamentalMat(...seen, { method });
      expect(mean(distances(F, clean))).toBeLessThan(0.25);
      expect(mean(mask.data.subarray(outliers))).toBeGreaterThan(0.98);
      expect(mean(mask.data.subarray(0, outliers))).toBeLessThan(0.06);
      if (method === FM_RANSAC)
        expect([...mask.data]).toEqual(distances(F, seen).map((d) => +(d < 3)));
    }
  });

  test('is not misled by a plane that holds nearly all the points', () => {
    for (let seed = 1; seed <= 10; seed++) {
      const { seen } = twoViews(500, { seed, onPlane: 285, outliers: 200, noise: 0.3 });
      const { F } = findFundamentalMat(...seen, { ransacReprojThreshold: 1.5 });
      expect(mean(distances(F, twoViews(100).clean))).toBeLessThan(1);
    }
  });

  test('a rectified pair, whose last entry is 0, gets unit norm', () => {
    const { seen } = twoViews(30, {
      second: [
        [0, 0, 0],
        [-0.5, 0, 5],
      ],
    });
    for (const method of [FM_8POINT, FM_RANSAC]) {
      const { F } = findFundamentalMat(...seen, { method });
      const entry = Math.SQRT1_2 * Math.sign(F.at(2, 1));
      expect(F).toMatchMat(
        Mat.from([
          [0, 0, 0],
          [0, 0, -entry],
          [0, entry, 0],
        ]),
        { tolerance: 1e-8 },
      );
    }
  });

  test.for([FM_7POINT, FM_8POINT, FM_LMEDS, FM_RANSAC])(
    'degenerate pairs give no matrix by method %i',
    (method) => {
      const count = method === FM_7POINT ? 7 : 30;
      const [first] = twoViews(count).seen;
      const line = first.map(([x]) => [x, 0.7 * x + 3]);
      const turnedOnly = first.map(([x, y]) =>
        pixelOf(moved([x / 800, y / 800, 1], [0.1, 0.2, 0])),
      );
      const cases = [
        twoViews(count, { onPlane: count }).seen,
        [first, first],
        [first, turnedOnly],
        [line, first],
        [first, line],
        [first, first.map(() => [4, 4])],
      ];
      for (const pairs of cases) {
        expect(findFundamentalMat(...floats(pairs), { method, maxIters: 200 })).toEqual({
          F: null,
          mask: Mat.zeros([count, 1]),
        });
      }
    },
  );

  test('is the same on any number of threads', () => {
    const pairs = floats(twoViews(12_000, { outliers: 3000, noise: 0.5 }).seen);
    expectThreadsAgree(() => findFundamentalMat(...pairs));
  });

  test('the gradient agrees with finite differences along every step that keeps the rank', () => {
    const [first, second] = twoViews(21, { noise: 3 }).seen;
    const rows = [first, second].flatMap((points) =>
      [0, 1].map((axis) => points.map((p) => p[axis] / 300 - 1)),
    );
    const estimator = new FundamentalEstimator(Mat.from(rows));
    const zero = new Array(9).fill(0);
    const f = estimator.subtract(estimator.fitAll(), zero);
    const loss = { limit: 4e-4, scale: 5e-4 };
    const [slopes] = finiteDifferences(
      (step) => [-estimator.normalEquations(estimator.subtract(f, step), loss).cost / 2],
      zero,
      1e-7,
    );
    expect(Math.hypot(...slopes)).toBeGreaterThan(1e-3);
    expect(Mat.from(estimator.normalEquations(f, loss).gradient)).toMatchMat(Mat.from(slopes), {
      tolerance: 1e-8,
    });
  });

  test('says what is wrong with its input', () => {
    const [a, b] = twoViews(9).seen;
    expect(() => findFundamentalMat(a.slice(3), b.slice(3))).toThrowCvError(
      'BAD_SIZE',
      'at least 7 points, got 6',
    );
    expect(() => findFundamentalMat(a, b.slice(1))).toThrowCvError(
      'BAD_SIZE',
      '9 points, like points1',
    );
    expect(() => findFundamentalMat(a, b.with(1, [Infinity, 0]))).toThrowCvError(
      'BAD_ARGUMENT',
      'points2[1] must be finite',
    );
    expect(() => findFundamentalMat(a, b, { method: FM_7POINT })).toThrowCvError(
      'BAD_SIZE',
      'exactly 7',
    );
    expect(() => findFundamentalMat(a, b, { method: 0 })).toThrowCvError(
      'BAD_ARGUMENT',
      'FM_RANSAC',
    );
    expect(() => findFundamentalMat(a, b, { confidence: 99 })).toThrowCvError(
      'BAD_ARGUMENT',
      'from 0 to 1',
    );
  });
});

describe('triangulatePoints', () => {
  const cameras = [FIRST, SECOND].map((pose) => projection(pose).convertTo(CV_32F));

  test.for([CV_32F, CV_64F])("gives OpenCV's points in depth %i, outliers too", (depth) => {
    const [a, b] = floats(twoViews(37, { noise: 1, outliers: 9 }).seen).map((m) =>
      transpose(m).convertTo(depth),
    );
    const expected = opencv`p = cv2.triangulatePoints(${cameras[0]}, ${cameras[1]}, ${a}, ${b})
p * np.sign(p[3])`;
    expect(triangulatePoints(...cameras, asView(a), b)).toMatchMat(expected, {
      tolerance: depth === CV_32F ? 1e-6 : 1e-10,
    });
  });

  test('recovers exact points from lists of any length', () => {
    forAll([fc.integer({ min: 3, max: 150 }), fc.nat()], (count, seed) => {
      const { points, seen } = twoViews(count, { seed });
      const found = transpose(
        triangulatePoints(projection(FIRST), projection(SECOND), ...seen),
      ).toArray();
      const plain = found.map(([x, y, z, w]) => [x / w, y / w, z / w]);
      expect(Mat.from(plain)).toMatchMat(Mat.from(points), { tolerance: 1e-10 });
    });
  });

  test('takes points at infinity, no points, an output and a stream', async () => {
    const pair = [
      FIRST,
      [
        [0, 0, 0],
        [-1, 0, 5],
      ],
    ].map(projection);
    const far = triangulatePoints(...pair, [[322, 241]], [[322, 241]]);
    expect([...far.data].map(Math.abs)).toEqual([0, 0, 1, 0].map((x) => expect.closeTo(x, 12)));
    expect(triangulatePoints(...pair, [], []).shape).toEqual([4, 0]);

    const views = floats(twoViews(5000, { noise: 1 }).seen);
    expectThreadsAgree(() => triangulatePoints(...cameras, ...views));
    const [stream, points4D] = [new Stream(), asView(Mat.zeros([4, 5000], CV_32F))];
    expect(triangulatePoints(...cameras, ...views, { stream, points4D })).toBe(points4D);
    await stream.waitForCompletion();
    expect(points4D).toMatchMat(triangulatePoints(...cameras, ...views));
  });

  test('says what is wrong with its input', () => {
    const [a, b] = twoViews(5).seen;
    expect(() => triangulatePoints(K, cameras[1], a, b)).toThrowCvError(
      'BAD_SIZE',
      'projMatr1 must be a 3×4',
    );
    expect(() => triangulatePoints(...cameras, a, b.slice(1))).toThrowCvError(
      'BAD_SIZE',
      '5 points, like projPoints1',
    );
    const bad = b.with(3, [0, Number.NaN]);
    for (const view of [bad, transpose(bad)])
      expect(() => triangulatePoints(...cameras, a, view)).toThrowCvError(
        'BAD_ARGUMENT',
        'projPoints2[3] must be finite',
      );
  });
});

describe('stereoRectifyUncalibrated', () => {
  const SIZE = [640, 480];
  const FAILED = { success: false, H1: null, H2: null };
  const mapped = (H, points) =>
    points.map((point) => times(H.data, [...point, 1])).map(([x, y, w]) => [x / w, y / w]);
  const trueF = (second) =>
    findFundamentalMat(...twoViews(20, { second }).clean, { method: FM_8POINT }).F;

  test.for([
    ['to the right', SECOND],
    [
      'to the left',
      [
        [0.05, 0.3, 0.1],
        [0.6, 0.1, 5.2],
      ],
    ],
    [
      'above',
      [
        [0.2, 0, 0],
        [0.1, 1, 5.3],
      ],
    ],
  ])("gives OpenCV's homographies for a camera %s, which align the rows", ([, second]) => {
    const { seen, clean } = twoViews(60, { second, noise: 0.5, outliers: 10 });
    const [a, b] = floats(seen).map((m) => m.reshape(2));
    // On a grid, since the entries that should be zero differ between backends.
    const F = Mat.from(
      trueF(second)
        .toArray()
        .map((row) => row.map((x) => Math.round(x * 2 ** 40) / 2 ** 40 + 0)),
    );
    const [, ...expected] = opencv`cv2.stereoRectifyUncalibrated(${a}, ${b}, ${F}, ${SIZE})`;
    const { success, H1, H2 } = stereoRectifyUncalibrated(a, b, F, SIZE);
    const [left, right] = [H1, H2].map((H, i) => mapped(H, clean[i]));
    for (const [i, side] of [left, right].entries())
      expect(Mat.from(side)).toMatchMat(Mat.from(mapped(expected[i], clean[i])), {
        tolerance: 1e-6,
      });
    expect(success).toBe(true);
    expect(Math.max(...left.map(([, y], i) => Math.abs(y - right[i][1])))).toBeLessThan(1e-3);
  });

  test('leaves a rectified pair on its rows', () => {
    const { clean } = twoViews(30, {
      second: [
        [0, 0, 0],
        [-0.5, 0, 5],
      ],
    });
    const { H1, H2 } = stereoRectifyUncalibrated(
      ...clean,
      [
        [0, 0, 0],
        [0, 0, -1],
        [0, 1, 0],
      ],
      SIZE,
      { threshold: 0 },
    );
    expect(H2).toMatchMat(Mat.eye([3, 3], CV_64F), { tolerance: 1e-12 });
    expect(mapped(H1, clean[0]).map(([, y]) => y)).toEqual(
      clean[0].map(([, y]) => expect.closeTo(y, 9)),
    );
  });

  test('fails on forward motion, pairs that disagree or lie in a line, and an empty F', () => {
    const forward = [
      [0, 0, 0],
      [0.02, 0, 4],
    ];
    const { clean } = twoViews(40);
    const line = [FIRST, SECOND].map((pose) =>
      cloud(9).map(([x]) => pixelOf(moved([x, x / 2, 0], ...pose))),
    );
    const shifted = clean[1].map(([x, y]) => [x, y + 50]);
    expect(
      stereoRectifyUncalibrated(...twoViews(40, { second: forward }).clean, trueF(forward), SIZE),
    ).toEqual(FAILED);
    expect(stereoRectifyUncalibrated(clean[0], shifted, trueF(SECOND), SIZE)).toEqual(FAILED);
    expect(stereoRectifyUncalibrated(...line, trueF(SECOND), SIZE)).toEqual(FAILED);
    expect(
      stereoRectifyUncalibrated(...clean, Mat.zeros([3, 3], CV_64F), SIZE, { threshold: 0 }),
    ).toEqual(FAILED);
    expect(() => stereoRectifyUncalibrated(clean[0], shifted.slice(1), K, SIZE)).toThrowCvError(
      'BAD_SIZE',
      '40 points',
    );
  });
});
