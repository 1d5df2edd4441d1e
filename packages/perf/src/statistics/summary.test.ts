import { random } from '@cv/testing';
import { expect, test } from 'vitest';
import { medianError, summarize } from './summary.js';

test('the figures follow their formulas', () => {
  const { times, ...figures } = summarize([8, 1, 4, 2]);
  expect(times).toEqual([8, 1, 4, 2]);
  expect(figures).toEqual({
    samples: 4,
    outliers: 0,
    min: 1,
    median: 3,
    mean: 3.75,
    geometricMean: expect.closeTo(64 ** 0.25, 12),
    deviation: expect.closeTo(Math.sqrt(28.75 / 3), 12),
  });
  expect(summarize([5])).toMatchObject({ median: 5, deviation: 0 });
});

test('slow outliers are rejected, and near-equal samples are not', () => {
  const steady = Array(20).fill(10);
  expect(summarize([...steady, 50, 11])).toMatchObject({ samples: 22, outliers: 2, mean: 10 });
  expect(summarize([...steady, 10.2, 1])).toMatchObject({ outliers: 0, min: 1 });
});

test("the median's error is 1 / (2 f √n) for a density f", () => {
  const next = random(3);
  const times = Array.from({ length: 10_000 }, () => 9 + 2 * next());
  expect(medianError(times) / (1 / (2 * 0.5 * 100) / 10)).toBeCloseTo(1, 0);
});
