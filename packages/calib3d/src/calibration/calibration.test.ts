import { CV_32F, Mat } from '@cv/core';
import { expectThreadsAgree, forAll, opencv, random } from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { projectPoints, Rodrigues } from '../camera/index.js';
import { applied, plus, toMat } from '../camera/matrix3.js';
import { rotationMatrix } from '../camera/rotation.js';
import * as constants from './flags.js';
import { calibrateCamera, initCameraMatrix2D, stereoCalibrate } from './index.js';
import { composed } from './poses.js';

const flags = { ...constants };
const VGA = [640, 480];
const K1 = toMat([520, 0, 328, 0, 515, 236, 0, 0, 1], 3);
const K2 = toMat([530, 0, 312, 0, 526, 247, 0, 0, 1], 3);
const D1 = toMat([-0.28, 0.1, 1e-3, -2e-3, -0.02], 1);
const D2 = toMat([-0.25, 0.07, -1e-3, 1e-3, 0], 1);
const RIG = { rotation: rotationMatrix([0.02, 0.15, -0.03]), shift: [-2, 0.1, 0.2] };
const BOARD = Array.from({ length: 54 }, (_, i) => [i % 9, Math.floor(i / 9), 0]);

function posesOf(count, { seed = 1, tilt = 0.6, distance = 12 } = {}) {
  const next = random(seed);
  const within = (most) => (2 * next() - 1) * most;
  return Array.from({ length: count }, () => {
    const rotation = rotationMatrix([within(tilt), within(tilt), within(0.5)]);
    const middle = [within(2.5), within(2), distance + within(2)];
    return { rotation, shift: plus(middle, applied(rotation, [4, 2.5, 0]), -1) };
  });
}

/** Noisy pixels are rounded to 1/64, so that every backend asks OpenCV the same question. */
function seen(poses, matrix, lens, { noise = 0, pattern = BOARD, seed = 2 } = {}) {
  const next = random(seed);
  return poses.map(({ rotation, shift }) => {
    const { imagePoints } = projectPoints(pattern, toMat(rotation, 3), shift, matrix, lens);
    if (!noise) return imagePoints;
    const values = imagePoints.data.map(
      (value) => Math.round(64 * (value + noise * (2 * next() - 1))) / 64,
    );
    return Mat.wrap(Float32Array.from(values), imagePoints.shape, 2);
  });
}

const floats = (points) => toMat(points.flat(), points.length).convertTo(CV_32F);
const boardsFor = (views, pattern = BOARD) => views.map(() => floats(pattern));
const combination = (names) =>
  names.split(' ').reduce((all, name) => all | flags[`CALIB_${name}`], 0);

test("the flags have OpenCV's values", () => {
  expect(Object.values(flags)).toEqual(
    opencv`[getattr(cv2, name) for name in ${Object.keys(flags)}]`,
  );
});

const poses = posesOf(8);
const views = seen(poses, K1, D1, { noise: 0.3 });
const boards = boardsFor(views);

test.each([1, 0, 1.2])(
  'initCameraMatrix2D agrees with OpenCV for an aspect ratio of %d',
  (aspectRatio) => {
    expect(initCameraMatrix2D(boards, views, VGA, { aspectRatio })).toMatchMat(
      opencv`cv2.initCameraMatrix2D(${boards}, ${views}, ${VGA}, ${aspectRatio})`,
      { tolerance: 0.01 },
    );
  },
);

