import { CV_8UC1, CV_8UC3, CV_16SC1, CV_32FC1, Mat, Stream, UMat } from '@cv/core';
import {
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  stereoScene,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DisparityBilateralFilter } from './index.js';

/** One pass by the definition, in floats. */
function plainly(map, image, { radius, edgeStep, maxStep, sigmaRange }) {
  const { rows, cols, data } = map;
  const { channels, data: colours } = image;
  const { abs, exp, fround, max, min } = Math;
  const at = (y, x) => min(max(y, 0), rows - 1) * cols + min(max(x, 0), cols - 1);
  const result = data.map((own, i) => {
    const [y, x] = [Math.floor(i / cols), i % cols];
    const choices = [i, at(y - 1, x), at(y, x - 1), at(y + 1, x), at(y, x + 1)].map((j) => data[j]);
    if (choices.every((choice) => abs(choice - own) < edgeStep)) return own;
    let costs = choices.map(() => 0);
    for (let dy = -radius; dy <= radius; dy++) {
      for (let dx = -radius; dx <= radius; dx++) {
        const j = at(y + dy, x + dx);
        let contrast = 0;
        for (let c = 0; c < channels; c++)
          contrast = max(contrast, abs(colours[i * channels + c] - colours[j * channels + c]));
        const likeness = fround(exp(-0.5 * (contrast / sigmaRange) ** 2));
        const weight = fround(likeness * fround(exp(-Math.hypot(dx, dy) / (radius + 1))));
        costs = costs.map((cost, k) =>
          fround(cost + fround(weight * min(abs(data[j] - choices[k]), maxStep))),
        );
      }
    }
    return choices[costs.indexOf(min(...costs))];
  });
  return Mat.wrap(result, map.shape);
}

test('follows its definition at any size and type', () => {
  const types = [fc.constantFrom(CV_8UC1, CV_16SC1), fc.constantFrom(CV_8UC1, CV_8UC3)];
  forAll(
    [oddShapes, ...types, fc.integer({ min: 1, max: 3 })],
    (shape, type, imageType, radius) => {
      const map = noise(shape, type, { low: type ? -16 : 0, high: 30 });
      const image = noise(shape, imageType, { seed: 2, high: 40 });
      const filter = new DisparityBilateralFilter({
        ndisp: 40,
        radius,
        iters: 2,
        edgeThreshold: 0.4,
        sigmaRange: 12,
      });
      const pass = (input) =>
        plainly(input, image, { radius, edgeStep: 16, maxStep: 8, sigmaRange: 12 });
      expect(filter.apply(map, image)).toMatchMat(pass(pass(map)));
      expectViewsAgree(map, (view, options) => filter.apply(view, image, options));
    },
    8,
  );
});

test("moves an edge that is two pixels out back to the image's", async () => {
  const { truth } = stereoScene([40, 60], { wall: 3, box: 20 });
  const image = truth.convertTo(CV_8UC1, { alpha: 5 });
  const fattened = truth.clone();
  fattened.roi([28, 10, 2, 20]).setTo(20);
  const stream = new Stream();
  const refined = new DisparityBilateralFilter({ iters: 2, radius: 5 }).apply(
    new UMat(fattened),
    image,
    { stream },
  );
  await stream.waitForCompletion();
  expect(refined).toBeInstanceOf(UMat);
  expect(refined).toMatchMat(truth);
});

test('gives the same on any number of threads, and in place', () => {
  const [map, image] = [
    noise([90, 130], CV_16SC1, { low: 0, high: 64 }),
    noise([90, 130], CV_8UC3, { high: 30 }),
  ];
  const filter = new DisparityBilateralFilter({ iters: 2 });
  expectThreadsAgree(() => filter.apply(map, image));
  const expected = filter.apply(map, image);
  expect(filter.apply(map, image, { dst: map })).toMatchMat(expected);
});

test('refuses bad input', () => {
  const filter = new DisparityBilateralFilter();
  expect(() => filter.apply(Mat.zeros([3, 3], CV_32FC1), Mat.zeros([3, 3]))).toThrowCvError(
    'BAD_TYPE',
    'disparity',
  );
  expect(() => filter.apply(Mat.zeros([3, 3]), Mat.zeros([3, 4]))).toThrowCvError(
    'BAD_SIZE',
    'image',
  );
  expect(() => new DisparityBilateralFilter({ radius: 0 })).toThrowCvError(
    'BAD_ARGUMENT',
    'radius',
  );
});
