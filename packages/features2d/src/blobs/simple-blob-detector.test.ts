import { CV_8UC1, Mat } from '@cv/core';
import { asView, noise, opencv, photo } from '@cv/testing';
import { expect, test } from 'vitest';
import { SimpleBlobDetector } from '../index.js';

/** Dark ellipses with soft edges on a light ground, each as [x, y, radius along x, along y]. */
function ellipses(shape, list) {
  const image = Mat.zeros(shape, CV_8UC1);
  for (let i = 0; i < image.data.length; i++) {
    const [x, y] = [i % shape[1], Math.floor(i / shape[1])];
    const outside = list.map(([cx, cy, a, b]) => b * (Math.hypot((x - cx) / a, (y - cy) / b) - 1));
    image.data[i] = 130 + 110 * Math.max(-1, Math.min(1, ...outside));
  }
  return image;
}

test('finds the centres and diameters of discs', () => {
  const discs = [
    [100.3, 70.6, 20, 20],
    [30.5, 28.2, 9, 9],
  ];
  const found = new SimpleBlobDetector().detect(asView(ellipses([100, 140], discs)));
  expect(found).toHaveLength(2);
  for (const [i, [x, y, radius]] of discs.entries()) {
    expect(Math.hypot(found[i].pt.x - x, found[i].pt.y - y)).toBeLessThan(0.1);
    expect(Math.abs(found[i].size - 2 * radius)).toBeLessThan(1.5);
  }
});

test.for([
  {},
  { blobColor: 255, minArea: 8, filterByConvexity: false },
  { filterByColor: false, filterByInertia: false, minConvexity: 0.7, maxConvexity: 0.97 },
  { filterByCircularity: true, minCircularity: 0.4, maxCircularity: 0.8, minConvexity: 0.5 },
  { filterByArea: false, minInertiaRatio: 0.3, maxInertiaRatio: 0.8, minDistBetweenBlobs: 40 },
  { minThreshold: 20, maxThreshold: 180, thresholdStep: 7, minRepeatability: 4, minConvexity: 0.6 },
])("finds OpenCV's blobs with %o", (options) => {
  const image = photo([256, 256]);
  const mask = noise(image.shape, CV_8UC1, { high: 9 });
  const expected = opencv`
p = cv2.SimpleBlobDetector_Params()
for key, value in ${Object.entries(options)}: setattr(p, key, value)
cv2.SimpleBlobDetector_create(p).detect(${image}, ${mask})`;
  const near = (value) => expect.closeTo(value, 3);
  expect(expected.length).toBeGreaterThan(0);
  expect(new SimpleBlobDetector(options).detect(image, { mask })).toEqual(
    expected.map(({ pt, size, ...rest }) => ({
      ...rest,
      pt: { x: near(pt.x), y: near(pt.y) },
      size: near(size),
    })),
  );
});

test.for([
  [{ thresholdStep: 0 }, 'thresholdStep must be above 0'],
  [{ thresholdStep: 1e-9 }, 'at most 1024 thresholds'],
  [{ minArea: 6000 }, 'maxArea must be at least minArea (6000), got 5000'],
  [{ minThreshold: 230 }, 'maxThreshold must be at least minThreshold'],
  [{ blobColor: 128 }, 'blobColor must be 0 or 255'],
  [{ filterByArea: 'false' }, 'filterByArea must be true or false'],
])('refuses %o', ([options, message]) => {
  expect(() => new SimpleBlobDetector(options)).toThrowCvError('BAD_ARGUMENT', message);
});
