import { CV_32F, CV_32S, Mat, onKernel } from '@cv/core';
import { withScope } from '@cv/core/internal';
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
  random,
  spoilt,
} from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readCamera } from '../camera/camera.js';
import { rotationMatrix } from '../camera/rotation.js';
import {
  SOLVEPNP_AP3P,
  SOLVEPNP_EPNP,
  SOLVEPNP_IPPE,
  SOLVEPNP_IPPE_SQUARE,
  SOLVEPNP_ITERATIVE,
  SOLVEPNP_P3P,
  SOLVEPNP_SQPNP,
  solvePnP,
  solvePnPRansac,
} from '../index.js';
import { readPairs } from '../robust/pairs.js';
import { PoseEstimator } from './estimator.js';
import { Scene } from './scene.js';

const LENS = [-0.21, 0.08, 1e-3, -2e-3, 0.01];
const FAILED = { success: false, rvec: null, tvec: null };
const NO_INLIERS = { ...FAILED, inliers: Mat.zeros([0, 1], CV_32S) };

function view(count, { seed = 1, thickness = 1, distance = 5, turn = 1.7, ...faults } = {}) {
  const next = random(seed + 500);
  const rvec = [0, 1, 2].map(() => turn * (2 * next() - 1));
  const tvec = [next() - 0.5, next() - 0.5, distance];
  const points = cloud(count, { seed, thickness });
  const pixels = spoilt(
    points.map((point) => pixelOf(moved(point, rvec, tvec), LENS)),
    { seed, ...faults },
  );
  return { points, pixels, rvec, tvec };
}

const plain = ({ rvec, tvec }) => ({
  rvec: [...(rvec.data ?? rvec)],
  tvec: [...(tvec.data ?? tvec)],
});
const distance = (a, b) => Math.hypot(...a.map((value, i) => value - b[i]));

/** The farthest that two poses put any of the points apart. */
function gap(found, truth, points = truth.points) {
  const [a, b] = [found, truth].map(plain);
  return Math.max(
    ...points.map((p) => distance(moved(p, a.rvec, a.tvec), moved(p, b.rvec, b.tvec))),
  );
}

function errorsOf(pose, { points, pixels }) {
  const { rvec, tvec } = plain(pose);
  return points.map((point, i) => distance(pixelOf(moved(point, rvec, tvec), LENS), pixels[i]));
}
const costOf = (pose, scene) => errorsOf(pose, scene).reduce((sum, error) => sum + error ** 2, 0);
const solve = ({ points, pixels }, options) => solvePnP(points, pixels, K, LENS, options);
const robustly = ({ points, pixels }, options) => solvePnPRansac(points, pixels, K, LENS, options);
const inOpenCV = ({ points, pixels }, flags) => {
  // Rounded, so that the question does not depend on the last bit of a sine.
  const [a, b] = [points, pixels].map((list) => Mat.from(list, CV_32F));
  const [, rvec, tvec] =
    opencv`cv2.solvePnP(${a}, ${b}, ${Mat.from(K)}, ${Mat.from(LENS)}, flags=${flags})`;
  return { rvec, tvec };
};