describe('calibrateCamera', () => {
  test.each([
    'USE_LU',
    'FIX_ASPECT_RATIO FIX_K3',
    'FIX_PRINCIPAL_POINT ZERO_TANGENT_DIST',
    'USE_INTRINSIC_GUESS FIX_FOCAL_LENGTH FIX_K1 FIX_TANGENT_DIST',
    'USE_INTRINSIC_GUESS FIX_ASPECT_RATIO FIX_PRINCIPAL_POINT FIX_K2 ZERO_TANGENT_DIST',
    'RATIONAL_MODEL FIX_K2 FIX_K3 FIX_K5 FIX_K6',
    'THIN_PRISM_MODEL FIX_PRINCIPAL_POINT',
    'TILTED_MODEL THIN_PRISM_MODEL FIX_S1_S2_S3_S4 FIX_PRINCIPAL_POINT',
  ])('agrees with OpenCV under %s', (names) => {
    const options = { flags: combination(names), cameraMatrix: K2, distCoeffs: D2 };
    const got = calibrateCamera(boards, views, VGA, options);
    const [rms, matrix, coefficients, rvecs, tvecs] =
      opencv`cv2.calibrateCamera(${boards}, ${views}, ${VGA}, ${K2}, ${D2} if ${options.flags} & 1 else None, flags=${options.flags}, criteria=(3, 500, 1e-15))`;
    expect(got.rms).toBeCloseTo(rms, 6);
    expect(got.cameraMatrix).toMatchMat(matrix, { tolerance: 0.01 });
    expect(got.distCoeffs).toMatchMat(coefficients, { tolerance: 1e-3 });
    expect(got.rvecs[7]).toMatchMat(rvecs[7], { tolerance: 1e-4 });
    expect(got.tvecs[7]).toMatchMat(tvecs[7], { tolerance: 1e-3 });
  });

  test('recovers any camera from exact points, wide or long, in any unit', () => {
    forAll(
      [
        fc.integer({ min: 3, max: 9 }),
        fc.constantFrom(300, 520, 3000),
        fc.constantFrom(1e-3, 1, 250),
        fc.nat(),
      ],
      (count, f, unit, seed) => {
        const K = toMat([f, 0, 330, 0, f * 1.01, 230, 0, 0, 1], 3);
        const exact = seen(posesOf(count, { seed, distance: f / 40 + 2 }), K, D1);
        const pattern = BOARD.map((point) => point.map((value) => value * unit));
        const { rms, cameraMatrix } = calibrateCamera(
          exact.map(() => pattern),
          exact,
          VGA,
        );
        expect(rms).toBeLessThan(1e-8);
        expect(cameraMatrix).toMatchMat(K, { tolerance: 1e-5 });
      },
      25,
    );
  });

  test('fits the rational model at least as well as OpenCV', () => {
    const wide = seen(
      posesOf(10, { distance: 8 }),
      toMat([300, 0, 320, 0, 300, 240, 0, 0, 1], 3),
      [0.6, 0.05, 0, 0, 0, 0.95, 0.2, 0.01],
      { noise: 0.2 },
    );
    const { rms, distCoeffs } = calibrateCamera(boardsFor(wide), wide, VGA, {
      flags: flags.CALIB_RATIONAL_MODEL,
    });
    const theirs = opencv`cv2.calibrateCamera(${boardsFor(wide)}, ${wide}, ${VGA}, None, None, flags=cv2.CALIB_RATIONAL_MODEL)[0]`;
    expect(rms).toBeLessThan(theirs * 1.001);
    expect(distCoeffs.cols).toBe(14);
  });

  test('takes views of different sizes, and a solid pattern given a guess', () => {
    const solid = BOARD.map(([x, y], i) => [x, y, (i * 7) % 3]);
    const patterns = [solid.slice(0, 7), solid.slice(3, 40), [...solid, ...solid, ...solid]];
    const exact = patterns.map((pattern, i) => seen([poses[i]], K1, D1, { pattern })[0]);
    const options = { flags: flags.CALIB_USE_INTRINSIC_GUESS, cameraMatrix: K2 };
    expect(calibrateCamera(patterns, exact, VGA, options).cameraMatrix).toMatchMat(K1, {
      tolerance: 1e-6,
    });
    expect(K2.data[0]).toBe(530);
    expect(() => calibrateCamera(patterns, exact, VGA)).toThrowCvError(
      'BAD_ARGUMENT',
      'CALIB_USE_INTRINSIC_GUESS',
    );
  });

  test('takes a thousand views, with the same result on any number of threads', () => {
    const many = seen(posesOf(1000), K1, D1, { noise: 0.3 });
    expect(calibrateCamera(boardsFor(many), many, VGA).cameraMatrix).toMatchMat(K1, {
      tolerance: 0.3,
    });
    const some = many.slice(0, 40);
    expectThreadsAgree(() => calibrateCamera(boardsFor(some), some, VGA).cameraMatrix);
  });

  test('reports its progress, and obeys its criteria', () => {
    const run = (criteria) => {
      const reports = [];
      const { rms } = calibrateCamera(boards, views, VGA, {
        criteria,
        onProgress: (...report) => reports.push(report),
      });
      return { rms, reports };
    };
    const [short, rough, full] = [[1, 2, 0], [3, 90, 0.5], undefined].map(run);
    expect(short.reports).toEqual([
      [1, 2],
      [2, 2],
    ]);
    expect(short.rms).toBeGreaterThan(full.rms);
    expect(rough.reports.length).toBeLessThan(full.reports.length);
    expect(rough.reports.at(-1)).toEqual([90, 90]);
  });

  test('says what is needed', () => {
    const calibrate = (patterns, images, options?) => () =>
      calibrateCamera(patterns, images, VGA, options);
    const corners = [0, 8, 45, 53].map((i) => BOARD[i]);
    const sparse = seen(poses.slice(0, 3), K1, D1, { pattern: corners });
    const spoiled = views[1].clone();
    spoiled.data[11] = Number.NaN;
    expect(calibrate([], [])).toThrowCvError('BAD_SIZE', 'the points of each view');
    expect(calibrate(boards, views.slice(1))).toThrowCvError(
      'BAD_SIZE',
      '8 views, like objectPoints',
    );
    expect(calibrate([BOARD], [views[0]])).toThrowCvError('BAD_SIZE', 'at least 2 views');
    expect(calibrate([corners], [views[0]])).toThrowCvError(
      'BAD_SIZE',
      '4 points, like objectPoints[0]',
    );
    expect(calibrate([corners.slice(1)], [views[0]])).toThrowCvError(
      'BAD_SIZE',
      'at least 4 points',
    );
    expect(calibrate(boardsFor(sparse, corners), sparse)).toThrowCvError(
      'BAD_SIZE',
      'at least 14 points in all',
    );
    expect(calibrate(boards, views.with(1, spoiled))).toThrowCvError(
      'BAD_ARGUMENT',
      'imagePoints[1][5] must be finite',
    );
    const line = BOARD.map((_, i) => [i, 2 * i]);
    expect(calibrate(boards, views.with(2, line))).toThrowCvError(
      'BAD_ARGUMENT',
      'imagePoints[2] is no view',
    );
    expect(calibrate(boards, views, { flags: 1 })).toThrowCvError('BAD_ARGUMENT', 'cameraMatrix');
  });

  test('refuses views that are all square on, or all the same', () => {
    forAll(
      [fc.constantFrom(0, 0.1, 0.5), fc.constantFrom(null, D1), fc.nat()],
      (noise, lens, seed) => {
        const flat = seen(posesOf(6, { tilt: 0, seed }), K1, lens, { noise, seed });
        expect(() => calibrateCamera(boardsFor(flat), flat, VGA)).toThrowCvError(
          'BAD_ARGUMENT',
          'tilted',
        );
      },
      10,
    );
    const same = seen([poses[0], poses[0], poses[0]], K1, D1, { noise: 0.1 });
    expect(() => calibrateCamera(boardsFor(same), same, VGA)).toThrowCvError(
      'BAD_ARGUMENT',
      'tilted',
    );
  });
});

