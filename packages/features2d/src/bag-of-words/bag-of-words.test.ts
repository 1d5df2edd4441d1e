import { CV_8U, CV_32F, KMEANS_RANDOM_CENTERS, Mat, TERM_CRITERIA_MAX_ITER } from '@cv/core';
import { noise, opencv, photo } from '@cv/testing';
import { expect, test } from 'vitest';
import {
  BFMatcher,
  BOWImgDescriptorExtractor,
  BOWKMeansTrainer,
  FlannBasedMatcher,
  ORB,
  SIFT,
} from '../index.js';

const around = (centre, seed) =>
  noise([40, 3], CV_32F, { seed, low: centre - 1, high: centre + 1 });
const meanOf = (mat) =>
  [0, 1, 2].map((x) => mat.toArray().reduce((sum, row) => sum + row[x] / mat.rows, 0));

test('the words are the means of separate groups, whether added or passed', () => {
  const groups = [0, 50, 100].map(around);
  const trainer = new BOWKMeansTrainer({ clusterCount: 3 });
  for (const group of [...groups, new Mat([0, 9], CV_8U)]) trainer.add(group);
  expect([trainer.descriptorsCount(), trainer.getDescriptors()]).toEqual([120, groups]);
  const sorted = (words) => words.toArray().sort((a, b) => a[0] - b[0]);
  const expected = groups.map((group) => meanOf(group).map((value) => expect.closeTo(value, 3)));
  expect(sorted(trainer.cluster())).toEqual(expected);
  trainer.clear();
  expect(sorted(trainer.cluster(groups.flatMap((group) => group.toArray())))).toEqual(expected);
  expect(trainer.descriptorsCount()).toBe(0);
  expect(new BOWKMeansTrainer({ clusterCount: 1 }).cluster([[1, 2, 3]]).toArray()).toEqual([
    [1, 2, 3],
  ]);
});

test("each of the trainer's settings reaches k-means", () => {
  const rows = noise([300, 4], CV_32F);
  const words = (more) =>
    new BOWKMeansTrainer({ clusterCount: 9, attempts: 1, ...more }).cluster(rows).toArray();
  expect(words({})).toEqual(words({}));
  for (const more of [
    { seed: 4 },
    { attempts: 20 },
    { flags: KMEANS_RANDOM_CENTERS },
    { termcrit: [TERM_CRITERIA_MAX_ITER, 2, 0] },
  ]) {
    expect(words(more)).not.toEqual(words({}));
  }
});

test("an image's histogram is OpenCV's, from floats or bytes and with either matcher", () => {
  const image = photo([120, 140]);
  const [keypoints, vocabulary, expected] = opencv`
sift = cv2.SIFT_create()
keypoints, descriptors = sift.detectAndCompute(${image}, None)
bow = cv2.BOWImgDescriptorExtractor(sift, cv2.BFMatcher())
bow.setVocabulary(descriptors[::12].copy())
keypoints, bow.getVocabulary(), bow.compute(${image}, keypoints)`;
  for (const options of [
    { dextractor: new SIFT() },
    { dextractor: new SIFT({ descriptorType: CV_8U }), dmatcher: new FlannBasedMatcher() },
  ]) {
    const bow = new BOWImgDescriptorExtractor(options);
    bow.setVocabulary(vocabulary);
    expect(bow.descriptorSize()).toBe(vocabulary.rows);
    const details = bow.computeDetails(image, keypoints);
    for (const found of [
      bow.compute(image, keypoints),
      details.imgDescriptor,
      bow.compute(details.descriptors),
    ]) {
      expect(found.toArray()).toEqual([
        expected.toArray()[0].map((share) => expect.closeTo(share, 6)),
      ]);
    }
    for (const [word, members] of details.pointIdxsOfClusters.entries())
      expect(members).toContain(12 * word);
    expect(bow.compute(image, []).data).toEqual(new Float32Array(vocabulary.rows));
  }
});

test('binary words are matched by their bits, and the given matcher is left alone', () => {
  const dmatcher = new BFMatcher({ normType: new ORB().defaultNorm() });
  const bow = new BOWImgDescriptorExtractor({ dmatcher });
  const column = (...bytes) => Mat.wrap(Uint8Array.from(bytes), [bytes.length, 1]);
  bow.setVocabulary(column(0, 127));
  expect(bow.compute(column(128, 129, 192, 63)).toArray()).toEqual([[0.75, 0.25]]);
  expect(dmatcher.empty()).toBe(true);
});

test('bad input is named', () => {
  const trainer = new BOWKMeansTrainer({ clusterCount: 50 });
  trainer.add(around(0, 1));
  expect(() => trainer.cluster()).toThrow('at least clusterCount (50), got 40');
  expect(() => trainer.add(noise([4, 3], CV_8U))).toThrow('BOWKMeansTrainer.add: descriptors');
  expect(() => trainer.add(noise([4, 5], CV_32F))).toThrow('3 wide');
  const bow = new BOWImgDescriptorExtractor({ dextractor: new ORB() });
  expect(() => bow.compute(photo(), [])).toThrow('set by setVocabulary');
  bow.setVocabulary(noise([4, 32], CV_32F));
  expect(() => bow.compute(noise([4, 32], CV_8U))).toThrow(/descriptors .*the vocabulary/);
  expect(() => new BOWImgDescriptorExtractor().compute(photo(), [])).toThrow('dextractor');
  expect(() => new BOWImgDescriptorExtractor(new ORB())).toThrow('{ dextractor, dmatcher }');
});
