import { Mat } from '@cv/core';
import { asView } from '@cv/testing';
import { expect, test } from 'vitest';
import { DenseFeatureDetector } from '../index.js';

const image = Mat.zeros([10, 13]);
const laid = (options, mask) =>
  new DenseFeatureDetector(options)
    .detect(image, { mask })
    .map(({ pt, size }) => `${pt.x},${pt.y}:${size}`)
    .join(' ');

test('lays a grid, column by column, within the mask', () => {
  expect(laid({})).toBe('0,0:1 0,6:1 6,0:1 6,6:1 12,0:1 12,6:1');
  const mask = Mat.zeros(image.shape);
  mask.data[6 * 13 + 12] = 1;
  expect(laid({}, asView(mask))).toBe('12,6:1');
});

test('multiplies the size, and the step and boundary if asked', () => {
  const two = {
    initFeatureScale: 3,
    featureScaleLevels: 2,
    featureScaleMul: 2,
    initXyStep: 7,
    initImgBound: 2,
  };
  expect(laid(two)).toBe('2,2:3 9,2:3 2,2:6');
  expect(laid({ ...two, varyXyStepWithScale: false })).toBe('2,2:3 9,2:3 2,2:6 9,2:6');
  expect(laid({ ...two, varyImgBoundWithScale: true })).toBe('2,2:3 9,2:3 4,4:6');
});

test('a step that shrinks stops at one pixel, and too many keypoints are refused', () => {
  expect(new DenseFeatureDetector({ featureScaleLevels: 3 }).detect(image)).toHaveLength(
    6 + 2 * 130,
  );
  expect(() => laid({ maxKeypoints: 5 })).toThrowCvError('LIMIT_EXCEEDED', 'got 6');
});
