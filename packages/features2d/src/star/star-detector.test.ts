import { CV_8UC1, Mat } from '@cv/core';
import { asView, expectThreadsAgree, forAll, noise, opencv, photo } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { StarDetector } from '../index.js';
import { starResponsesKernel } from './kernels.js';

const places = (keypoints) => keypoints.map(({ pt, size }) => `${pt.x},${pt.y}:${size}`).sort();

test.for([
  [45, 10, 10, 8, 5],
  [16, 30, 10, 8, 5],
  [11, 5, 20, 6, 3],
  [23, 15, 6, 15, 9],
])("finds OpenCV's keypoints with %o", (values) => {
  const [
    maxSize,
    responseThreshold,
    lineThresholdProjected,
    lineThresholdBinarized,
    suppressNonmaxSize,
  ] = values;
  const image = photo([256, 251]);
  const mask = noise(image.shape, CV_8UC1, { high: 9 });
  const expected = opencv`cv2.xfeatures2d.StarDetector_create(*${values}).detect(${image}, ${mask})`;
  const options = {
    maxSize,
    responseThreshold,
    lineThresholdProjected,
    lineThresholdBinarized,
    suppressNonmaxSize,
  };
  expect(expected.length).toBeGreaterThan(15);
  expect(places(new StarDetector(options).detect(asView(image), { mask }))).toEqual(
    places(expected),
  );
});

test('a dark blob responds as strongly as a light one', () => {
  const light = photo([120, 130]);
  const dark = light.convertTo(light.depth, { alpha: -1, beta: 255 });
  const [a, b] = new StarDetector({ maxSize: 12, responseThreshold: 12 }).detect([light, dark]);
  expect(a.length).toBeGreaterThan(5);
  expect(b).toEqual(
    a.map((keypoint) => ({ ...keypoint, response: expect.closeTo(keypoint.response, 3) })),
  );
});

test('a response is the mean of the inner star less that of the ring, at any size', () => {
  const shapes = fc.tuple(fc.integer({ min: 1, max: 24 }), fc.integer({ min: 1, max: 70 }));
  forAll([shapes, fc.constantFrom(2, 4, 6)], (shape, radius) => {
    const image = noise(shape);
    const [responses, sizes] = [noise(shape, 5), noise(shape)];
    starResponsesKernel.run([asView(image), [radius, radius / 2], responses, sizes]);
    const weight = (dx, dy, r) =>
      Number(Math.max(dx, -dx, dy, -dy) <= r) + Number(Math.abs(dx) + Math.abs(dy) <= 1.5 * r);
    const [expected, pixels, reach] = [Mat.zeros(shape, 5), image.data, 1.5 * radius];
    for (let y = reach; y < shape[0] - reach; y++) {
      for (let x = reach; x < shape[1] - reach; x++) {
        let [inner, innerArea, ring, ringArea] = [0, 0, 0, 0];
        for (let dy = -reach; dy <= reach; dy++) {
          for (let dx = -reach; dx <= reach; dx++) {
            const value = pixels[(y + dy) * shape[1] + x + dx];
            const inside = weight(dx, dy, radius / 2);
            const outside = weight(dx, dy, radius) - inside;
            inner += inside * value;
            innerArea += inside;
            ring += outside * value;
            ringArea += outside;
          }
        }
        expected.data[y * shape[1] + x] = inner / innerArea - ring / ringArea;
      }
    }
    expect(responses).toMatchMat(expected, { tolerance: 1e-3 });
  });
});

test('gives the same on any number of threads', () => {
  const image = photo([500, 600]);
  expectThreadsAgree(() => new StarDetector({ maxSize: 22 }).detect(image));
});
