import { CV_8UC1, CV_32FC1, Mat, Stream } from '@cv/core';
import { circle } from '@cv/imgproc';
import { asView, expectThreadsAgree, forAll, noise, oddShapes, opencv } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  calcGlobalOrientation,
  calcMotionGradient,
  segmentMotion,
  updateMotionHistory,
} from '../index.js';

/** Frames 1 to 12 of two discs, one moving to the right and one upwards. */
function twoDiscs() {
  const mhi = Mat.zeros([70, 101], CV_32FC1);
  for (let frame = 1; frame <= 12; frame++) {
    const silhouette = Mat.zeros([70, 101]);
    circle(silhouette, [10 + 2 * frame, 20], 12, 255, { thickness: -1 });
    circle(silhouette, [80, 62 - 2 * frame], 12, 1, { thickness: -1 });
    updateMotionHistory(silhouette, mhi, frame, 8);
  }
  return mhi;
}

const times = (shape, seed) => noise(shape, CV_8UC1, { high: 6, seed }).convertTo(CV_32FC1);

test('updateMotionHistory stamps what moved and forgets what is old', () => {
  forAll([oddShapes, fc.nat()], (shape, seed) => {
    const [silhouette, before] = [noise(shape, CV_8UC1, { high: 3 }), times(shape, seed)];
    const expected = before.data.map((time, i) => (silhouette.data[i] ? 6.5 : time < 3 ? 0 : time));
    const mhi = asView(before);
    expect(updateMotionHistory(silhouette, mhi, 6.5, 3.5)).toBe(mhi);
    expect(mhi).toMatchMat(Mat.wrap(expected, shape));
  });
});

test.each([3, 5, 7])('gradient and orientation match OpenCV at aperture %i', (apertureSize) => {
  const mhi = twoDiscs();
  const [mask, orientation] =
    opencv`cv2.motempl.calcMotionGradient(${mhi}, 3.5, 0.5, apertureSize=${apertureSize})`;
  const found = calcMotionGradient(asView(mhi), 3.5, 0.5, { apertureSize });
  expect(found.mask).toMatchMat(mask);
  expect(found.orientation).toMatchMat(orientation, { tolerance: 0.02 });
  expect(calcGlobalOrientation(orientation, mask, mhi, 12, 5)).toBeCloseTo(
    opencv`cv2.motempl.calcGlobalOrientation(${orientation}, ${mask}, ${mhi}, 12, 5)`,
    3,
  );
});

test('segmentMotion matches OpenCV', () => {
  const check = (shape, seed, step) => {
    const mhi = times(shape, seed);
    const [labels, rects] = opencv`
labels, rects = cv2.motempl.segmentMotion(${mhi}, 5, ${step})
labels, np.array(rects).tolist()`;
    const { segmask, boundingRects } = segmentMotion(asView(mhi), 5, step);
    expect(segmask).toMatchMat(labels);
    expect(boundingRects.map(Object.values)).toEqual(rects);
  };
  forAll([oddShapes, fc.nat(), fc.constantFrom(0, 1, 2.5)], check, 15);
});

test('tells two motions apart, and finds the direction of each', () => {
  const mhi = twoDiscs();
  const { mask, orientation } = calcMotionGradient(mhi, 0.5, 2.5);
  const directions = segmentMotion(mhi, 12, 1).boundingRects.map((rect) =>
    calcGlobalOrientation(orientation.roi(rect), mask.roi(rect), mhi.roi(rect), 12, 8),
  );
  expect(directions).toHaveLength(2);
  const offBy = (degrees, truth) => Math.abs(((degrees - truth + 540) % 360) - 180);
  expect(Math.max(offBy(directions[0], 0), offBy(directions[1], 270))).toBeLessThan(10);
});

test('an empty history has no segments and no direction', () => {
  const mhi = Mat.zeros([9, 9], CV_32FC1);
  const { mask, orientation } = calcMotionGradient(mhi, 1, 2);
  expect(segmentMotion(mhi, 0, 1).boundingRects).toEqual([]);
  expect(calcGlobalOrientation(orientation, mask, mhi, 0, 1)).toBe(0);
});

test('gives the same on threads and on a stream', async () => {
  const mhi = times([300, 401], 1);
  expectThreadsAgree(() => {
    const { mask, orientation } = calcMotionGradient(mhi, 1, 4);
    return [mask, orientation, calcGlobalOrientation(orientation, mask, mhi, 5, 3)];
  });
  const stream = new Stream();
  const queued = calcMotionGradient(mhi, 1, 4, { stream });
  await stream.waitForCompletion();
  expect(queued).toEqual(calcMotionGradient(mhi, 1, 4));
});

test('refuses bad arguments', () => {
  const [bytes, mhi] = [Mat.zeros([9, 9]), Mat.zeros([9, 9], CV_32FC1)];
  expect(() => updateMotionHistory(bytes, bytes, 1, 1)).toThrowCvError('BAD_TYPE', 'mhi');
  expect(() => updateMotionHistory(bytes.row(0), mhi, 1, 1)).toThrowCvError('BAD_SIZE', 'mhi');
  expect(() => updateMotionHistory(bytes, mhi, 1.7e12, 500)).toThrowCvError(
    'BAD_ARGUMENT',
    'count from the start',
  );
  expect(() => calcMotionGradient(mhi, 0, 1)).toThrowCvError('BAD_ARGUMENT', 'delta1');
  expect(() => calcMotionGradient(mhi, 1, 2, { apertureSize: 4 })).toThrowCvError(
    'BAD_ARGUMENT',
    '3, 5 or 7',
  );
  expect(() => calcGlobalOrientation(mhi, bytes, mhi, 1, 0)).toThrowCvError(
    'BAD_ARGUMENT',
    'duration',
  );
  expect(() => segmentMotion(mhi, 1, -1)).toThrowCvError('BAD_ARGUMENT', 'segThresh');
});
