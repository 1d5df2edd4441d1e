import {
  CV_8UC1,
  Mat,
  NORM_HAMMING,
  NORM_HAMMING2,
  norm,
  ROTATE_90_CLOCKWISE,
  ROTATE_180,
  rotate,
} from '@cv/core';
import { asView, expectThreadsAgree, forAll, noise, oddShapes, opencv, photo } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BFMatcher, ORB, ORB_FAST_SCORE } from '../index.js';

const image = photo([240, 256]);
const inScanOrder = (keypoints) =>
  keypoints.toSorted((a, b) => a.octave - b.octave || a.pt.y - b.pt.y || a.pt.x - b.pt.x);

const SETTINGS = [
  { nfeatures: 150 },
  { nfeatures: 60, scoreType: ORB_FAST_SCORE, fastThreshold: 30, WTA_K: 3 },
  { nfeatures: 60, scaleFactor: 1.5, nlevels: 3, WTA_K: 4 },
  { nfeatures: 60, patchSize: 20, edgeThreshold: 22 },
  { nfeatures: 60, firstLevel: 1, nlevels: 4 },
];

test.for(SETTINGS)("gives OpenCV's keypoints and descriptors for %o", (settings) => {
  const keypoints = opencv`cv2.ORB_create(**${settings}).detect(${image})`;
  const [, descriptors] = opencv`cv2.ORB_create(**${settings}).compute(${image}, ${keypoints})`;
  const orb = new ORB(settings);
  expect(keypoints.length).toBeGreaterThan(50);
  const close = ({ angle, response, ...rest }) => ({
    ...rest,
    angle: expect.closeTo(angle, 3),
    response: expect.closeTo(response, 7),
  });
  expect(orb.detect(image)).toEqual(inScanOrder(keypoints).map(close));
  // OpenCV smooths its pyramid with other rounding than GaussianBlur's, which flips a few near ties.
  const ours = orb.compute(image, keypoints).descriptors;
  expect(norm(ours, descriptors, { normType: NORM_HAMMING }) / keypoints.length).toBeLessThan(3);
});

test('keeps to a mask as OpenCV does', () => {
  const mask = Mat.zeros(image.shape);
  mask.roi([60, 40, 100, 120]).setTo(255);
  const expected = inScanOrder(opencv`cv2.ORB_create(80).detect(${image}, ${mask})`).map(
    ({ pt }) => pt,
  );
  const found = (chosen) =>
    new ORB({ nfeatures: 80 }).detect(image, { mask: chosen }).map(({ pt }) => pt);
  expect(found(mask)).toEqual(expected);
  expect(found(mask.convertTo(-1, { alpha: 1 / 255 }))).toEqual(expected);
});

test('matches a picture with its quarter turn', () => {
  const orb = new ORB();
  const [a, b] = [image, rotate(image, ROTATE_90_CLOCKWISE)].map((picture) =>
    orb.detectAndCompute(picture),
  );
  const matches = new BFMatcher({ normType: orb.defaultNorm(), crossCheck: true }).match(
    a.descriptors,
    b.descriptors,
  );
  const correct = matches.filter(({ queryIdx, trainIdx }) => {
    const [from, to] = [a.keypoints[queryIdx].pt, b.keypoints[trainIdx].pt];
    return Math.hypot(image.rows - 1 - from.y - to.x, from.x - to.y) < 3;
  });
  expect(correct.length).toBeGreaterThan(0.9 * a.keypoints.length);
});

test('exact positions turn with the picture, and leave the descriptors as they are', () => {
  const orb = new ORB({ exactPositions: true, nfeatures: 20_000 });
  const [upright, turned] = [image, rotate(image, ROTATE_180)].map((picture) =>
    orb.detect(picture),
  );
  const hasTwin = ({ pt }) =>
    turned.some(
      (other) =>
        Math.hypot(image.cols - 1 - pt.x - other.pt.x, image.rows - 1 - pt.y - other.pt.y) < 0.01,
    );
  expect(upright.filter(hasTwin).length).toBeGreaterThan(0.95 * upright.length);
  expect(orb.detectAndCompute(image).descriptors).toMatchMat(
    new ORB({ nfeatures: 20_000 }).detectAndCompute(image).descriptors,
  );
});

test('detectAndCompute is detect, then compute, for any size and with no margin', () => {
  forAll(
    [oddShapes, fc.constantFrom(2, 3, 4), fc.integer({ min: 2, max: 45 })],
    ([rows, cols], WTA_K, patchSize) => {
      const orb = new ORB({ edgeThreshold: 0, WTA_K, patchSize });
      const picture = noise([rows + 5, cols]);
      expect(orb.detectAndCompute(asView(picture))).toEqual(
        orb.compute(picture, orb.detect(picture)),
      );
    },
  );
});

test('compute drops keypoints near the edge, and keeps the order of the rest', () => {
  const orb = new ORB();
  const { keypoints, descriptors } = orb.detectAndCompute(image);
  const [first, last] = [keypoints[0], keypoints.at(-1)];
  const result = orb.compute(image, [last, { ...first, pt: { x: 5, y: 100 } }, first]);
  expect(result.keypoints).toEqual([last, first]);
  expect(result.descriptors.toArray()).toEqual([
    descriptors.toArray().at(-1),
    descriptors.toArray()[0],
  ]);
});

test('gives the same on any number of threads', () => {
  const large = photo([600, 700]);
  expectThreadsAgree(() => new ORB({ nfeatures: 3000 }).detectAndCompute(large));
});

test('a blank or tiny image has no features', () => {
  for (const shape of [
    [100, 100],
    [1, 1],
  ]) {
    expect(new ORB().detectAndCompute(Mat.zeros(shape))).toEqual({
      keypoints: [],
      descriptors: Mat.zeros([0, 32], CV_8UC1),
    });
  }
});

test('names its norm, and what is wrong', () => {
  expect(new ORB({ WTA_K: 3 }).defaultNorm()).toBe(NORM_HAMMING2);
  expect(() => new ORB({ scaleFactor: 1 })).toThrowCvError(
    'BAD_ARGUMENT',
    'scaleFactor must be above 1',
  );
  expect(() => new ORB().compute(image, [{ pt: { x: Number.NaN, y: 0 } }])).toThrowCvError(
    'BAD_ARGUMENT',
    'keypoints[0]',
  );
  expect(() =>
    new ORB().compute(image, [{ pt: { x: 99, y: 99 }, size: 31, octave: 1e6 }]),
  ).toThrowCvError('BAD_ARGUMENT', 'octave');
});
