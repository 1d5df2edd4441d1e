import { CV_8UC1, Mat, NORM_HAMMING } from '@cv/core';
import { asView, expectThreadsAgree, noise } from '@cv/testing';
import { describe, expect, test } from 'vitest';
import { shareCorrect, turnedScene } from '../../../../tools/testing/turned-scene.js';
import {
  BFMatcher,
  BriefDescriptorExtractor,
  FernDescriptorMatcher,
  OneWayDescriptorMatcher,
  VectorDescriptorMatcher,
} from '../index.js';

const COUNT = 30;
const vector = () =>
  new VectorDescriptorMatcher({
    extractor: new BriefDescriptorExtractor(),
    matcher: new BFMatcher({ normType: NORM_HAMMING }),
  });

describe.for([
  ['Vector', vector, 5, 1.05],
  [
    'Fern',
    () => new FernDescriptorMatcher({ nviews: 400, nstructs: 30, structSize: 8 }),
    130,
    0.85,
  ],
  ['OneWay', () => new OneWayDescriptorMatcher({ poseCount: 120 }), -70, 1.2],
])('%s', ([, create, degrees, scale]) => {
  const { first, second, before, after } = turnedScene(degrees, scale, COUNT);
  const labelled = before.map((keypoint, i) => ({ ...keypoint, classId: 100 + i }));
  const matcher = create();
  matcher.add(
    [asView(first), noise([5, 5]), first],
    [labelled.slice(0, 10), [], labelled.slice(10)],
  );
  const overall = ({ imgIdx, trainIdx }) => trainIdx + (imgIdx === 2 ? 10 : 0);

  test(`finds keypoints again after a turn of ${degrees}° and a scale of ${scale}`, () => {
    const matches = matcher.match(second, after, first, before);
    expect(shareCorrect(matches, COUNT)).toBeGreaterThanOrEqual(0.9);
    expect(matcher.match(second, after).map(overall)).toEqual(matches.map(overall));
    expect(matcher.classify(second, after).map(({ classId }) => classId)).toEqual(
      matches.map(({ trainIdx }) => 100 + trainIdx),
    );
  });

  test('the nearest, those within a radius and those that a mask allows are parts of one ranking', () => {
    const all = matcher.knnMatch(second, after, 99);
    for (const list of all) {
      const distances = list.map(({ distance }) => distance);
      expect(new Set(list.map(overall)).size).toBe(COUNT);
      expect(distances).toEqual(distances.toSorted((a, b) => a - b));
    }
    expect(matcher.knnMatch(second, after, 3)).toEqual(all.map((list) => list.slice(0, 3)));
    const radius = all[0][0].distance;
    const near = all.map((list) => list.filter(({ distance }) => distance <= radius));
    expect(matcher.radiusMatch(second, after, radius, { compactResult: true })).toEqual(
      near.filter((list) => list.length > 0),
    );
    const mask = noise([COUNT, COUNT - 10], CV_8UC1, { high: 2 });
    const isAllowed = ({ queryIdx, trainIdx, imgIdx }) =>
      imgIdx === 0 || mask.at(queryIdx, trainIdx);
    expect(matcher.knnMatch(second, after, 2, { masks: [null, null, asView(mask)] })).toEqual(
      all.map((list) => list.filter(isAllowed).slice(0, 2)),
    );
  });

  test('a clone has the same images, on any number of threads, until it is cleared', () => {
    const copy = matcher.clone();
    expect(copy.match(second, after)).toEqual(matcher.match(second, after));
    expectThreadsAgree(() => copy.match(second, after));
    copy.clear();
    expect([copy.empty(), matcher.empty(), copy.match(second, after)]).toEqual([true, false, []]);
    expect(matcher.clone({ emptyTrainData: true }).getTrainImages()).toEqual([]);
    expect(matcher.match(second, [])).toEqual([]);
  });

  test('copes with keypoints off the image, and refuses what does not fit', () => {
    const far = [{ pt: [-1e30, 1e30], size: 1 }];
    for (const { distance } of matcher.match(second, far)) expect(distance).toBeGreaterThan(0);
    expect(() =>
      matcher.match(second, after, first, before, { mask: Mat.zeros([2, 2]) }),
    ).toThrowCvError('BAD_SIZE', '30×30');
    expect(() => matcher.add([first], before)).toThrowCvError('BAD_ARGUMENT', 'one for each image');
    expect(() => matcher.knnMatch(second, after, first, before)).toThrowCvError(
      'BAD_ARGUMENT',
      'k must be',
    );
  });
});

test("indices are the caller's, though the extractor drops keypoints", () => {
  const { first, before } = turnedScene(0, 1, 2);
  const edge = { pt: [1, 1], size: 1, classId: 7 };
  const matches = vector().match(first, [edge, ...before], first, [
    edge,
    before[1],
    edge,
    before[0],
  ]);
  expect(matches.map(({ queryIdx, trainIdx, distance }) => [queryIdx, trainIdx, distance])).toEqual(
    [
      [1, 3, 0],
      [2, 1, 0],
    ],
  );
  expect(vector().classify(first, [edge], first, before)[0].classId).toBe(7);
});

test('the one-way distance ignores brightness and contrast', () => {
  const { first, before } = turnedScene(0, 1, 5);
  const matcher = new OneWayDescriptorMatcher({ poseCount: 3, minScale: 1, maxScale: 1 });
  const matches = matcher.match(
    first.convertTo(first.depth, { alpha: 0.6, beta: 70 }),
    before,
    first,
    before,
  );
  expect(shareCorrect(matches, 5)).toBe(1);
  for (const { distance } of matches) expect(distance).toBeLessThan(0.03);
});

test('a model that is too large is refused before it is made', () => {
  const { first, before } = turnedScene(0, 1, 2);
  for (const matcher of [
    new FernDescriptorMatcher({ nstructs: 1e9 }),
    new OneWayDescriptorMatcher({ maxBytes: 1e5 }),
  ]) {
    expect(() => matcher.match(first, before, first, before)).toThrowCvError(
      'LIMIT_EXCEEDED',
      'maxBytes',
    );
  }
});
