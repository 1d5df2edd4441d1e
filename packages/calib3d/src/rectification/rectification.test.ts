import {
  CV_8UC1,
  CV_8UC3,
  CV_16SC2,
  CV_32FC1,
  CV_32FC2,
  CV_64F,
  CV_64FC3,
  Mat,
  Stream,
} from '@cv/core';
import {
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
  photo,
} from '@cv/testing';
import { describe, expect, test } from 'vitest';
import { calibrationMatrixValues, projectPoints, undistortPoints } from '../camera/index.js';
import { toMat } from '../camera/matrix3.js';
import {
  CALIB_ZERO_DISPARITY,
  getDefaultNewCameraMatrix,
  getOptimalNewCameraMatrix,
  initUndistortRectifyMap,
  stereoRectify,
  undistort,
} from './index.js';

const K = toMat([810, 0, 322, 0, 795, 241, 0, 0, 1], 3);
const SMALL = toMat([60, 0, 25.3, 0, 58, 19.1, 0, 0, 1], 3);
const LENS = toMat([-0.21, 0.08, 1e-3, -2e-3, 0.01], 1);
/** So mild that OpenCV's five steps undistort a point fully. */
const MILD = toMat([-0.05, 0.01, 1e-3, -2e-3], 1);
const VGA = [640, 480];
const rectOf = ([x, y, width, height]) => ({ x, y, width, height });

describe('initUndistortRectifyMap', () => {
  const full = toMat([...LENS.data, 0.02, -0.01, 0.004, 2e-3, -1e-3, 3e-3, 1e-3, 0.03, -0.02], 1);

  test.each([CV_32FC1, CV_32FC2, CV_16SC2])('agrees with OpenCV for type %d', (type) => {
    const R = opencv`cv2.Rodrigues(np.array([0.05, -0.1, 0.02]))[0]`;
    const P = toMat([20, 0.5, 10, -40, 0, 21, 6, 0, 0, 0, 1, 0], 3);
    for (const [lens, turn, view] of [
      [full, R, P],
      [LENS, null, null],
    ]) {
      const { map1, map2 } = initUndistortRectifyMap(SMALL, lens, turn, view, [21, 13], type);
      const want = opencv`cv2.initUndistortRectifyMap(${SMALL}, ${lens}, ${turn}, ${view}, (21, 13), ${type})`;
      expect(map1).toMatchMat(want[0], { tolerance: 1e-5 });
      if (type === CV_32FC2) expect(map2).toBeNull();
      else expect(map2).toMatchMat(want[1], { tolerance: 1e-5 });
    }
  });

  test('is the identity without distortion, at any size', () => {
    forAll([oddShapes], ([rows, cols]) => {
      const { map1, map2 } = initUndistortRectifyMap(K, null, null, K, [cols, rows], CV_16SC2);
      expect(
        map1.data.every((v, i) => v === (i & 1 ? Math.floor(i / 2 / cols) : (i / 2) % cols)),
      ).toBe(true);
      expect(map2.data.every((value) => value === 0)).toBe(true);
    });
  });

  test('keeps far positions outside the image, where 16 bits would wrap', () => {
    const wide = toMat([1e-2, 0, 1, 0, 1e-2, 0, 0, 0, 1], 3);
    const { map1 } = initUndistortRectifyMap(K, null, null, wide, [3, 1], CV_16SC2);
    expect([...map1.data]).toEqual([-32767, 241, 322, 241, 32767, 241]);
  });

  test('refuses a singular view and other types', () => {
    const make = (view, type) => () => initUndistortRectifyMap(K, null, null, view, VGA, type);
    expect(make(Mat.zeros([3, 3], CV_64F), CV_32FC1)).toThrowCvError('BAD_ARGUMENT', 'invertible');
    expect(make(K, CV_8UC1)).toThrowCvError('BAD_ARGUMENT', 'm1type');
  });
});

describe('undistort', () => {
  test.each([CV_8UC1, CV_8UC3, CV_32FC1])('agrees with OpenCV on type %d', (type) => {
    const image = photo([37, 53], type);
    const newCameraMatrix = toMat([45, 0, 26, 0, 45, 18, 0, 0, 1], 3);
    expect(undistort(image, SMALL, LENS, { newCameraMatrix })).toMatchMat(
      opencv`cv2.undistort(${image}, ${SMALL}, ${LENS}, None, ${newCameraMatrix})`,
      { tolerance: 1e-3 },
    );
  });

  test('takes views, works in place, on a stream and on any number of threads', async () => {
    const image = photo([400, 400], CV_8UC3);
    const run = (src, options?) => undistort(src, K, LENS, options);
    expectViewsAgree(photo(), run);
    expectThreadsAgree(() => run(image));
    const stream = new Stream();
    const queued = run(image, { stream });
    await stream.waitForCompletion();
    expect(queued).toMatchMat(run(image));
    expect(run(image, { dst: image })).toMatchMat(queued);
  });

  test('reaches past 32767 pixels', () => {
    const image = noise([2, 33000]);
    expect(undistort(image, K, null)).toMatchMat(image);
  });
});

