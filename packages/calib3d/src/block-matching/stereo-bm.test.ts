import { CV_32FC1, Mat } from '@cv/core';
import { opencv, photo, stereoScene, wrongShare } from '@cv/testing';
import { expect, test } from 'vitest';
import { STEREO_BM_PREFILTER_NORMALIZED_RESPONSE, StereoBM } from './index.js';

function inOpenCv(options, left, right) {
  return opencv`
    matcher = cv2.StereoBM_create()
    for name, value in ${options}.items():
        getattr(matcher, 'set' + name[0].upper() + name[1:].replace('oi', 'OI'))(value)
    matcher.compute(${left}, ${right})`;
}

const preFilterType = STEREO_BM_PREFILTER_NORMALIZED_RESPONSE;

test.for([
  {},
  { numDisparities: 16, blockSize: 5 },
  { numDisparities: 48, blockSize: 9, uniquenessRatio: 60, textureThreshold: 1800 },
  { numDisparities: 32, blockSize: 7, preFilterType },
  { numDisparities: 16, blockSize: 25, preFilterType, preFilterSize: 21, preFilterCap: 63 },
  { numDisparities: 16, blockSize: 5, disp12MaxDiff: 0, uniquenessRatio: 0 },
  { numDisparities: 32, blockSize: 7, minDisparity: -8, disp12MaxDiff: 1, uniquenessRatio: 0 },
  { numDisparities: 16, blockSize: 7, minDisparity: -20, uniquenessRatio: 0 },
  { numDisparities: 16, blockSize: 5, uniquenessRatio: 0, speckleWindowSize: 20, speckleRange: 8 },
  { numDisparities: 16, blockSize: 7, roi1: [20, 3, 70, 25], roi2: [9, 6, 75, 25] },
])("gives OpenCV's bytes with %j", (options) => {
  const { left, right } = stereoScene([33, 101], { grain: 10 });
  expect(new StereoBM(options).compute(left, right)).toMatchMat(inOpenCv(options, left, right));
});

test("gives OpenCV's bytes above a positive minDisparity, but for its stray pixels", () => {
  const { left, right } = stereoScene([33, 101], { grain: 10 });
  const options = { numDisparities: 16, blockSize: 7, minDisparity: 2 };
  const expected = inOpenCv(options, left, right);
  // OpenCV writes past the end of its last row, into the start of the bottom margin.
  expected.roi([0, 30, 2, 1]).setTo(16);
  expect(new StereoBM(options).compute(left, right)).toMatchMat(expected);
});

test('breaks ties as OpenCV does, in flat and in repeating areas', () => {
  const picture = photo([30, 90]);
  picture.colRange(30, 70).setTo(90);
  for (let x = 30; x < 70; x += 4) picture.roi([x, 0, 1, 15]).setTo(200);
  const [left, right] = [picture.colRange(0, 85), picture.colRange(5, 90)];
  for (const uniquenessRatio of [0, 15]) {
    const options = { numDisparities: 16, blockSize: 5, textureThreshold: 0, uniquenessRatio };
    expect(new StereoBM(options).compute(left, right)).toMatchMat(inOpenCv(options, left, right));
  }
});

test('finds a known scene, with a range that is no multiple of 16', () => {
  const scene = stereoScene([80, 200], { wall: 2, box: 36 });
  const disparity = new StereoBM({ numDisparities: 37, blockSize: 5 }).compute(
    scene.left,
    scene.right,
  );
  expect(disparity.at(40, 130)).toBe(36 * 16);
  // The rows and columns that a window cannot cover are 6% of these.
  expect(wrongShare(scene, disparity, { unit: 16, from: 38 })).toBeLessThan(0.1);
});

test('writes pixels into a dst of floats', () => {
  const { left, right } = stereoScene([20, 60]);
  const matcher = new StereoBM({ numDisparities: 16, blockSize: 5 });
  const dst = Mat.zeros([20, 60], CV_32FC1);
  expect(matcher.compute(left, right, { dst })).toBe(dst);
  expect([...dst.data]).toEqual([...matcher.compute(left, right).data].map((value) => value / 16));
});

test('refuses settings out of range', () => {
  for (const [options, text] of [
    [{ blockSize: 8 }, 'blockSize must be odd'],
    [{ blockSize: 3 }, 'blockSize must be an integer from 5 to 255'],
    [{ preFilterCap: 64 }, 'preFilterCap'],
    [{ preFilterType: 2 }, 'STEREO_BM_PREFILTER_XSOBEL'],
    [{ minDisparity: 2000 }, 'minDisparity must be an integer from -2047 to 1984'],
    [{ numDisparities: Number.NaN }, 'numDisparities'],
  ]) {
    expect(() => new StereoBM(options)).toThrowCvError('BAD_ARGUMENT', text);
  }
});
