import { Mat } from '@cv/core';
import { asView, expectThreadsAgree, opencv, photo, random } from '@cv/testing';
import { expect, test } from 'vitest';
import { BriefDescriptorExtractor } from '../index.js';

const image = photo([131, 157]);
function scatter(count) {
  const next = random(3);
  const upTo = (limit) => Math.fround(next() * limit);
  return Array.from({ length: count }, (_, classId) => ({
    pt: { x: upTo(157), y: upTo(131) },
    size: 7,
    angle: upTo(360),
    response: 0,
    octave: 0,
    classId,
  }));
}

test.for([
  [16, false],
  [32, false],
  [64, false],
  [64, true],
])("gives OpenCV's %i bytes, with useOrientation %s", ([bytes, useOrientation]) => {
  const given = scatter(120);
  const [kept, expected] = opencv`
keypoints, descriptors = cv2.xfeatures2d.BriefDescriptorExtractor_create(${bytes}, ${useOrientation}).compute(${image}, ${given})
[point.class_id for point in keypoints], descriptors`;
  const { keypoints, descriptors } = new BriefDescriptorExtractor({
    bytes,
    useOrientation,
  }).compute(asView(image), given);
  expect(keypoints.map(({ classId }) => classId)).toEqual(kept);
  expect(descriptors).toMatchMat(expected);
});

test('gives the same on any number of threads', () => {
  const brief = new BriefDescriptorExtractor({ useOrientation: true });
  expectThreadsAgree(() => brief.compute(image, scatter(1000)).descriptors);
});

test('a tiny image keeps no keypoints, and a wrong length is named', () => {
  const { descriptors } = new BriefDescriptorExtractor().compute(Mat.zeros([56, 56]), scatter(50));
  expect(descriptors.shape).toEqual([0, 32]);
  expect(() => new BriefDescriptorExtractor({ bytes: 20 })).toThrow(
    'bytes must be 16, 32 or 64, got 20',
  );
});
