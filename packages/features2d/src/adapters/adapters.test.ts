import { Mat } from '@cv/core';
import { pyrDown } from '@cv/imgproc';
import { photo } from '@cv/testing';
import { expect, test } from 'vitest';
import {
  createAdjuster,
  DynamicAdaptedFeatureDetector as Dynamic,
  FAST,
  FastAdjuster,
  FastFeatureDetector,
  GridAdaptedFeatureDetector as Grid,
  ORB,
  PyramidAdaptedFeatureDetector as Pyramid,
  StarAdjuster,
  StarDetector,
} from '../index.js';

const image = photo([200, 230]);

/** A user's detector, which ignores masks: every pixel above 0, with its value as the response. */
const bright = {
  detect: (cell) =>
    cell
      .toArray()
      .flatMap((row, y) =>
        row.flatMap((response, x) => (response ? [{ pt: { x, y }, size: 2, response }] : [])),
      ),
};
const brief = (keypoints) => keypoints.map(({ pt, response }) => [pt.x, pt.y, response]);

test('a grid keeps the strongest of each cell, within the mask', () => {
  const values = Mat.wrap(Uint8Array.of(1, 9, 0, 2, 3, 8, 7, 0, 0, 0, 0, 0, 5, 4, 6), [3, 5]);
  const grid = (options) => new Grid({ detector: bright, gridRows: 2, gridCols: 2, ...options });
  expect(brief(grid({ maxTotalKeypoints: 5 }).detect(values))).toEqual([
    [1, 0, 9],
    [4, 0, 3],
    [0, 1, 8],
    [4, 2, 6],
  ]);
  const mask = Mat.zeros([3, 5]).setTo(1);
  mask.data[1] = 0;
  expect(brief(grid({ maxTotalKeypoints: 4 }).detect(values, { mask }))[0]).toEqual([0, 0, 1]);
  expect(brief(grid({ maxTotalKeypoints: 2 }).detect(values))).toEqual([
    [1, 0, 9],
    [0, 1, 8],
  ]);
  expect(grid({ gridRows: 1e9, gridCols: 1e9 }).detect(values)).toHaveLength(9);
});

test.each([
  ['STAR', new StarDetector({ maxSize: 16, responseThreshold: 10 })],
  ["STAR's adjuster", new StarAdjuster({ initialThresh: 10 })],
  ['ORB', new ORB({ nlevels: 1, nfeatures: 1e5 })],
])('a grid around %s loses no keypoints along the edges of its cells', (_, detector) => {
  const places = (keypoints) => keypoints.map(({ pt }) => [pt.x, pt.y]).sort();
  const mask = Mat.zeros(image.shape);
  mask.colRange(0, 131).setTo(1);
  for (const options of [{}, { mask }]) {
    const whole = places(detector.detect(image, options));
    expect(whole.length).toBeGreaterThan(10);
    const grid = new Grid({ detector, maxTotalKeypoints: 1e6 });
    expect(places(grid.detect(image, options))).toEqual(whole);
  }
});

test("a pyramid gives each level's keypoints in the pixels of the image", () => {
  const expected = [image, pyrDown(image), pyrDown(pyrDown(image))].flatMap((level, octave) =>
    FAST(level, 30).map(({ pt, ...rest }) => ({
      ...rest,
      pt: { x: pt.x << octave, y: pt.y << octave },
      size: 7 << octave,
      octave,
    })),
  );
  const pyramid = new Pyramid({ detector: new FastFeatureDetector({ threshold: 30 }) });
  expect(pyramid.detect(image)).toEqual(expected);
  const mask = Mat.zeros(image.shape);
  const coarse = expected.at(-1).pt;
  mask.data[coarse.y * mask.cols + coarse.x] = 1;
  expect(pyramid.detect(image, { mask })).toEqual(
    expected.filter(({ pt }) => pt.x === coarse.x && pt.y === coarse.y),
  );
  expect(
    new Pyramid({ detector: bright, levels: 1e9 }).detect(Mat.zeros([2, 2]).setTo(9)),
  ).toHaveLength(5);
});

test.for([
  ['FAST', 150, 170],
  ['STAR', 70, 85],
  ['SURF', 100, 115],
])(
  'a dynamic %s reaches the wanted number, and starts from there next time',
  ([name, minFeatures, maxFeatures]) => {
    const adjuster = createAdjuster(name);
    const start = adjuster.threshold;
    const found = new Dynamic({ adjuster, minFeatures, maxFeatures, maxIters: 100 }).detect(image);
    expect(found.length).toBeGreaterThanOrEqual(minFeatures);
    expect(found.length).toBeLessThanOrEqual(maxFeatures);
    expect(adjuster.threshold).not.toBe(start);
    expect(adjuster.clone().detect(image)).toEqual(found);
  },
);

test('it ends when no threshold will do, with the nearest, and recovers from a blank frame', () => {
  const [many, few] = [30, 31].map((threshold) => FAST(image, threshold).length);
  const adjuster = new FastAdjuster();
  const dynamic = new Dynamic({
    adjuster,
    minFeatures: few + 1,
    maxFeatures: few + 1,
    maxIters: 2e9,
  });
  expect(many).toBeGreaterThan(few + 2);
  expect(dynamic.detect(image)).toHaveLength(few);
  expect(dynamic.detect(Mat.zeros([30, 30]))).toEqual([]);
  expect([adjuster.threshold, adjuster.good()]).toEqual([1, false]);
  expect(dynamic.detect(image)).toHaveLength(few);
});

test("a user's adjuster is told the counts, at most maxIters times", () => {
  const calls = [];
  const adjuster = {
    detect: () => [],
    tooFew: (...counts) => calls.push(counts),
    tooMany() {},
    good: () => true,
  };
  new Dynamic({ adjuster, maxIters: 2 }).detect(image);
  expect(calls).toEqual([
    [400, 0],
    [400, 0],
  ]);
});

test('refuses what is no detector', () => {
  expect(() => new Pyramid(new Grid({ detector: bright }))).toThrowCvError(
    'BAD_ARGUMENT',
    'as in { detector }',
  );
  expect(() => new Dynamic({ adjuster: bright })).toThrowCvError('BAD_ARGUMENT', 'tooFew()');
  expect(() => new Dynamic({ adjuster: new FastAdjuster(), minFeatures: 600 })).toThrowCvError(
    'BAD_ARGUMENT',
    'maxFeatures',
  );
  expect(() => new Grid({ detector: { detect() {} } }).detect(image)).toThrowCvError(
    'BAD_ARGUMENT',
    "the detector's result",
  );
});
