import { asView, expectThreadsAgree, forAll, noise, opencv } from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  CV_8UC3,
  CV_32F,
  CV_32S,
  KMEANS_PP_CENTERS,
  KMEANS_RANDOM_CENTERS,
  KMEANS_USE_INITIAL_LABELS,
  kmeans,
  Mat,
  partition,
} from '../index.js';

const squaredDistance = (a, b) => a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0);

describe('kmeans', () => {
  test.for([KMEANS_RANDOM_CENTERS, KMEANS_PP_CENTERS, KMEANS_USE_INITIAL_LABELS])(
    'finds OpenCV’s clusters for the same seed, with flags %i',
    (flags) => {
      const data = noise([203, 3], CV_32F);
      for (const [K, criteria, attempts] of [
        [5, [3, 50, 0.01], 3],
        [30, [1, 3, 0], 1],
      ]) {
        const initial = noise([203, 1], CV_32S, { low: 0, high: K });
        const [compactness, labels, centers] = opencv`
        cv2.setRNGSeed(12)
        cv2.kmeans(${data}, ${K}, ${initial}, ${criteria}, ${attempts}, ${flags})`;
        const result = kmeans(asView(data), K, {
          bestLabels: initial,
          criteria,
          attempts,
          flags,
          seed: 12,
        });
        expect(result.bestLabels).toBe(initial);
        expect(result.bestLabels).toMatchMat(labels);
        expect(result.centers).toMatchMat(centers, { relative: 1e-6 });
        expect(result.compactness / compactness).toBeCloseTo(1, 5);
      }
    },
  );

  test('ends with each sample at its nearest centre, at any size', () => {
    forAll(
      [
        fc.integer({ min: 2, max: 200 }),
        fc.integer({ min: 1, max: 20 }),
        fc.integer({ min: 1, max: 9 }),
        fc.constantFrom(0, 2),
      ],
      (count, dims, most, flags) => {
        const data = noise([count, dims], CV_32F);
        const K = Math.min(most, count);
        const { compactness, bestLabels, centers } = kmeans(data, K, { flags });
        const distances = data
          .toArray()
          .map((sample) => centers.toArray().map((centre) => squaredDistance(sample, centre)));
        expect([...bestLabels.data]).toEqual(distances.map((row) => row.indexOf(Math.min(...row))));
        expect(new Set(bestLabels.data).size).toBe(K);
        const expected = distances.reduce((sum, row) => sum + Math.min(...row), 0);
        expect(Math.abs(compactness - expected)).toBeLessThanOrEqual(1e-5 * expected);
      },
    );
  });

  test('fills every cluster when the samples coincide', () => {
    const { compactness, bestLabels } = kmeans(Mat.ones([70, 2], CV_32F), 4);
    expect([compactness, new Set(bestLabels.data).size]).toEqual([0, 4]);
  });

  test('takes points, and pixels in a row or a column', () => {
    const points = [
      { x: 0, y: 0 },
      { x: 0, y: 2 },
      { x: 9, y: 9 },
    ];
    expect(
      kmeans(points, 2, {
        bestLabels: [0, 1, 1],
        flags: KMEANS_USE_INITIAL_LABELS,
      }).centers.toArray(),
    ).toEqual([
      [0, 1],
      [9, 9],
    ]);
    const pixels = noise([1, 50], CV_8UC3);
    expect(kmeans(pixels, 3)).toEqual(kmeans(pixels.reshape(3, 50), 3));
  });

  test('gives the same on any number of threads', () => {
    const data = noise([20001, 5], CV_32F);
    expectThreadsAgree(() => kmeans(data, 12, { criteria: [1, 5, 0] }));
  });

  test('names the argument that is wrong', () => {
    expect(() => kmeans([1, 2], 3)).toThrowCvError(
      'BAD_ARGUMENT',
      'K must be an integer from 1 to 2',
    );
    expect(() => kmeans([1, Number.NaN], 1)).toThrowCvError('BAD_ARGUMENT', 'data must be finite');
    const flags = KMEANS_USE_INITIAL_LABELS;
    expect(() => kmeans([1, 2], 2, { flags })).toThrowCvError(
      'BAD_SIZE',
      'bestLabels must be 2 initial labels',
    );
    expect(() => kmeans([1, 2], 2, { flags, bestLabels: [0, 2] })).toThrowCvError(
      'BAD_ARGUMENT',
      'each of bestLabels',
    );
  });
});

describe('partition', () => {
  test('joins chains, and numbers classes in order', () => {
    const { count, labels } = partition([10, 1, 3, 20, 2, 11], (a, b) => b - a === 1);
    expect([count, ...labels.data]).toEqual([3, 0, 1, 1, 2, 1, 0]);
    expect(partition([], () => true).count).toBe(0);
  });

  test('finds the classes of an equivalence', () => {
    forAll([fc.array(fc.nat(9), { maxLength: 60 })], (items) => {
      const distinct = [...new Set(items)];
      expect([...partition(items, Object.is).labels.data]).toEqual(
        items.map((item) => distinct.indexOf(item)),
      );
    });
  });
});