describe('solvePnP', () => {
  test.for([
    ['ITERATIVE', SOLVEPNP_ITERATIVE, 40, [0, 1e-4, 0.01, 0.3, 1]],
    ['SQPNP', SOLVEPNP_SQPNP, 12, [0, 1]],
    ['EPNP', SOLVEPNP_EPNP, 40, [0, 0.01, 1]],
    ['P3P', SOLVEPNP_P3P, 4, [0, 1]],
    ['AP3P', SOLVEPNP_AP3P, 4, [1]],
    ['IPPE', SOLVEPNP_IPPE, 40, [0]],
    ['IPPE_SQUARE', SOLVEPNP_IPPE_SQUARE, 4, [0]],
  ])('%s finds the exact pose', ([, flags, most, thicknesses]) => {
    forAll(
      [fc.integer({ min: 4, max: most }), fc.constantFrom(...thicknesses), fc.nat()],
      (count, thickness, seed) => {
        const scene = view(count, { seed, thickness });
        expect(gap(solve(scene, { flags }), scene)).toBeLessThan(1e-6);
      },
      100,
    );
  });

  test.for([0, 1])("reaches OpenCV's optimum at a thickness of %i", (thickness) => {
    const scene = view(30, { thickness, noise: 1, turn: 0.6 });
    const found = solve(scene);
    expect(gap(found, inOpenCV(scene, SOLVEPNP_ITERATIVE), scene.points)).toBeLessThan(1e-5);
    expect([String(found.rvec), String(found.tvec)]).toEqual(
      Array(2).fill(String(Mat.from([0, 0, 0]))),
    );
  });

  test.for([
    ['EPnP', SOLVEPNP_EPNP, 1],
    ['IPPE', SOLVEPNP_IPPE, 0],
  ])("%s fits noisy points as well as OpenCV's", ([, flags, thickness]) => {
    let [ours, theirs] = [0, 0];
    for (let seed = 1; seed <= 10; seed++) {
      const scene = view(20, { seed, thickness, noise: 1, turn: 0.6 });
      ours += costOf(solve(scene, { flags }), scene);
      theirs += costOf(inOpenCV(scene, flags), scene);
    }
    expect(ours).toBeLessThan(1.02 * theirs);
  });

  test('finds a minimum as low as the one beside the truth, near or far, flat or not', () => {
    forAll(
      [
        fc.integer({ min: 4, max: 20 }),
        fc.constantFrom(0, 0.03, 0.2, 1),
        fc.constantFrom(4, 15, 60),
        fc.nat(),
      ],
      (count, thickness, far, seed) => {
        const scene = view(count, { seed, thickness, distance: far, noise: 0.5 });
        const guided = solve(scene, {
          useExtrinsicGuess: true,
          rvec: scene.rvec,
          tvec: scene.tvec,
        });
        expect(costOf(solve(scene), scene)).toBeLessThan(1.01 * costOf(guided, scene));
      },
      300,
    );
  });

  test('takes a marker seen head on, and upside down', () => {
    const points = [
      [-1, 1, 0],
      [1, 1, 0],
      [1, -1, 0],
      [-1, -1, 0],
    ];
    for (const rvec of [
      [0, 0, 0],
      [Math.PI, 0, 0],
      [0, 0, Math.PI],
    ]) {
      const scene = { points, rvec, tvec: [0, 0, 6] };
      scene.pixels = points.map((point) => pixelOf(moved(point, rvec, scene.tvec), LENS));
      for (const flags of [SOLVEPNP_ITERATIVE, SOLVEPNP_EPNP, SOLVEPNP_P3P, SOLVEPNP_IPPE_SQUARE])
        expect(gap(solve(scene, { flags }), scene)).toBeLessThan(1e-5);
      expect(gap(robustly(scene), scene)).toBeLessThan(1e-5);
    }
  });

  test('works in map coordinates, and on views of floats', () => {
    const scene = view(25);
    const origin = [5e5, 4e6, 100];
    const points = scene.points.map((point) => point.map((value, i) => value + origin[i]));
    const truth = {
      rvec: scene.rvec,
      tvec: moved(
        origin.map((x) => -x),
        scene.rvec,
        scene.tvec,
      ),
      points,
    };
    for (const method of [solve, robustly]) {
      expect(gap(method({ points, pixels: scene.pixels }), truth)).toBeLessThan(1e-6);
      const [a, b] = [scene.points, scene.pixels].map((list) => asView(Mat.from(list, CV_32F)));
      expect(gap(method({ points: a, pixels: b }), scene)).toBeLessThan(1e-5);
    }
  });

  test('a guess chooses between the two poses of a far plane, and serves for three points', () => {
    const rvec = [0.5, 0, 0];
    const points = cloud(8, { thickness: 0 });
    const pixels = points.map((point) => pixelOf(moved(point, rvec, [0, 0, 80]), LENS));
    const from = (tilt) =>
      solve({ points, pixels }, { useExtrinsicGuess: true, rvec: [tilt, 0, 0], tvec: [0, 0, 70] });
    expect(from(0.4).rvec.data[0]).toBeCloseTo(0.5, 6);
    expect(from(-0.4).rvec.data[0]).toBeCloseTo(-0.5, 1);

    const three = view(3);
    const guess = {
      useExtrinsicGuess: true,
      rvec: Mat.from(three.rvec.map((x) => x + 0.02)),
      tvec: three.tvec,
    };
    expect(gap(solve(three, guess), three)).toBeLessThan(1e-6);
    expect(guess.rvec.data[0]).toBe(three.rvec[0] + 0.02);
  });

  test('recovers from a useless guess', () => {
    for (const tvec of [
      [0, 0, 0],
      [0, 0, -5],
      [9, 9, 1],
    ]) {
      for (const thickness of [0, 1]) {
        const scene = view(12, { thickness });
        for (const method of [solve, robustly])
          expect(
            gap(method(scene, { useExtrinsicGuess: true, rvec: [0, 0, 0], tvec }), scene),
          ).toBeLessThan(1e-6);
      }
    }
  });

  test('the gradient and normal matrix agree with finite differences', () => {
    const { points, pixels, rvec, tvec } = view(13, { noise: 1 });
    withScope('test', (scope) => {
      const sets = readPairs('test', ['a', points, 3], ['b', pixels, 2], 4);
      const scene = new Scene(scope, sets, readCamera('test', K, LENS));
      const estimator = new PoseEstimator(scene);
      const pose = scene.normalised([...rotationMatrix(rvec), ...tvec]);
      const loss = { limit: 5, scale: 7 };
      const at = (step) =>
        estimator.normalEquations(
          estimator.subtract(
            pose,
            step.map((x) => -x),
          ),
          loss,
        );
      const zero = [0, 0, 0, 0, 0, 0];
      const [slopes] = finiteDifferences((step) => [at(step).cost / 2], zero, 1e-7);
      expect(Mat.from(at(zero).gradient)).toMatchMat(Mat.from(slopes), { tolerance: 1e-4 });

      const residuals = (step) => {
        const p = estimator.subtract(pose, step);
        const place = (i) =>
          [0, 1, 2].map((r) =>
            scene.point(i).reduce((sum, x, c) => sum + p[3 * r + c] * x, p[9 + r]),
          );
        return points.flatMap((_, i) => pixelOf(place(i), LENS));
      };
      const J = finiteDifferences(residuals, zero);
      const normal = zero.flatMap((_, i) =>
        zero.map((_, j) => J.reduce((sum, row) => sum + row[i] * row[j], 0)),
      );
      const { hessian } = estimator.normalEquations(pose, { limit: Infinity, scale: Infinity });
      expect(Mat.from(hessian)).toMatchMat(Mat.from(normal), { tolerance: 1e-2 });
    });
  });
});

