import { CV_8U, CV_8UC3, CV_32F, Mat, NORM_INF, norm } from '@cv/core';
import { asView, expectThreadsAgree, forAll, noise, oddShapes, opencv, photo } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SIFT } from '../index.js';

const image = photo([151, 170]);

const isSame = (a, b) =>
  Math.hypot(a.pt.x - b.pt.x, a.pt.y - b.pt.y) < 0.02 &&
  Math.abs(a.size / b.size - 1) < 0.005 &&
  Math.abs(a.angle - b.angle) < 0.5 &&
  Math.abs(a.response - b.response) < 1e-4 &&
  (a.octave & 0xffff) === (b.octave & 0xffff) &&
  Math.abs((a.octave >> 16) - (b.octave >> 16)) <= 2;

/** Rounding in the smoothing may tip a keypoint in a hundred over a threshold. */
function expectSameKeypoints(ours, theirs) {
  const shared = ours.filter((a) => theirs.some((b) => isSame(a, b))).length;
  expect(theirs.length).toBeGreaterThan(20);
  expect(shared).toBeGreaterThanOrEqual(0.99 * Math.max(ours.length, theirs.length) - 1);
}

test.for([
  {},
  { nfeatures: 40 },
  { nOctaveLayers: 5, contrastThreshold: 0.09, edgeThreshold: 4 },
  { nOctaveLayers: 1, sigma: 1.2 },
  { sigma: 2.3, enablePreciseUpscale: true },
])("gives OpenCV's keypoints and descriptors for %o", (settings) => {
  const { enablePreciseUpscale = false, ...rest } = settings;
  const [keypoints, bytes] = opencv`
sift = cv2.SIFT_create(enable_precise_upscale=${enablePreciseUpscale}, **${rest})
keypoints, descriptors = sift.detectAndCompute(${image}, None)
keypoints, descriptors.astype(np.uint8)`;
  const sift = new SIFT({ ...settings, descriptorType: CV_8U });
  expectSameKeypoints(sift.detect(image), keypoints);
  expect(
    norm(sift.compute(image, keypoints).descriptors, bytes, { normType: NORM_INF }),
  ).toBeLessThanOrEqual(1);
});

test.for([
  [[39, 1701], false],
  [[851, 45], true],
])('shows no seam between the tiles of an image of %o', ([shape, enablePreciseUpscale]) => {
  const long = photo(shape);
  const [keypoints, bytes] = opencv`
sift = cv2.SIFT_create(enable_precise_upscale=${enablePreciseUpscale})
keypoints, descriptors = sift.detectAndCompute(${long}, None)
keypoints, descriptors.astype(np.uint8)`;
  const sift = new SIFT({ enablePreciseUpscale, descriptorType: CV_8U });
  const found = sift.detectAndCompute(long);
  expectSameKeypoints(found.keypoints, keypoints);
  expect(found.descriptors).toMatchMat(sift.compute(long, found.keypoints).descriptors);
  expect(
    norm(sift.compute(long, keypoints).descriptors, bytes, { normType: NORM_INF }),
  ).toBeLessThanOrEqual(1);
});

test("describes other detectors' keypoints as OpenCV does, up to and past the edges", () => {
  const keypoints = [
    [80.3, 70.6, 7, 0, 0],
    [2, 3, 12, 90, 0],
    [169, 150, 5, 180, 0],
    [60, 90, 31, 211.5, 1],
    [85, 75, 300, 45, 2 + 256],
    [-4, 40, 9, 270, 0],
    [900, 900, 9, 10, 0],
  ].map(([x, y, size, angle, octave]) => ({
    pt: { x, y },
    size,
    angle,
    response: 0,
    octave,
    classId: 7,
  }));
  const expected = opencv`cv2.SIFT_create().compute(${image}, ${keypoints})[1]`;
  const found = new SIFT().compute(image, keypoints);
  expect(found.keypoints).toEqual(keypoints);
  expect(found.descriptors.type).toBe(CV_32F);
  expect(norm(found.descriptors, expected, { normType: NORM_INF })).toBeLessThanOrEqual(1);
});

