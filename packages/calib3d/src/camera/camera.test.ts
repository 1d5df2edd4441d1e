import { CV_32FC2, CV_32FC3, CV_64FC2, CV_64FC3, Mat } from '@cv/core';
import { asView, expectThreadsAgree, forAll, noise, opencv } from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { projectPoints, Rodrigues, undistortPoints } from './index.js';
import { toMat } from './matrix3.js';

const K = toMat([810, 0, 322, 0, 795, 241, 0, 0, 1], 3);
// biome-ignore format: one row
const LENS = [-0.21, 0.08, 1e-3, -2e-3, 0.01, 0.02, -0.01, 0.004, 2e-3, -1e-3, 3e-3, 1e-3, 0.03, -0.02];
const LENGTHS = [4, 5, 8, 12, 14];
const lens = (length) => toMat(LENS.slice(0, length), 1);
const [rvec, tvec] = [toMat([0.3, -0.2, 0.5], 3), toMat([0.2, -0.1, 4], 3)];
const cloud = (count, type = CV_64FC3) => noise([count, 1], type, { low: -1, high: 1 });

/** Central differences of `compute`, with a row for each of its results. */
function differences(compute, at, step = 1e-6) {
  const moved = (i, by) => compute(at.map((value, k) => (k === i ? value + by : value)));
  const columns = at.map((_, i) => {
    const [after, before] = [moved(i, step), moved(i, -step)];
    return Array.from(after, (value, row) => (value - before[row]) / (2 * step));
  });
  const rows = columns[0].map((_, row) => columns.map((column) => column[row]));
  return toMat(rows.flat(), rows.length);
}

describe('Rodrigues', () => {
  const vectors = [
    [0, 0, 0],
    [1e-3, 0, -2e-3],
    [0.3, -0.2, 0.5],
    [-2, 1, 2],
    [0, 5, 1],
  ];

  test.each(vectors)('agrees with OpenCV at (%d, %d, %d), both ways', (...vector) => {
    const [matrix, byVector] = opencv`cv2.Rodrigues(${toMat(vector, 3)})`;
    const [back, byMatrix] = opencv`cv2.Rodrigues(${matrix})`;
    expect(Rodrigues(vector).dst).toMatchMat(matrix, { tolerance: 1e-14 });
    expect(Rodrigues(vector).jacobian).toMatchMat(byVector, { tolerance: 1e-9 });
    expect(Rodrigues(matrix).dst).toMatchMat(back, { tolerance: 1e-12 });
    expect(Rodrigues(matrix).jacobian).toMatchMat(byMatrix, { tolerance: 1e-7 });
  });

  test.each(vectors)('has the Jacobian of finite differences at (%d, %d, %d)', (...vector) => {
    const expected = differences((v) => Rodrigues(v).dst.data, vector).toArray();
    Rodrigues(vector).jacobian.data.forEach((value, i) => {
      expect(value).toBeCloseTo(expected[i % 9][Math.floor(i / 9)], 8);
    });
  });

  test.each([1e-12, 1e-7, Math.PI - 1e-7, Math.PI])('keeps full precision at %d rad', (angle) => {
    const vector = toMat(
      [2, -3, 6].map((value) => (value / 7) * angle),
      3,
    );
    const { dst } = Rodrigues(vector);
    const back = Rodrigues(dst).dst;
    expect(Rodrigues(back).dst).toMatchMat(dst, { tolerance: 1e-14 });
    expect(Math.hypot(...back.data) / angle).toBeCloseTo(1, 12);
  });

  test('takes the nearest rotation, and keeps floats', () => {
    const rough = Mat.wrap(Float32Array.of(1.8, -0.9, 0.1, 1, 1.7, 0, 0, 0.2, 2.1), [3, 3]);
    expect(Rodrigues(rough).dst).toMatchMat(opencv`cv2.Rodrigues(${rough})[0]`, {
      tolerance: 1e-6,
    });
  });

  test('refuses what is no rotation', () => {
    expect(() => Rodrigues([1, 2])).toThrowCvError('BAD_SIZE', '3 values or a 3×3 matrix');
    expect(() => Rodrigues([1, NaN, 0])).toThrowCvError('BAD_ARGUMENT', 'finite');
    const mirror = toMat([1, 0, 0, 0, 1, 0, 0, 0, -1], 3);
    expect(() => Rodrigues(mirror)).toThrowCvError('BAD_ARGUMENT', 'determinant');
  });
});

