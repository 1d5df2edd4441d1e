import { forAll, opencv } from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CV_32F, CV_64FC2, Mat, solveCubic, solvePoly } from '../index.js';

/** The coefficients of the polynomial with these roots, from the constant term up. */
function expand([root, ...others]) {
  if (root === undefined) return [1];
  const terms = expand(others);
  return [...terms, 0].map((term, i) => (terms[i - 1] ?? 0) - root * term);
}
const ascending = (values) => [...values].sort((a, b) => a - b);

describe('solveCubic', () => {
  test.for([
    [[1, -6, 11, -6]],
    [[2, 1, 3, -7]],
    [[-4, 1, 2]],
    [[0, 1, -3, 2]],
    [[0, 1, 0, 1]],
    [[0, 0, 2, 1]],
    [[0, 0, 0, 1]],
    [[0, 0, 0, 0]],
    [[1, -3, 3, -1]],
  ])('agrees with OpenCV on %j', ([list]) => {
    const coeffs = Mat.from(list, CV_32F);
    const [count, roots] = opencv`cv2.solveCubic(${coeffs})`;
    const result = solveCubic(coeffs);
    expect(result.count).toBe(count);
    expect(result.roots.rowRange(0, Math.max(count, 0))).toMatchMat(
      roots.rowRange(0, Math.max(count, 0)),
      { relative: 1e-6 },
    );
  });

  test('finds distinct roots of any sizes to their own precision', () => {
    const sized = fc
      .tuple(fc.constantFrom(-3, -1, 1, 2, 7), fc.integer({ min: -6, max: 6 }))
      .map(([digit, power]) => digit * 10 ** power);
    forAll(
      [fc.uniqueArray(sized, { minLength: 3, maxLength: 3 })],
      (roots) => {
        const found = ascending(solveCubic(expand(roots).reverse()).roots.data);
        for (const [i, root] of ascending(roots).entries())
          expect(found[i] / root).toBeCloseTo(1, 10);
      },
      300,
    );
  });

  test('counts a repeated root once', () => {
    expect(solveCubic([1, 0, -3, 2])).toEqual({ count: 2, roots: Mat.from([-2, 1, 0]) });
  });
});

describe('solvePoly', () => {
  test('finds real roots, zeros and widely spread ones', () => {
    for (const roots of [[5], [1, 2, 3, 4], [-2, 0, 0, 3], [1e-9, 1, 1e9]]) {
      const { maxDiff, roots: found } = solvePoly([...expand(roots), 0]);
      expect([maxDiff, found.rows]).toEqual([0, roots.length]);
      for (const [i, root] of roots.entries()) {
        expect(Math.hypot(found.at(i, 0, 0) - root, found.at(i, 0, 1))).toBeLessThanOrEqual(
          1e-12 * Math.abs(root),
        );
      }
    }
  });

  test('finds the 200 roots of unity', () => {
    const { maxDiff, roots } = solvePoly([-1, ...new Array(199).fill(0), 1], { maxIters: 30 });
    expect(maxDiff).toBe(0);
    const turns = roots.toArray().map(([[re, im]]) => (Math.atan2(im, re) * 100) / Math.PI);
    expect(new Set(turns.map((turn) => (Math.round(turn) + 200) % 200)).size).toBe(200);
    for (const turn of turns) expect(turn).toBeCloseTo(Math.round(turn), 10);
  });

  test('takes complex coefficients and constants', () => {
    // (x − i)(x − 2)
    const { roots } = solvePoly(
      Mat.from(
        [
          [0, 2],
          [-2, -1],
          [1, 0],
        ],
        CV_64FC2,
      ),
    );
    expect(roots).toMatchMat(
      Mat.from(
        [
          [0, 1],
          [2, 0],
        ],
        CV_64FC2,
      ),
      { tolerance: 1e-14 },
    );
    expect(solvePoly([3]).roots.rows).toBe(0);
  });
});

test('name what is wrong with the coefficients', () => {
  expect(() => solveCubic([1, 2])).toThrowCvError('BAD_SIZE', 'coeffs must be 3 or 4 values');
  expect(() => solvePoly([1, Number.NaN])).toThrowCvError('BAD_ARGUMENT', 'must be finite');
  expect(() => solvePoly([0, 0])).toThrowCvError('BAD_ARGUMENT', 'other than all zeros');
});