describe('solvePnPRansac', () => {
  test.for([
    [0.5, 1],
    [0.5, 0],
    [0.85, 1],
  ])(
    'with a share of %f of outliers and a thickness of %i, is as good as knowing them',
    ([share, thickness]) => {
      let [ours, best] = [0, 0];
      for (let seed = 1; seed <= 8; seed++) {
        const outliers = 300 * share;
        const scene = view(300, { seed, thickness, outliers, noise: 0.7, turn: 0.6 });
        const found = robustly(scene);
        ours += gap(found, scene);
        best += gap(
          solve({ points: scene.points.slice(outliers), pixels: scene.pixels.slice(outliers) }),
          scene,
        );
        const within = errorsOf(found, scene).flatMap((error, i) => (error < 8 ? [i] : []));
        expect(found.inliers).toMatchMat(Mat.from(within, CV_32S));
      }
      expect(ours).toBeLessThan(1.1 * best);
    },
  );

  test('exact points give the exact pose, at every count', () => {
    forAll(
      [fc.integer({ min: 4, max: 70 }), fc.constantFrom(0, 1), fc.nat()],
      (count, thickness, seed) => {
        const scene = view(count, { seed, thickness });
        const found = robustly(scene, { reprojectionError: 0.5 });
        expect([gap(found, scene) < 1e-6, found.inliers.rows]).toEqual([true, count]);
      },
    );
  });

  test('tells the two poses of a far plane apart', () => {
    for (let seed = 1; seed <= 20; seed++) {
      const scene = view(40, { seed, thickness: 0, distance: 25, turn: 0.7, noise: 0.02 });
      expect(gap(robustly(scene), scene)).toBeLessThan(0.1);
    }
  });

  test('is not moved by outliers that are very far away, or behind the camera', () => {
    const scene = view(60, { turn: 0 });
    const points = scene.points.map((point, i) => {
      if (i % 6 === 0) return point.map((value) => value * 1e9);
      return i % 6 === 1 ? point.map((value, c) => -value - 2 * scene.tvec[c]) : point;
    });
    const found = robustly({ points, pixels: scene.pixels }, { reprojectionError: 1 });
    expect(gap(found, scene)).toBeLessThan(1e-6);
    expect([...found.inliers.data]).toEqual([...points.keys()].filter((i) => i % 6 > 1));
  });

  test('finds no pose among random pixels', () => {
    for (const count of [6, 30, 400])
      expect(robustly(view(count, { outliers: count }), { iterationsCount: 2000 })).toEqual(
        NO_INLIERS,
      );
  });

  test('is the same for a seed on any number of threads, and scores many poses to a call', () => {
    const scene = view(12_000, { outliers: 6000, noise: 1 });
    const [points, pixels] = [scene.points, scene.pixels].map((list) => Mat.from(list));
    expectThreadsAgree(() => robustly({ points, pixels }));
    const kernels = [];
    const stop = onKernel(({ kernel }) => kernels.push(kernel));
    robustly(view(50, { outliers: 50 }), { iterationsCount: 1000, confidence: 1 });
    stop();
    expect(kernels.filter((name) => name === 'poseScores').length).toBeLessThan(100);

    const half = view(40, { outliers: 20 });
    const luck = [1, 2, 3, 4, 5, 6, 7, 8].map(
      (seed) => robustly(half, { iterationsCount: 4, seed }).success,
    );
    expect(new Set(luck).size).toBe(2);
  });
});

