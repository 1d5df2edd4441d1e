import { CV_8U, CV_8UC3, Mat, merge, NORM_HAMMING, NORM_L2, norm, split } from '@cv/core';
import { opencv, photo } from '@cv/testing';
import { expect, test } from 'vitest';
import {
  BriefDescriptorExtractor,
  FastFeatureDetector,
  OpponentColorDescriptorExtractor,
  ORB,
  SIFT,
  SURF,
} from '../index.js';

const image = photo([120, 140], CV_8UC3);
const corners = new FastFeatureDetector({ threshold: 40 }).detect(image);
const opponent = (dextractor) => new OpponentColorDescriptorExtractor({ dextractor });

test("joins OpenCV's descriptors of the three opponent channels, with or without alpha", () => {
  const expected = opencv`
b, g, r = cv2.split(${image}.astype(float))
channels = [(255 + g - r) / 2, (510 + r + g - 2 * b) / 4, (r + g + b) / 3]
brief = cv2.xfeatures2d.BriefDescriptorExtractor_create()
np.hstack([brief.compute(np.rint(channel).astype(np.uint8), ${corners})[1] for channel in channels])`;
  const extractor = opponent(new BriefDescriptorExtractor());
  expect(expected.rows).toBeGreaterThan(10);
  expect(extractor.compute(image, corners).descriptors).toMatchMat(expected);
  const withAlpha = merge([...split(image), photo(image.shape)]);
  expect(extractor.compute(withAlpha, corners).descriptors).toMatchMat(expected);
});

test.for([
  ['SIFT', new SIFT(), 384, NORM_L2],
  ['SURF', new SURF(), 192, NORM_L2],
  ['ORB', new ORB(), 96, NORM_HAMMING],
])('around %s, tells apart pictures of the same brightness', ([, inner, size, normType]) => {
  const extractor = opponent(inner);
  expect([extractor.descriptorSize(), extractor.defaultNorm()]).toEqual([size, normType]);
  const [a, b] = [image, merge(split(image).reverse())].map(
    (picture) => extractor.compute(picture, corners).descriptors,
  );
  expect([a.cols, a.type]).toEqual([size, extractor.descriptorType()]);
  const third = (mat, i) => mat.colRange((i * size) / 3, ((i + 1) * size) / 3);
  expect(third(a, 2)).toMatchMat(third(b, 2));
  expect(norm(third(a, 0), third(b, 0))).toBeGreaterThan(0.5 * norm(third(a, 0)));
});

test('lines up keypoints that the channels drop or reorder, and restores their classId', () => {
  let channel = 0;
  const fickle = {
    compute(_, all) {
      const keypoints = all.filter((_, i) => i !== channel);
      if (channel++ === 1) keypoints.reverse();
      const values = Uint8Array.from(keypoints, ({ pt }) => pt.x + channel);
      return { keypoints, descriptors: Mat.wrap(values, [values.length, 1]) };
    },
    descriptorSize: () => 1,
    descriptorType: () => CV_8U,
    defaultNorm: () => NORM_L2,
  };
  const given = [10, 20, 30, 40, 50].map((x) => ({ pt: [x, 5], size: 3, classId: -x }));
  const { keypoints, descriptors } = opponent(fickle).compute(image, given);
  expect(keypoints.map(({ classId }) => classId)).toEqual([-40, -50]);
  expect(descriptors.toArray()).toEqual([
    [41, 42, 43],
    [51, 52, 53],
  ]);
});

test('no keypoints give no rows, and a grey image or a missing extractor is named', () => {
  expect(opponent(new SIFT()).compute(image, []).descriptors.shape).toEqual([0, 384]);
  expect(() => opponent(new SIFT()).compute(photo(), corners)).toThrow(/compute: image .*CV_8UC1/);
  expect(() => opponent(undefined)).toThrow('dextractor must be a DescriptorExtractor');
});
