import { opencv, stereoScene, wrongShare } from '@cv/testing';
import { expect, test } from 'vitest';
import {
  STEREO_SGBM_MODE_HH,
  STEREO_SGBM_MODE_HH4,
  STEREO_SGBM_MODE_SGBM_3WAY,
  StereoSGBM,
} from './index.js';

const inOpenCv = (options, { left, right }) =>
  opencv`cv2.StereoSGBM_create(**${options}).compute(${left}, ${right})`;
const compute = (options, { left, right }) => new StereoSGBM(options).compute(left, right);

const tuned = { numDisparities: 16, blockSize: 5, P1: 200, P2: 800 };

test.for([
  {},
  tuned,
  { ...tuned, mode: STEREO_SGBM_MODE_HH },
  { ...tuned, numDisparities: 48, uniquenessRatio: 40, disp12MaxDiff: 4 },
  { ...tuned, numDisparities: 80, blockSize: 1, P1: 8, P2: 5 },
  { ...tuned, minDisparity: -8, numDisparities: 24, blockSize: 4 },
  { ...tuned, minDisparity: -20 },
  { ...tuned, preFilterCap: 62, blockSize: 3, P2: 250, speckleWindowSize: 600, speckleRange: 1 },
])("gives OpenCV's bytes with %j", (options) => {
  for (const channels of [1, 3]) {
    // Three batches of rows and two tiles of columns.
    const scene = stereoScene([35, 110], { channels, grain: 10 });
    expect(compute(options, scene)).toMatchMat(inOpenCv(options, scene));
  }
});

test("gives OpenCV's bytes along four paths", () => {
  // With larger blocks, OpenCV's costs for this mode differ from its own in the last rows.
  const options = { numDisparities: 16, blockSize: 1, P1: 8, P2: 32, mode: STEREO_SGBM_MODE_HH4 };
  const scene = stereoScene([35, 110], { grain: 10 });
  expect(compute(options, scene)).toMatchMat(inOpenCv(options, scene));
});

test("gives OpenCV's bytes along three paths, until OpenCV starts its second stripe", () => {
  const options = { ...tuned, mode: STEREO_SGBM_MODE_SGBM_3WAY };
  const scene = stereoScene([80, 60], { grain: 10 });
  expect(compute(options, scene).rowRange(0, 19)).toMatchMat(
    inOpenCv(options, scene).rowRange(0, 19),
  );
});

test.for([0, 1, 2, 3])('finds a known scene, and a plain patch in it, in mode %i', (mode) => {
  const scene = stereoScene([60, 150], { wall: 4, box: 20 });
  scene.left.roi([30, 20, 20, 20]).setTo(60);
  scene.right.roi([26, 20, 20, 20]).setTo(60);
  const disparity = compute({ ...tuned, numDisparities: 21, mode }, scene);
  // A block can move the box's outline, 160 pixels long, by its radius of 2.
  expect(wrongShare(scene, disparity, { unit: 16, from: 21 })).toBeLessThan((160 * 2) / (60 * 129));
  expect(disparity.at(30, 40)).toBe(4 * 16);
});

test('sums too large for 16 bits leave a pixel unmatched, never wrong', () => {
  const scene = stereoScene([40, 100], { channels: 3, wall: 5, box: 5, grain: 1 });
  const options = { blockSize: 41, preFilterCap: 127, P1: 60000, P2: 65535 };
  expect(new Set(compute(options, scene).data)).toEqual(new Set([-16, 5 * 16]));
});

test('refuses settings out of range', () => {
  for (const options of [{ mode: 4 }, { uniquenessRatio: 100 }, { P1: -1 }, { blockSize: 65 }]) {
    expect(() => new StereoSGBM(options)).toThrowCvError('BAD_ARGUMENT', Object.keys(options)[0]);
  }
});