describe('new camera matrices', () => {
  test.each([
    [0, [0, 0], false],
    [1, [800, 500], false],
    [0.4, [0, 0], true],
    [1, [800, 500], true],
  ])('getOptimalNewCameraMatrix agrees with OpenCV: %d, %j, %j', (alpha, newImgSize, centred) => {
    const got = getOptimalNewCameraMatrix(K, MILD, VGA, alpha, {
      newImgSize,
      centerPrincipalPoint: centred,
    });
    const [matrix, region] =
      opencv`cv2.getOptimalNewCameraMatrix(${K}, ${MILD}, ${VGA}, ${alpha}, ${newImgSize}, ${centred})`;
    expect(got.newCameraMatrix).toMatchMat(matrix, { tolerance: 1e-3 });
    expect(got.validPixROI).toEqual(rectOf(region));
  });

  test('alpha 0 leaves no black pixel under a strong lens', () => {
    const lens = [-0.45, 0.15, 0, 0];
    const white = Mat.zeros([37, 53], CV_8UC1);
    white.data.fill(255);
    const { newCameraMatrix } = getOptimalNewCameraMatrix(SMALL, lens, white.size, 0);
    expect(Math.min(...undistort(white, SMALL, lens, { newCameraMatrix }).data)).toBeGreaterThan(
      240,
    );
  });

  test('getDefaultNewCameraMatrix copies, or centres', () => {
    expect(getDefaultNewCameraMatrix(K)).toMatchMat(K);
    expect(getDefaultNewCameraMatrix(K, { imgsize: VGA, centerPrincipalPoint: true })).toMatchMat(
      toMat([810, 0, 319.5, 0, 795, 239.5, 0, 0, 1], 3),
    );
    expect(() => getDefaultNewCameraMatrix(K, { centerPrincipalPoint: true })).toThrowCvError(
      'BAD_ARGUMENT',
      'imgsize',
    );
  });

  test.each([
    [4.8, 3.6],
    [0, 0],
  ])('calibrationMatrixValues agrees with OpenCV for %d×%d', (...sensor) => {
    const { principalPoint, ...got } = calibrationMatrixValues(K, VGA, ...sensor);
    const [fovx, fovy, focalLength, centre, aspectRatio] =
      opencv`cv2.calibrationMatrixValues(${K}, ${VGA}, *${sensor})`;
    expect(toMat([...Object.values(got), principalPoint.x, principalPoint.y], 1)).toMatchMat(
      toMat([fovx, fovy, focalLength, aspectRatio, ...centre], 1),
      { tolerance: 1e-10 },
    );
  });
});

describe('stereoRectify', () => {
  const K2 = toMat([790, 0, 310, 0, 800, 250, 0, 0, 1], 3);
  const R = toMat([0.02, -0.04, 0.01], 3);

  test.each([
    [[-3, 0.1, 0.2], CALIB_ZERO_DISPARITY, -1, [0, 0]],
    [[3, 0.1, 0.2], 0, 0, [0, 0]],
    [[0.1, -2, 0.1], 0, 1, [800, 500]],
    [[0.1, 2, 0], CALIB_ZERO_DISPARITY, 0.5, [320, 240]],
  ])('agrees with OpenCV: %j, flags %d, alpha %d, %j', (shift, flags, alpha, newImageSize) => {
    const T = toMat(shift, 3);
    const got = Object.values(
      stereoRectify(K, MILD, K2, null, VGA, R, T, { flags, alpha, newImageSize }),
    );
    const want = opencv`cv2.stereoRectify(${K}, ${MILD}, ${K2}, np.zeros(5), ${VGA}, ${R}, ${T}, flags=${flags}, alpha=${alpha}, newImageSize=${newImageSize})`;
    for (let i = 0; i < 5; i++)
      expect(got[i]).toMatchMat(want[i], { relative: i < 2 ? 1e-12 : 1e-6 });
    // At alpha 0 a side lies exactly on a pixel, and OpenCV's rounding errors choose which.
    for (const i of [5, 6])
      expect(toMat(Object.values(got[i]), 1)).toMatchMat(toMat(want[i], 1), {
        tolerance: alpha === 0 ? 1 : 0,
      });
  });

  test('puts each point on one row of both images, at the depth that Q gives', () => {
    const T = [-0.3, 0.02, 0.01];
    const points = noise([20, 1], CV_64FC3, { low: -1, high: 1 })
      .toArray()
      .map(([[x, y, z]]) => [x, y, z + 4]);
    const { R1, R2, P1, P2, Q } = stereoRectify(K, LENS, K2, MILD, VGA, R, T);
    const rectified = (matrix, lens, pose, options) =>
      undistortPoints(
        projectPoints(points, ...pose, matrix, lens).imagePoints,
        matrix,
        lens,
        options,
      ).data;
    const left = rectified(
      K,
      LENS,
      [
        [0, 0, 0],
        [0, 0, 0],
      ],
      { R: R1, P: P1 },
    );
    const right = rectified(K2, MILD, [R, T], { R: R2, P: P2 });
    points.forEach(([x, y, z], i) => {
      expect(left[2 * i + 1]).toBeCloseTo(right[2 * i + 1], 9);
      const depth = Q.data[11] / (Q.data[14] * (left[2 * i] - right[2 * i]) + Q.data[15]);
      expect(depth).toBeCloseTo(R1.data[6] * x + R1.data[7] * y + R1.data[8] * z, 9);
    });
  });

  test('refuses a rig with no baseline', () => {
    expect(() => stereoRectify(K, null, K, null, VGA, R, [0, 0, 0])).toThrowCvError(
      'BAD_ARGUMENT',
      'baseline',
    );
  });
});

test('initUndistortRectifyMap fills the maps that it is given', () => {
  const build = (maps) =>
    initUndistortRectifyMap(Mat.eye([3, 3]), [0.01, 0, 0, 0], null, null, [5, 3], CV_16SC2, maps);
  const [map1, map2] = [Mat.zeros([3, 5], CV_16SC2), new Mat()];
  build({ map1, map2 });
  expect({ map1, map2 }).toEqual(build());
  expect(() => build({ map2: map1 })).toThrowCvError('BAD_TYPE', 'map2 must');
});