test('detectAndCompute is detect and then compute, also when it keeps only the strongest', () => {
  for (const sift of [new SIFT(), new SIFT({ nfeatures: 50 })]) {
    const { keypoints, descriptors } = sift.detectAndCompute(image);
    expect(keypoints).toEqual(sift.detect(image));
    expect(descriptors).toMatchMat(sift.compute(image, keypoints).descriptors);
  }
});

test('a mask is applied before nfeatures', () => {
  const mask = Mat.zeros(image.shape);
  mask.roi([0, 0, 100, 90]).setTo(1);
  const inside = new SIFT().detect(image, { mask });
  expectSameKeypoints(inside, opencv`cv2.SIFT_create().detect(${image}, ${mask})`);
  const tenth = inside.map(({ response }) => response).sort((a, b) => b - a)[9];
  expect(new SIFT({ nfeatures: 10 }).detect(image, { mask })).toEqual(
    inside.filter(({ response }) => response >= tenth),
  );
});

test('finds a Gaussian blob at its centre and size', () => {
  const [x, y, sigma] = [40.3, 37.6, 4];
  const blob = Uint8Array.from({ length: 80 * 80 }, (_, i) =>
    Math.round(
      200 * Math.exp(-(((i % 80) - x) ** 2 + (Math.floor(i / 80) - y) ** 2) / (2 * sigma ** 2)),
    ),
  );
  const [{ pt, size }] = new SIFT({ enablePreciseUpscale: true }).detect(Mat.wrap(blob, [80, 80]));
  expect(Math.hypot(pt.x - x, pt.y - y)).toBeLessThan(0.1);
  // A difference of Gaussians is named after the narrower of the two.
  expect(size / 2 / (sigma * 2 ** (-1 / 6))).toBeCloseTo(1, 1);
});

test('gives the same for views, colour and any number of threads', () => {
  const sift = new SIFT();
  const run = (picture) => {
    const { keypoints, descriptors } = sift.detectAndCompute(picture);
    return [keypoints, descriptors.data.join()];
  };
  expectThreadsAgree(() => run(image));
  expect(run(asView(image))).toEqual(run(image));
  expect(sift.detect(photo(image.shape, CV_8UC3)).length).toBeGreaterThan(50);
});

test('keeps keypoints inside images of any size, with descriptors of length 512', () => {
  forAll(
    [oddShapes, fc.nat()],
    (shape, seed) => {
      const { keypoints, descriptors } = new SIFT({ contrastThreshold: 0 }).detectAndCompute(
        noise(shape, CV_8U, { seed }),
      );
      expect(descriptors.shape).toEqual([keypoints.length, 128]);
      keypoints.forEach(({ pt }, i) => {
        expect(Math.min(pt.x, pt.y, shape[1] - pt.x, shape[0] - pt.y)).toBeGreaterThan(2);
        expect(Math.abs(norm(descriptors.row(i)) - 512)).toBeLessThan(6);
      });
    },
    25,
  );
});

test('a blank image has no keypoints, and bad input is named', () => {
  const sift = new SIFT();
  for (const shape of [
    [64, 64],
    [1, 1],
  ]) {
    expect(sift.detectAndCompute(Mat.zeros(shape)).descriptors.shape).toEqual([0, 128]);
  }
  const at = (more) => [{ pt: [9, 9], size: 4, ...more }];
  expect(sift.compute(Mat.zeros([1, 1]), at({ octave: 255 })).descriptors.rows).toBe(1);
  expect(sift.compute(image, [...at({ size: 0 }), ...at({ octave: 20 })]).keypoints).toEqual([]);
  expect(() => sift.compute(image, at({ octave: 9 << 8 }))).toThrow('a layer below 6, got 2304');
  expect(() => sift.detect(image, { mask: Mat.zeros([3, 3]) })).toThrow('SIFT.detect: mask');
  expect(() => new SIFT({ nOctaveLayers: 0 })).toThrow('SIFT: nOctaveLayers');
  expect(() => new SIFT({ descriptorType: 2 })).toThrow('CV_32F or CV_8U');
});
