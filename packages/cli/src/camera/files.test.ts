import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Rodrigues, stereoRectify } from '@cv/calib3d';
import { stringifyStorage } from '@cv/persistence';
import { temporaryFolder } from '@cv/testing';
import { describe, expect, test } from 'vitest';
import { readCameraFile, readRigFiles, requireCalibratedSize } from './files.js';
import { matrixOf } from './layouts.js';

const K = matrixOf([500, 0, 320, 0, 510, 240, 0, 0, 1], 3);
const K2 = matrixOf([505, 0, 315, 0, 512, 244, 0, 0, 1], 3);
const D = matrixOf([-0.2, 0.1, 0.001, 0.002], 1);
const R = Rodrigues([0.01, -0.03, 0.02]).dst;
const T = matrixOf([-0.11, 0.002, 0.004], 3);
const imageSize = { width: 640, height: 480 };

function saved(contents) {
  const path = join(temporaryFolder(), 'camera.yml');
  const isText = typeof contents === 'string' || contents instanceof Uint8Array;
  writeFileSync(path, isText ? contents : stringifyStorage(contents));
  return path;
}

const rosMatrix = (mat) => `\n  rows: ${mat.rows}\n  cols: ${mat.cols}\n  data: [${mat.data}]`;
const ros = (matrix, more = '') => `image_width: 640
image_height: 480
camera_name: narrow
camera_matrix:${rosMatrix(matrix)}
distortion_model: plumb_bob
distortion_coefficients:${rosMatrix(D)}
${more}`;
const kalibr = (name, { data }, more = '') => `${name}:
  camera_model: pinhole
  distortion_model: radtan
  intrinsics: [${data[0]}, ${data[4]}, ${data[2]}, ${data[5]}]
  distortion_coeffs: [${D.data}]
  resolution: [640, 480]
${more}`;

describe('a camera', () => {
  test.each([
    [
      'OpenCV 2',
      { image_Width: 640, image_Height: 480, Camera_Matrix: K, Distortion_Coefficients: D },
    ],
    ['a script', { imageSize: [640, 480], cameraMatrix: K.toArray(), distCoeffs: D.toArray() }],
    ['ROS', ros(K)],
    ['ROS, saved by Notepad', Buffer.from(`\ufeff${ros(K).replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['a ROS message', `height: 480\nwidth: 640\nd: [${D.data}]\nk: [${K.data}]\n---\n`],
    ['Kalibr', kalibr('cam0', K)],
  ])('is read as %s has it', (_, contents) => {
    expect(readCameraFile('x', saved(contents))).toEqual({
      cameraMatrix: K,
      distCoeffs: D,
      imageSize,
    });
  });

  test('is read from single numbers, as ORB-SLAM has it', () => {
    const numbers = {
      fx: 500,
      fy: 510,
      cx: 320,
      cy: 240,
      k1: -0.2,
      p2: 0.002,
      width: 640,
      height: 480,
    };
    const text = Object.entries(numbers).map(([key, value]) => `Camera.${key}: ${value}\n`);
    const distCoeffs = matrixOf([-0.2, 0, 0, 0.002, 0, 0, 0, 0], 1);
    expect(readCameraFile('x', saved(text.join('')))).toEqual({
      cameraMatrix: K,
      distCoeffs,
      imageSize,
    });
  });

  test('is either side of a rig', () => {
    const path = saved({ M1: K, D1: D, M2: K2, D2: D });
    expect(readCameraFile('x', path)).toMatchObject({ cameraMatrix: K, side: 'left' });
    expect(readCameraFile('x', path, { side: 'right' }).cameraMatrix).toMatchMat(K2);
    expect(() => readCameraFile('x', saved(ros(K)), { side: 'right' })).toThrow('no right camera');
  });

  test.each([
    [ros(K).replace('plumb_bob', 'equidistant'), 'distortion_model is "equidistant"'],
    [kalibr('cam0', K).replace('pinhole', 'omni'), 'cam0.camera_model is "omni"'],
    [{ fisheye_model: 1, camera_matrix: K, distortion_coefficients: D }, 'fisheye_model is 1'],
    ['model_type: MEI\n', 'model_type is "MEI"'],
    ['[1, 2]\n', 'no camera_matrix'],
    [{ camera_matrix: K }, 'no distortion_coefficients'],
    [{ K, D: [1, 2, 3] }, 'D must hold 0, 4, 5, 8, 12 or 14 numbers, got 3'],
    [{ K, D: [1, 2, Number.NaN, 4] }, 'D must hold finite numbers, got NaN'],
    [{ K: new Array(9).fill(0), D }, 'fx and fy above 0'],
  ])('is refused with the cause: %#', (contents, cause) => {
    expect(() => readCameraFile('x', saved(contents))).toThrow(cause);
  });

  test('takes only images of its size', () => {
    const camera = readCameraFile('x', saved(ros(K)));
    requireCalibratedSize('x', camera, 'a.png', imageSize);
    expect(() => requireCalibratedSize('x', camera, 'a.png', { width: 480, height: 640 })).toThrow(
      'x: a.png is 480×640, but the camera was calibrated at 640×480',
    );
  });
});

describe('a rig', () => {
  const { R1, R2, P1, P2 } = stereoRectify(K, D, K2, D, imageSize, R, T);
  const rectified = (turn, view) =>
    `rectification_matrix:${rosMatrix(turn)}\nprojection_matrix:${rosMatrix(view)}\n`;
  const transform = (rotation, shift) =>
    JSON.stringify([...rotation.toArray().map((row, i) => [...row, shift[i]]), [0, 0, 0, 1]]);
  const moved = transform(Rodrigues([0, 0, 0]).dst, [-1, 0, 0]);
  const beyond = transform(
    R,
    [...T.data].map((value, i) => value + R.data[3 * i]),
  );

  test.each([
    [
      'OpenCV',
      [
        { M1: K, D1: D, M2: K2, D2: D },
        { R, T, R1, R2, P1, P2 },
      ],
    ],
    ['a script', [{ K1: K, D1: D, K2, D2: D, R, T }]],
    ['ROS', [ros(K, rectified(R1, P1)), ros(K2, rectified(R2, P2))]],
    ['ORB-SLAM', [{ LEFT: { K, D, R: R1, P: P1 }, RIGHT: { K: K2, D, R: R2, P: P2 } }]],
    ['Kalibr', [kalibr('cam0', K) + kalibr('cam1', K2, `  T_cn_cnm1: ${transform(R, T.data)}\n`)]],
    [
      'OpenVINS',
      [
        kalibr('cam0', K, `  T_imu_cam: ${moved}\n`) +
          kalibr('cam1', K2, `  T_cam_imu: ${beyond}\n`),
      ],
    ],
  ])('is read as %s has it', (_, files) => {
    const rig = readRigFiles('x', files.map(saved));
    expect([rig.left.cameraMatrix, rig.right.cameraMatrix, rig.right.distCoeffs]).toEqual([
      K,
      K2,
      D,
    ]);
    expect(rig.R).toMatchMat(R, { tolerance: 1e-12 });
    expect(rig.T).toMatchMat(T, { tolerance: 1e-12 });
  });

  test.each([
    [[ros(K)], 'there is one camera'],
    [[{ M1: K, D1: D, M2: K2, D2: D }], 'no R and T'],
    [[ros(K, rectified(R1, P1)), ros(K2, rectified(R2, P1))], 'not calibrated as a rig'],
  ])('is refused with the cause: %#', (files, cause) => {
    expect(() => readRigFiles('x', files.map(saved))).toThrow(cause);
  });
});
