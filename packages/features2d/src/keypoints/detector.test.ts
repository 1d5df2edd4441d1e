// What holds for every detector.
import { CV_8UC1, CV_8UC3, CV_8UC4, CV_32FC1, Mat } from '@cv/core';
import { COLOR_BGR2GRAY, circle, cvtColor } from '@cv/imgproc';
import { asView, noise, photo } from '@cv/testing';
import { describe, expect, test } from 'vitest';
import { createFeatureDetector, FAST, FastFeatureDetector, ORB } from '../index.js';
import { strongest } from './filter.js';

const NAMES =
  'FAST STAR SIFT SURF ORB MSER GFTT HARRIS Dense SimpleBlob GridFAST PyramidGFTT'.split(' ');
const colour = photo([230, 241], CV_8UC3);
for (const x of [60, 190]) {
  circle(colour, [x, 120], 14, 255, { thickness: -1 });
  circle(colour, [x, 120], 10, 0, { thickness: -1 });
}
const grey = cvtColor(colour, COLOR_BGR2GRAY);

describe.for(NAMES)('%s', (name) => {
  const detector = createFeatureDetector(name);

  test('takes a list, views, masks and colour', () => {
    const mask = Mat.zeros(grey.shape);
    mask.colRange(0, 130).setTo(1);
    const [all, masked] = detector.detect([grey, asView(grey)], { masks: [null, asView(mask)] });
    expect(all).toEqual(detector.detect(asView(grey)));
    expect(masked.length).toBeGreaterThan(0);
    expect(masked.length).toBeLessThan(all.length);
    expect(masked.filter(({ pt }) => pt.x > 130)).toEqual([]);
    if (!/MSER|Pyramid/.test(name)) expect(detector.detect(colour)).toEqual(all);
  });

  test.skipIf(name === 'Dense')('finds nothing in a blank or tiny image', () => {
    const images = [CV_8UC1, CV_8UC4].flatMap((type) => [
      Mat.zeros([90, 100], type).setTo(140),
      ...[
        [1, 1],
        [2, 2],
        [1, 50],
        [50, 1],
      ].map((shape) => noise(shape, type)),
    ]);
    expect(detector.detect(images)).toEqual(images.map(() => []));
  });

  test('refuses a mask of another size, and floats', () => {
    expect(() => detector.detect(grey, { mask: noise([9, 8]) })).toThrowCvError('BAD_SIZE', 'mask');
    expect(() => detector.detect(noise([9, 9], CV_32FC1))).toThrowCvError('BAD_TYPE', 'CV_8U');
  });
});

test('a list of images needs a mask, and a list of keypoints, for each', () => {
  const orb = new ORB({ nfeatures: 30 });
  expect(orb.detect([])).toEqual([]);
  expect(() => orb.detect([grey, grey], { masks: [null] })).toThrowCvError(
    'BAD_ARGUMENT',
    'a list of 2',
  );
  expect(() => orb.detect(grey, { masks: [null] })).toThrowCvError('BAD_ARGUMENT', 'use mask');
  const [{ keypoints, descriptors }] = orb.detectAndCompute([grey]);
  const [none, same] = orb.compute([grey, colour], [[], keypoints]);
  expect(none.descriptors.rows).toBe(0);
  expect(same.descriptors).toMatchMat(descriptors);
  expect(() => orb.compute([grey, grey], [[]])).toThrowCvError(
    'BAD_ARGUMENT',
    'one for each image',
  );
});

test("a user's keypoint needs only a position and a size", () => {
  const { keypoints } = new ORB().compute(grey, [{ pt: [99, 80], size: 31 }]);
  expect(keypoints).toEqual([
    { pt: { x: 99, y: 80 }, size: 31, angle: -1, response: 0, octave: 0, classId: -1 },
  ]);
  expect(() => new ORB().compute(grey, [{ pt: [99, 80] }])).toThrowCvError(
    'BAD_ARGUMENT',
    'keypoints[0].size',
  );
});

test('FAST is the detector as a function', () => {
  const options = { nonmaxSuppression: false, type: 1 };
  expect(FAST(colour, 35, options)).toEqual(
    new FastFeatureDetector({ ...options, threshold: 35 }).detect(grey),
  );
  expect(() => FAST(grey)).toThrowCvError('BAD_ARGUMENT', 'FAST: threshold');
});

test('the strongest keep their order, with or without those that tie', () => {
  const list = [3, 1, 5, 3, 3, 4].map((response, classId) => ({ response, classId }));
  const kept = (count, keepTies) => strongest(list, count, keepTies).map(({ classId }) => classId);
  expect([kept(0), kept(2), kept(4), kept(3, true)]).toEqual([
    [],
    [2, 5],
    [0, 2, 3, 5],
    [0, 2, 3, 4, 5],
  ]);
});
