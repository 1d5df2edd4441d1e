// A small learning problem whose truth is known.
import { Mat } from '../../packages/core/src/index.js';
import { random } from './inputs.js';

/** The `varType` of {@link mixedTable}'s variables. */
export const MIXED_TYPES = [0, 1, 0, 0];

/**
 * Samples of a number, a category, noise and another number. `truth` is a function of all but the
 * noise, and `labels` (-3, 4 or 10) and `pairs` (-3 or 4) say how large it is.
 */
export function mixedTable(count, seed = 1) {
  const next = random(seed);
  const rows = Array.from({ length: count }, () =>
    [next(), [3, 5, 9, 11, 20][Math.floor(5 * next())], next(), 4 * next() - 2].map(Math.fround),
  );
  const truth = Float32Array.from(
    rows,
    ([a, kind, , b]) => 4 * a + ([5, 11].includes(kind) ? 3 : 0) + b * b,
  );
  return {
    samples: Mat.wrap(Float32Array.from(rows.flat()), [count, 4]),
    truth,
    labels: Int32Array.from(truth, (value) => (value < 3.5 ? -3 : value < 5.5 ? 4 : 10)),
    pairs: Int32Array.from(truth, (value) => (value < 4.5 ? -3 : 4)),
  };
}

/** The share of `predictions` that are right. */
export const accuracy = (predictions, wanted) =>
  predictions.data.filter((value, i) => value === wanted[i]).length / wanted.length;

export const rootMeanSquare = (predictions, wanted) =>
  Math.sqrt(
    predictions.data.reduce((sum, value, i) => sum + (value - wanted[i]) ** 2, 0) / wanted.length,
  );
