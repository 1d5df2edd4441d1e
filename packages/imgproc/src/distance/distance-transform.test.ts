import { CV_8U, CV_32F, Mat } from '@cv/core';
import {
  asView,
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  oddShapes,
  opencv,
  pattern,
  speckle,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  DIST_C,
  DIST_L1,
  DIST_L2,
  DIST_LABEL_CCOMP,
  DIST_LABEL_PIXEL,
  DIST_MASK_PRECISE,
  distanceTransform,
  distanceTransformWithLabels,
} from './index.js';

/** Each way to measure, with the distance that it gives for the longer and shorter offset. */
const METRICS = [
  [DIST_L1, 3, (long, short) => long + short],
  [DIST_C, 3, (long) => long],
  [DIST_L2, DIST_MASK_PRECISE, Math.hypot],
  [DIST_L2, 3, (long, short) => 0.955 * (long - short) + 1.3693 * short],
  [
    DIST_L2,
    5,
    (long, short) => {
      const knights = Math.min(short, long - short);
      return 2.1969 * knights + 1.4 * (short - knights) + (long - short - knights);
    },
  ],
];

function byDefinition(image, measure) {
  const zeros = [];
  image.data.forEach(
    (value, i) => void (value || zeros.push([i % image.cols, Math.floor(i / image.cols)])),
  );
  const from =
    (x, y) =>
    ([zx, zy]) => {
      const [dx, dy] = [Math.abs(x - zx), Math.abs(y - zy)];
      return measure(Math.max(dx, dy), Math.min(dx, dy));
    };
  return pattern(image.shape, (x, y) => Math.min(...zeros.map(from(x, y))), CV_32F);
}

test.for(METRICS)('type %i with mask %i agrees with OpenCV', ([type, mask]) => {
  const src = speckle([31, 70], 0.99);
  const expected = opencv`cv2.distanceTransform(${src}, ${type}, ${mask})`;
  expect(distanceTransform(src, type, mask)).toMatchMat(expected, { relative: 1e-6 });
});

test.for(METRICS)('type %i with mask %i follows its definition', ([type, mask, measure]) => {
  const check = (src) =>
    expect(distanceTransform(src, type, mask)).toMatchMat(byDefinition(src, measure), {
      relative: 1e-5,
    });
  forAll(
    [oddShapes, fc.nat()],
    (shape, seed) => {
      const src = speckle(shape, seed % 2 ? 0.997 : 0.98, seed);
      check(src);
      expectViewsAgree(src, (image, options) => distanceTransform(image, type, mask, options));
    },
    25,
  );
  // Distances far longer than the search among nearby columns goes.
  check(Mat.ones([40, 900]).set(3, 20, 0).set(38, 700, 0).set(20, 30, 0));
});

test('is infinite where no pixel is zero, and stops at 255 in bytes', () => {
  const src = Mat.ones([1, 300]);
  expect(distanceTransform(src, DIST_L2, 5).at(0, 7)).toBe(Infinity);
  const bytes = distanceTransform(src.set(0, 0, 0), DIST_L1, 3, { dstType: CV_8U });
  expect(bytes).toMatchMat(pattern([1, 300], (x) => Math.min(x, 255)));
});

test('measures further than 16 bits', () => {
  const src = Mat.ones([2, 100000]).set(0, 0, 0);
  for (const [type, mask, measure] of METRICS) {
    expect(distanceTransform(src, type, mask).at(1, 99999) / measure(99999, 1)).toBeCloseTo(1, 3);
  }
});

test.for([DIST_LABEL_CCOMP, DIST_LABEL_PIXEL])(
  'labels of type %i agree with OpenCV',
  (labelType) => {
    const src = speckle([25, 70], 0.95);
    for (const type of [DIST_L1, DIST_L2, DIST_C]) {
      const [dst, labels] =
        opencv`cv2.distanceTransformWithLabels(${src}, ${type}, 5, labelType=${labelType})`;
      const actual = distanceTransformWithLabels(asView(src), type, 5, { labelType });
      expect(actual.dst).toMatchMat(dst, { relative: 1e-6 });
      expect(actual.labels).toMatchMat(labels);
    }
  },
);

test('gives the same bytes on any number of threads', () => {
  const src = speckle([400, 700], 0.9999);
  for (const mask of [DIST_MASK_PRECISE, 5])
    expectThreadsAgree(() => distanceTransform(src, DIST_L2, mask));
});

test('names the argument that is wrong', () => {
  const src = Mat.ones([2, 2]);
  expect(() => distanceTransform(src, 7, 3)).toThrowCvError(
    'BAD_ARGUMENT',
    'DIST_L1, DIST_L2 or DIST_C',
  );
  expect(() => distanceTransform(src, DIST_L2, 4)).toThrowCvError('BAD_ARGUMENT', 'maskSize');
});