describe('stereoCalibrate', () => {
  const across = poses.map((pose) => composed(pose, RIG));
  const others = seen(across, K2, D2, { noise: 0.3, seed: 3 });

  const both = (names) => {
    const options = { flags: combination(names) };
    return [
      Object.values(stereoCalibrate(boards, views, others, K1, D1, K2, D2, VGA, options)),
      opencv`cv2.stereoCalibrate(${boards}, ${views}, ${others}, ${K1}, ${D1}, ${K2}, ${D2}, ${VGA}, flags=${options.flags}, criteria=(3, 500, 1e-15))`,
    ];
  };

  test.each(['FIX_INTRINSIC', 'USE_INTRINSIC_GUESS FIX_ASPECT_RATIO FIX_PRINCIPAL_POINT FIX_K3'])(
    'agrees with OpenCV under %s',
    (names) => {
      const [got, want] = both(names);
      expect(got[0]).toBeCloseTo(want[0], 6);
      for (let i = 1; i < want.length; i++) expect(got[i]).toMatchMat(want[i], { relative: 1e-4 });
    },
  );

  // OpenCV's solver is still short of the least error after 500 steps in these.
  test.each(['USE_LU', 'USE_INTRINSIC_GUESS FIX_FOCAL_LENGTH'])(
    'fits a little better than OpenCV under %s',
    (names) => {
      const [[rms], [theirs]] = both(names);
      expect(rms).toBeLessThanOrEqual(theirs);
      expect(rms).toBeGreaterThan(0.999 * theirs);
    },
  );

  test('finds one focal length for both cameras', () => {
    const twin = toMat([520, 0, 312, 0, 515, 247, 0, 0, 1], 3);
    const options = { flags: combination('USE_INTRINSIC_GUESS SAME_FOCAL_LENGTH') };
    const exact = stereoCalibrate(
      boards,
      seen(poses, K1, D1),
      seen(across, twin, D2),
      K1,
      null,
      K2,
      null,
      VGA,
      options,
    );
    expect(exact.cameraMatrix2).toMatchMat(twin, { tolerance: 1e-6 });
    const { cameraMatrix1, cameraMatrix2 } = stereoCalibrate(
      boards,
      views,
      others,
      K1,
      D1,
      K2,
      D2,
      VGA,
      options,
    );
    for (const i of [0, 4]) expect(cameraMatrix1.data[i]).toBe(cameraMatrix2.data[i]);
  });

  test('recovers a rig from exact points: from nothing, from a guess, and upside down', () => {
    for (const rig of [RIG, { rotation: rotationMatrix([0, 0, Math.PI]), shift: [1, 0, 0] }]) {
      const exact = [
        seen(poses, K1, D1),
        seen(
          poses.map((pose) => composed(pose, rig)),
          K2,
          D2,
        ),
      ];
      const guess = {
        flags: combination('FIX_INTRINSIC USE_EXTRINSIC_GUESS'),
        R: Rodrigues(toMat(rig.rotation, 3)).dst,
        T: [0, 0, 0],
      };
      for (const { rms, R, T } of [
        stereoCalibrate(boards, ...exact, null, null, null, null, VGA, { flags: 0 }),
        stereoCalibrate(boards, ...exact, K1, D1, K2, D2, VGA, guess),
      ]) {
        expect(rms).toBeLessThan(1e-8);
        expect(R).toMatchMat(toMat(rig.rotation, 3), { tolerance: 1e-8 });
        expect(T).toMatchMat(toMat(rig.shift, 3), { tolerance: 1e-7 });
      }
    }
  });

  test('uses every coefficient of fixed cameras, and needs only one view of them', () => {
    const lens = toMat([0.6, 0.05, 0, 0, 0, 0.95, 0.2, 0.01], 1);
    const exact = [poses, across].map((all) => seen(all.slice(0, 1), K1, lens));
    const { rms, distCoeffs2 } = stereoCalibrate([BOARD], ...exact, K1, lens, K1, lens, VGA);
    expect(rms).toBeLessThan(1e-8);
    expect(distCoeffs2).toMatchMat(lens);
  });

  test('names the list that is wrong', () => {
    expect(() =>
      stereoCalibrate(boards, views, others.slice(1), K1, D1, K2, D2, VGA),
    ).toThrowCvError('BAD_SIZE', 'imagePoints2');
    expect(() => stereoCalibrate(boards, views, others, K1, D1, null, D2, VGA)).toThrowCvError(
      'BAD_ARGUMENT',
      /cameraMatrix2 must be a 3×3 matrix, unless \{ flags: 0 \}/,
    );
  });
});