describe('either', () => {
  const METHODS = [SOLVEPNP_ITERATIVE, SOLVEPNP_EPNP];

  test('fails where the points fix no pose', () => {
    const { points, pixels, rvec, tvec } = view(10);
    const seen = (list) => ({
      points: list,
      pixels: list.map((p) => pixelOf(moved(p, rvec, tvec), LENS)),
    });
    const line = points.map(([x]) => [x, 0.3 * x, 0.1 - x].map(Math.fround));
    const cases = [
      seen(line),
      seen(points.map((_, i) => points[i % 3])),
      { points: line, pixels },
      { points: points.map(() => [1, 2, 3]), pixels },
      { points, pixels: pixels.map(() => [100, 100]) },
      { points, pixels: pixels.map(([x]) => [322, x]) },
    ];
    for (const scene of cases) {
      for (const flags of METHODS) expect(solve(scene, { flags })).toEqual(FAILED);
      expect(solve(scene, { useExtrinsicGuess: true, rvec, tvec })).toEqual(FAILED);
      expect(robustly(scene, { iterationsCount: 100 })).toEqual(NO_INLIERS);
    }
    expect(solve(seen(line.slice(0, 4)), { flags: SOLVEPNP_P3P })).toEqual(FAILED);
    expect(solve(seen(line), { flags: SOLVEPNP_IPPE })).toEqual(FAILED);
  });

  test('fails where all or some points must be behind the camera', () => {
    for (let seed = 1; seed <= 10; seed++) {
      const behind = view(20, { seed, distance: -5, noise: 0.3 });
      const guess = { useExtrinsicGuess: true, rvec: behind.rvec, tvec: behind.tvec };
      const partly = view(20, { seed, turn: 0 });
      partly.points[3] = partly.points[3].map((value, c) => -value - 2 * partly.tvec[c]);
      for (const flags of METHODS) {
        expect(solve(behind, { flags })).toEqual(FAILED);
        expect(solve(partly, { flags })).toEqual(FAILED);
      }
      expect(solve(behind, guess)).toEqual(FAILED);
    }
  });

  test('says what is wrong with its input', () => {
    const { points, pixels } = view(6);
    for (const method of [solvePnP, solvePnPRansac]) {
      const refuses = (args, code, text) =>
        expect(() => method(...args)).toThrowCvError(code, text);
      refuses([points.slice(3), pixels.slice(3), K, null], 'BAD_SIZE', 'at least 4 points, got 3');
      refuses([points, pixels.slice(1), K, null], 'BAD_SIZE', '6 points, like objectPoints, got 5');
      refuses(
        [pixels, pixels, K, null],
        'BAD_SIZE',
        'objectPoints must be a list of points with 3',
      );
      refuses(
        [points.with(4, [0, 0, Number.NaN]), pixels, K, null],
        'BAD_ARGUMENT',
        'objectPoints[4] must be finite',
      );
      refuses(
        [points, pixels, K, null, { useExtrinsicGuess: true }],
        'BAD_ARGUMENT',
        'rvec must be given',
      );
      refuses([points, pixels, K, null, { flags: 3 }], 'BAD_ARGUMENT', 'SOLVEPNP_EPNP');
    }
    expect(() => solve({ points, pixels }, { flags: SOLVEPNP_P3P })).toThrowCvError(
      'BAD_SIZE',
      'exactly 4',
    );
    expect(() => solve({ points, pixels }, { flags: SOLVEPNP_IPPE })).toThrowCvError(
      'BAD_ARGUMENT',
      'one plane',
    );
    expect(() => robustly({ points, pixels }, { iterationsCount: 0 })).toThrowCvError(
      'BAD_ARGUMENT',
      'iterationsCount',
    );
  });
});
