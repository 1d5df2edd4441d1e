import { CV_8UC3, CV_8UC4, CV_64FC1, Mat } from '@cv/core';
import {
  asView,
  expectThreadsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
  pattern,
  photo,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  GC_BGD,
  GC_EVAL_FREEZE_MODEL,
  GC_FGD,
  GC_INIT_WITH_MASK,
  GC_INIT_WITH_RECT,
  GC_PR_FGD,
  grabCut,
} from './index.js';

const FROM_RECT = { mode: GC_INIT_WITH_RECT };
const foregroundOf = (mask) => pattern(mask.shape, (x, y) => (mask.at(y, x) & 1) > 0);

/** A striped, grainy disc before a background of two grainy colours. */
function scene(type) {
  const truth = pattern([90, 101], (x, y) => Math.hypot(x - 50, y - 45) < 30);
  const image = noise(truth.shape, type, { high: 70 });
  image.data.forEach((grain, i) => {
    const pixel = Math.floor(i / image.channels);
    const colours = truth.data[pixel]
      ? [
          [20, 40, 170],
          [30, 150, 180],
        ]
      : [
          [150, 90, 20],
          [60, 130, 40],
        ];
    image.data[i] = grain + (colours[((pixel % 101) >> 4) & 1][i % image.channels] ?? 0);
  });
  return { truth, image };
}

test.for([CV_8UC3, CV_8UC4])('finds an object from a rectangle in type %i', (type) => {
  const { truth, image } = scene(type);
  const { mask } = grabCut(
    asView(image),
    asView(noise(image.shape)),
    [12, 8, 200, 75],
    null,
    null,
    3,
    FROM_RECT,
  );
  expect(foregroundOf(mask)).toMatchMat(truth);
  expect([mask.at(0, 0), mask.at(45, 50)]).toEqual([GC_BGD, GC_PR_FGD]);
});

test("goes on from OpenCV's models as OpenCV does", () => {
  const image = photo([150, 110], CV_8UC3);
  const [start, frozen, evolved] = opencv`
    cv2.setRNGSeed(0)
    start = cv2.grabCut(${image}, None, (8, 2, 70, 140), None, None, 0, cv2.GC_INIT_WITH_RECT)
    resume = lambda rounds, mode: cv2.grabCut(${image}, start[0].copy(), None, start[1].copy(), start[2].copy(), rounds, mode)
    start, resume(1, cv2.GC_EVAL_FREEZE_MODEL), resume(3, cv2.GC_EVAL)`;
  const resume = (rounds, options) =>
    grabCut(image, start[0].clone(), null, start[1].clone(), start[2].clone(), rounds, options);
  for (const [actual, [mask, bgdModel, fgdModel]] of [
    [resume(5, { mode: GC_EVAL_FREEZE_MODEL }), frozen],
    [resume(3), evolved],
  ]) {
    expect(mask).not.toMatchMat(start[0], { outliers: 0.02 });
    expect(actual.mask).toMatchMat(mask, { outliers: 0.001 });
    expect(actual.bgdModel).toMatchMat(bgdModel, { relative: 0.01 });
    expect(actual.fgdModel).toMatchMat(fgdModel, { relative: 0.01 });
  }
});

test('keeps what the mask is certain of, at any size', () => {
  forAll(
    [oddShapes, fc.nat()],
    ([rows, cols], seed) => {
      const start = noise([rows + 1, cols], 0, { seed, high: 4 })
        .set(0, 0, GC_BGD)
        .set(1, 0, GC_FGD);
      const image = seed % 3 ? photo(start.shape, CV_8UC3) : Mat.zeros(start.shape, CV_8UC3);
      const { mask, fgdModel } = grabCut(image, start.clone(), null, null, null, 2, {
        mode: GC_INIT_WITH_MASK,
        seed,
      });
      const certain = ({ data }) => data.map((label) => Math.min(label, 2));
      expect(certain(mask)).toEqual(certain(start));
      expect(fgdModel.data.every(Number.isFinite)).toBe(true);
    },
    20,
  );
});

test('gives the same on any number of threads', () => {
  const image = photo([200, 130], CV_8UC3);
  expectThreadsAgree(() => grabCut(image, null, [8, 2, 90, 190], null, null, 2, FROM_RECT));
});

test('names what is wrong, and leaves the mask as it was', () => {
  const image = photo([8, 8], CV_8UC3);
  const blank = Mat.zeros([1, 65], CV_64FC1);
  const mask = Mat.ones([8, 8]);
  const fromMask = (labels) => () =>
    grabCut(image, labels, null, null, null, 1, { mode: GC_INIT_WITH_MASK });
  expect(() => grabCut(image, mask, [1, 1, 4, 4], blank, blank, 1)).toThrowCvError(
    'BAD_STATE',
    'GC_INIT_WITH_RECT',
  );
  expect(() => grabCut(image, mask, [0, 0, 8, 8], null, null, 1, FROM_RECT)).toThrowCvError(
    'BAD_ARGUMENT',
    'not all of it',
  );
  expect(fromMask(mask)).toThrowCvError('BAD_ARGUMENT', 'got no background');
  expect(fromMask(mask.clone().set(2, 2, 255))).toThrowCvError(
    'BAD_ARGUMENT',
    'GC_PR_FGD, got 255',
  );
  expect(fromMask(null)).toThrowCvError('BAD_ARGUMENT', 'mask must be a Mat');
  expect(mask).toMatchMat(Mat.ones([8, 8]));
});
