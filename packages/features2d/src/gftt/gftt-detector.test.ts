import { CV_8UC1, CV_8UC3 } from '@cv/core';
import { noise, opencv, photo } from '@cv/testing';
import { expect, test } from 'vitest';
import { GFTTDetector } from '../index.js';

test.for([
  [40, 0.01, 1, 3, 3, false, 0.04],
  [0, 0.1, 6, 5, 5, false, 0.04],
  [30, 0.001, 3, 4, 3, true, 0.06],
])("finds OpenCV's corners with %o", (values) => {
  const [maxCorners, qualityLevel, minDistance, blockSize, gradientSize, useHarrisDetector, k] =
    values;
  const image = photo([120, 150], CV_8UC3);
  const mask = noise(image.shape, CV_8UC1, { high: 4 });
  const expected = opencv`cv2.GFTTDetector_create(*${values}).detect(${image}, ${mask})`;
  const options = {
    maxCorners,
    qualityLevel,
    minDistance,
    blockSize,
    gradientSize,
    useHarrisDetector,
    k,
  };
  const found = new GFTTDetector(options).detect(image, { mask });
  expect(expected.length).toBeGreaterThan(10);
  const relative = (keypoint, i) => ({
    ...keypoint,
    response: keypoint.response / expected[i].response,
  });
  expect(found.map(relative)).toEqual(
    expected.map((keypoint) => ({ ...keypoint, response: expect.closeTo(1, 3) })),
  );
});

test('refuses an even window', () => {
  expect(() => new GFTTDetector({ gradientSize: 4 })).toThrowCvError('BAD_ARGUMENT', 'must be odd');
});