describe('projectPoints', () => {
  test.each(LENGTHS)('agrees with OpenCV and finite differences for %d coefficients', (length) => {
    const points = cloud(11);
    const got = projectPoints(asView(points), rvec, tvec, K, lens(length));
    const [pixels, jacobian] =
      opencv`cv2.projectPoints(${points}, ${rvec}, ${tvec}, ${K}, ${lens(length)})`;
    expect(got.imagePoints).toMatchMat(pixels, { tolerance: 1e-10 });
    expect(got.jacobian).toMatchMat(jacobian, { tolerance: 1e-9 });

    const project = (p) => {
      const matrix = toMat([p[6], 0, p[8], 0, p[7], p[9], 0, 0, 1], 3);
      return projectPoints(points, p.slice(0, 3), p.slice(3, 6), matrix, p.slice(10)).imagePoints
        .data;
    };
    const at = [...rvec.data, ...tvec.data, 810, 795, 322, 241, ...LENS.slice(0, length)];
    expect(got.jacobian).toMatchMat(differences(project, at), { tolerance: 1e-5 });
  });

  test('takes floats, no distortion, a rotation matrix and an aspect ratio', () => {
    const points = cloud(5, CV_32FC3);
    const got = projectPoints(points, Rodrigues(rvec).dst, tvec, K, null, { aspectRatio: 1.1 });
    const [pixels, jacobian] =
      opencv`cv2.projectPoints(${points}, ${rvec}, ${tvec}, ${K}, None, aspectRatio=1.1)`;
    expect(got.imagePoints).toMatchMat(pixels, { tolerance: 1e-4 });
    expect(got.jacobian).toMatchMat(jacobian, { tolerance: 1e-9 });
  });

  test('differentiates at the points as they were when it was called', () => {
    const points = cloud(3);
    const { jacobian } = projectPoints(points, rvec, tvec, K, null);
    const later = projectPoints(points, rvec, tvec, K, null);
    points.data.fill(0);
    expect(later.jacobian).toMatchMat(jacobian);
  });

  test('projects no points', () => {
    const { imagePoints, jacobian } = projectPoints([], rvec, tvec, K, null);
    expect([imagePoints.rows, jacobian.rows]).toEqual([0, 0]);
  });

  test('names what is wrong', () => {
    const project = (points, matrix, coefficients) => () =>
      projectPoints(points, rvec, tvec, matrix, coefficients);
    expect(
      project(
        [
          [0, 0, 1],
          [0, NaN, 1],
        ],
        K,
        null,
      ),
    ).toThrowCvError('BAD_ARGUMENT', 'objectPoints[1]');
    expect(project(cloud(2), K, [1, 2, 3])).toThrowCvError('BAD_SIZE', '4, 5, 8, 12 or 14');
    const columnMajor = toMat([810, 0, 0, 0, 795, 0, 322, 241, 1], 3);
    expect(project(cloud(2), columnMajor, null)).toThrowCvError('BAD_ARGUMENT', '[fx, 0, cx]');
  });
});

describe('undistortPoints', () => {
  test('inverts projectPoints for any count and lens', () => {
    forAll([fc.integer({ min: 1, max: 40 }), fc.constantFrom(...LENGTHS)], (count, length) => {
      const ideal = noise([count, 1], CV_64FC2, { low: -0.8, high: 0.8, seed: count });
      const rays = ideal.toArray().map(([[x, y]]) => [x, y, 1]);
      const { imagePoints } = projectPoints(rays, [0, 0, 0], [0, 0, 0], K, lens(length));
      expect(undistortPoints(imagePoints, K, lens(length))).toMatchMat(ideal, { tolerance: 1e-12 });
    });
  });

  test('applies R and P as OpenCV does', () => {
    const pixels = noise([9, 1], CV_32FC2, { low: 100, high: 400 });
    const R = opencv`cv2.Rodrigues(np.array([0.05, -0.1, 0.02]))[0]`;
    const P = toMat([700, 0, 300, -40, 0, 700, 250, 0, 0, 0, 1, 0], 3);
    expect(undistortPoints(pixels, K, lens(14), { R, P })).toMatchMat(
      opencv`cv2.undistortPoints(${pixels}, ${K}, ${lens(14)}, R=${R}, P=${P})`,
      { tolerance: 1e-3 },
    );
  });

  test('stays on the near side of a fold', () => {
    // r − r³ / 3 peaks at r = 1, where it is 2/3.
    const { data } = undistortPoints(
      [
        [0.6, 0],
        [0.9, 0],
      ],
      Mat.eye([3, 3], 6),
      [-1 / 3, 0, 0, 0],
    );
    expect(data[0] - data[0] ** 3 / 3).toBeCloseTo(0.6, 12);
    expect(data[0]).toBeLessThan(1);
    expect(data[2]).toBeCloseTo(1, 2);
  });

  test('gives the same on any number of threads', () => {
    const pixels = noise([5001, 1], CV_64FC2, { low: -200, high: 900 });
    expectThreadsAgree(() => undistortPoints(pixels, K, lens(8)));
  });
});
