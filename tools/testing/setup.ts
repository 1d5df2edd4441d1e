// The matchers of every test.
import { afterAll, expect } from 'vitest';
import { CvError, Mat } from '../../packages/core/src/index.js';
import { packed } from './inputs.js';
import { saveRecordings } from './opencv.js';

/** How two matrices differ, or undefined. NaN equals NaN. */
function difference(actual, expected, { tolerance = 0, relative = 0, outliers = 0 } = {}) {
  if (!(expected instanceof Mat)) throw new TypeError(`toMatchMat needs a Mat, got ${expected}`);
  const header = (mat) => `${mat.shape} ${mat.type}`;
  if (!(actual instanceof Mat) || header(actual) !== header(expected))
    return `expected ${expected}, got ${actual}`;
  const [got, want] = [packed(actual), packed(expected)];
  const largest =
    relative &&
    want.reduce((most, x) => (Number.isFinite(x) ? Math.max(most, Math.abs(x)) : most), 0);
  const limit = tolerance + relative * largest;
  let wrong = 0;
  let first = -1;
  for (let i = 0; i < want.length; i++) {
    if (Math.abs(got[i] - want[i]) <= limit || Object.is(got[i], want[i])) continue;
    if (wrong++ === 0) first = i;
  }
  if (wrong <= outliers * want.length) return undefined;
  const [pixel, cols] = [Math.floor(first / expected.channels), expected.shape.at(-1)];
  const place = `row ${Math.floor(pixel / cols)}, column ${pixel % cols}, channel ${first % expected.channels}`;
  return `${wrong} of ${want.length} values of ${actual} are off by more than ${limit}; at ${place}, expected ${want[first]}, got ${got[first]}`;
}

function thrownBy(subject) {
  if (typeof subject !== 'function') return subject; // under `.rejects`, the error itself
  try {
    subject();
  } catch (error) {
    return error;
  }
}

expect.extend({
  /**
   * The same shape, type and values. `tolerance` is absolute, `relative` is a share of the largest
   * expected value, and `outliers` is the share of values that may be off by more.
   */
  toMatchMat(actual, expected, options) {
    const problem = difference(actual, expected, options);
    return { pass: !problem, message: () => problem ?? 'expected the matrices to differ' };
  },

  /** Throws a CvError with this code, whose message holds the text or matches the pattern. */
  toThrowCvError(subject, code, text = '') {
    const error = thrownBy(subject);
    const says = (message) =>
      typeof text === 'string' ? message.includes(text) : text.test(message);
    return {
      pass: error instanceof CvError && error.code === code && says(error.message),
      message: () =>
        `expected a CvError ${code} with "${text}", got ${error?.code} ${error?.stack ?? 'no error'}`,
    };
  },
});

// Comparing the fields of two matrices would compare their parents, or pass for the wrong reason.
expect.addEqualityTesters([
  (a, b) => (a instanceof Mat && b instanceof Mat ? !difference(a, b) : undefined),
]);

afterAll(saveRecordings);
