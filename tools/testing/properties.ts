// Checks that hold for every kernel.
import fc from 'fast-check';
import { expect } from 'vitest';
import { Mat, setNumThreads } from '../../packages/core/src/index.js';
import { asView, noise } from './inputs.js';

/** Shapes on both sides of every vector width. */
export const oddShapes = fc.tuple(
  fc.integer({ min: 1, max: 19 }),
  fc.integer({ min: 1, max: 140 }),
);

/** Runs a seeded property test: `forAll([oddShapes, fc.nat()], (shape, seed) => …)`. */
export function forAll(arbitraries, check, numRuns = 40) {
  const property = fc.property(...arbitraries, (...values) => void check(...values));
  fc.assert(property, { seed: Number(process.env.CV_TEST_SEED ?? 1), numRuns });
}

/**
 * `operation(src, options)` gives the same from a view as from a packed matrix, fills all of a
 * `dst` that held rubbish, and writes nothing outside it.
 */
export function expectViewsAgree(src, operation) {
  const expected = operation(src, {});
  const dst = asView(noise(expected.shape, expected.type, { seed: 99 }));
  expect(operation(asView(src), { dst })).toBe(dst);
  expect(dst).toMatchMat(expected);
  const whole = (view) => view.adjustROI(1, 1, 1, 2);
  expect(whole(dst)).toMatchMat(whole(asView(expected)));
}

/** `compute()` gives the same on one thread and on several. Give it enough work to be split. */
export function expectThreadsAgree(compute) {
  try {
    const [first, ...others] = [1, 2, 5].map((threads) => {
      setNumThreads(threads);
      return compute();
    });
    for (const other of others) {
      if (first instanceof Mat) expect(other).toMatchMat(first);
      else expect(other).toEqual(first);
    }
  } finally {
    setNumThreads(-1);
  }
}
