import { CV_8UC1, CV_8UC3, CV_16UC1, Mat } from '@cv/core';
import { COLOR_BGR2GRAY, cvtColor } from '@cv/imgproc';
import { asView, expectThreadsAgree, forAll, noise, oddShapes, opencv, photo } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FastFeatureDetector } from '../index.js';

test.for([true, false])("finds OpenCV's corners, with suppression %s", (nonmaxSuppression) => {
  const image = photo([90, 131]);
  const mask = noise(image.shape, CV_8UC1, { high: 4 });
  for (const threshold of [0, 25]) {
    const expected = opencv`cv2.FastFeatureDetector_create(${threshold}, ${nonmaxSuppression}).detect(${image}, ${mask})`;
    expect(expected.length).toBeGreaterThan(20);
    expect(
      new FastFeatureDetector({ threshold, nonmaxSuppression }).detect(image, { mask }),
    ).toEqual(expected);
  }
});

/** The segment test, straight from its definition. */
function cornersOf(image, type, threshold) {
  const radius = [1.5, 2.3, 3.2][type];
  const inner = [0.5, 1.9, 2.5][type];
  const circle = [];
  for (let y = -3; y <= 3; y++) {
    for (let x = -3; x <= 3; x++)
      if (Math.hypot(x, y) > inner && Math.hypot(x, y) < radius) circle.push([x, y]);
  }
  circle.sort((a, b) => Math.atan2(...a) - Math.atan2(...b));
  expect(circle).toHaveLength([8, 12, 16][type]);
  const rows = image.toArray();
  const corners = [];
  for (let y = 3; y < image.rows - 3; y++) {
    for (let x = 3; x < image.cols - 3; x++) {
      const differences = circle.map(([dx, dy]) => rows[y + dy][x + dx] - rows[y][x]);
      const signs = differences
        .map((d) => (d > threshold ? '+' : d < -threshold ? '-' : '0'))
        .join('');
      if (['+', '-'].some((sign) => (signs + signs).includes(sign.repeat(circle.length / 2 + 1))))
        corners.push({ x, y });
    }
  }
  return corners;
}

test('every pattern follows the definition, at any size', () => {
  forAll([oddShapes, fc.nat(2), fc.nat(90)], (shape, type, threshold) => {
    const image = noise(shape);
    const found = new FastFeatureDetector({ type, threshold, nonmaxSuppression: false }).detect(
      asView(image),
    );
    expect(found.map(({ pt }) => pt)).toEqual(cornersOf(image, type, threshold));
  });
});

test('takes colour, and gives the same on any number of threads', () => {
  const image = photo([400, 500], CV_8UC3);
  const detector = new FastFeatureDetector({ threshold: 40 });
  expect(detector.detect(image)).toEqual(detector.detect(cvtColor(image, COLOR_BGR2GRAY)));
  expectThreadsAgree(() => detector.detect(image));
});

test('refuses what it cannot use', () => {
  const detector = new FastFeatureDetector();
  expect(() => detector.detect(Mat.zeros([9, 9], CV_16UC1))).toThrowCvError(
    'BAD_TYPE',
    'of depth CV_8U',
  );
  expect(() => detector.detect(noise([9, 9]), { mask: noise([9, 8]) })).toThrowCvError(
    'BAD_SIZE',
    'mask must be 9×9',
  );
  expect(() => new FastFeatureDetector(20)).toThrowCvError(
    'BAD_ARGUMENT',
    'options must be an object',
  );
});
