import {
  CV_8UC1,
  CV_8UC3,
  CV_32F,
  CV_32FC1,
  CV_32FC3,
  CV_MAKETYPE,
  Mat,
  minMaxLoc,
  Stream,
} from '@cv/core';
import {
  asView,
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
  photo,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchTemplate, TM_CCOEFF_NORMED, TM_SQDIFF, TM_SQDIFF_NORMED } from './index.js';

const METHODS = [0, 1, 2, 3, 4, 5];
const closeFor = (method) => (method % 2 ? { tolerance: 2e-4 } : { relative: 2e-5 });

test.for([CV_8UC1, CV_8UC3, CV_32FC1, CV_32FC3])('agrees with OpenCV for type %i', (type) => {
  const image = photo([16, 31], type);
  const templ = image.roi([9, 4, 11, 9]);
  for (const method of METHODS) {
    const expected = opencv`cv2.matchTemplate(${image}, ${templ}, ${method})`;
    expect(matchTemplate(image, templ, method)).toMatchMat(expected, closeFor(method));
  }
});

test.for([CV_8UC1, CV_32FC3])('agrees with OpenCV under a mask of type %i', (type) => {
  const image = noise([14, 20], CV_8UC3);
  const templ = image.roi([5, 4, 9, 7]);
  const mask = noise(templ.shape, type, { low: 0, high: 3 });
  for (const method of METHODS) {
    const expected = opencv`cv2.matchTemplate(${image}, ${templ}, ${method}, mask=${mask})`;
    expect(matchTemplate(image, templ, method, { mask })).toMatchMat(expected, closeFor(method));
  }
});

test('gives exact squared differences of bytes, at any size and channel count', () => {
  const sides = fc.tuple(fc.integer({ min: 1, max: 7 }), fc.integer({ min: 1, max: 9 }));
  forAll(
    [oddShapes, sides, fc.integer({ min: 1, max: 4 })],
    ([rows, cols], [height, width], channels) => {
      const image = noise([rows + height - 1, cols + width - 1], CV_MAKETYPE(0, channels));
      const templ = noise([height, width], image.type, { seed: 2 });
      const [pixels, length] = [image.data, width * channels];
      const expected = new Float32Array(rows * cols).map((_, at) => {
        const start = Math.floor(at / cols) * image.step + (at % cols) * channels;
        const under = (i) => pixels[start + Math.floor(i / length) * image.step + (i % length)];
        return templ.data.reduce((sum, value, i) => sum + (value - under(i)) ** 2, 0);
      });
      expect(matchTemplate(image, templ, TM_SQDIFF)).toMatchMat(Mat.wrap(expected, [rows, cols]));
      expectViewsAgree(image, (src, options) =>
        matchTemplate(src, asView(templ), TM_CCOEFF_NORMED, options),
      );
    },
    25,
  );
});

test.for([70, 190])('finds a template of %i pixels a side in another light', async (side) => {
  const image = photo([256, 256]);
  const templ = image.roi([41, 23, side, side]).convertTo(-1, { alpha: 0.6, beta: 30 });
  const stream = new Stream();
  const scores = matchTemplate(image, templ, TM_CCOEFF_NORMED, { stream });
  await stream.waitForCompletion();
  const { maxVal, maxLoc } = minMaxLoc(scores);
  expect(maxLoc).toEqual({ x: 41, y: 23 });
  expect(maxVal).toBeCloseTo(1, 3);
  const corner = opencv`cv2.matchTemplate(${image}, ${templ}, 5)[-8:, -8:]`;
  expect(scores.roi([scores.cols - 8, scores.rows - 8, 8, 8])).toMatchMat(corner, {
    tolerance: 1e-4,
  });
});

test('gives the same by DFT, over several tiles, as by exact sums', () => {
  const image = noise([301, 530], CV_8UC3);
  const templ = image.roi([9, 4, 15, 13]);
  const scores = matchTemplate(image.convertTo(CV_32F), templ.convertTo(CV_32F), TM_CCOEFF_NORMED);
  expect(scores).toMatchMat(matchTemplate(image, templ, TM_CCOEFF_NORMED), { tolerance: 1e-5 });
});

test("gives OpenCV's scores where they are not defined", () => {
  const [flat, black, varied] = [Mat.zeros([6, 6]).setTo(90), Mat.zeros([6, 6]), noise([6, 6])];
  const part = (mat) => mat.roi([0, 0, 3, 3]);
  for (const [image, templ] of [
    [flat, varied],
    [varied, flat],
    [black, varied],
    [varied, black],
  ]) {
    for (const method of [TM_SQDIFF_NORMED, 3, TM_CCOEFF_NORMED]) {
      const expected = opencv`cv2.matchTemplate(${image}, ${part(templ)}, ${method})`;
      for (const depth of [-1, CV_32F]) {
        expect(
          matchTemplate(image.convertTo(depth), part(templ).convertTo(depth), method),
        ).toMatchMat(expected, { tolerance: 1e-5 });
      }
    }
  }
});

test.for([CV_8UC1, CV_32FC1])('gives the same for type %i on any number of threads', (type) => {
  const image = noise([301, 403], type);
  expectThreadsAgree(() => matchTemplate(image, image.roi([5, 5, 9, 9]), TM_CCOEFF_NORMED));
});

test('names the argument that is wrong', () => {
  const image = noise([4, 4]);
  expect(() => matchTemplate(image, noise([5, 2]), 0)).toThrowCvError(
    'BAD_SIZE',
    'templ must be no larger than image (4×4)',
  );
  expect(() => matchTemplate(image, noise([2, 2], CV_8UC3), 0)).toThrowCvError(
    'BAD_TYPE',
    'templ must be of the type of image',
  );
  expect(() => matchTemplate(image, image, 6)).toThrowCvError(
    'BAD_ARGUMENT',
    'method must be TM_SQDIFF,',
  );
  expect(() => matchTemplate(image, image, 0, { mask: Mat.zeros([4, 4]) })).toThrowCvError(
    'BAD_ARGUMENT',
    'mask must be of a positive sum',
  );
});
