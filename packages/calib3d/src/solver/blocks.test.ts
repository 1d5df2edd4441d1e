import { CV_64F, expr, Mat } from '@cv/core';
import { forAll, noise } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blockLinearisation, sharedVariances } from './blocks.js';

const ROWS = 12;

test('solves what the dense normal equations do', () => {
  const count = (min, max) => fc.integer({ min, max });
  forAll(
    [count(1, 6), count(0, 4), count(1, 5), fc.constantFrom(0, 0.5)],
    (own, shared, blocks, damping) => {
      const size = own + shared + 1;
      const J = Mat.zeros([blocks * ROWS, shared + blocks * own], CV_64F);
      const r = Mat.zeros([J.rows, 1], CV_64F);
      const sums = new Float64Array(blocks * size * size);
      for (let i = 0; i < blocks; i++) {
        const rows = noise([ROWS, size], CV_64F, { seed: i + 1, low: -1, high: 1 });
        sums.set(expr(rows).t().matmul(rows).eval().data, i * size * size);
        rows.colRange(0, own).copyTo(J.roi([shared + i * own, i * ROWS, own, ROWS]));
        if (shared) rows.colRange(own, size - 1).copyTo(J.roi([0, i * ROWS, shared, ROWS]));
        rows.colRange(size - 1, size).copyTo(r.rowRange(i * ROWS, (i + 1) * ROWS));
      }
      const normal = expr(J).t().matmul(J).eval();
      for (let i = 0; i < J.cols; i++) normal.data[i * J.cols + i] *= 1 + damping;
      const inverse = expr(normal).inv().eval();

      const { cost, step } = blockLinearisation({ own, shared, sums });
      expect(cost).toBeCloseTo(Math.hypot(...r.data) ** 2, 9);
      expect(Mat.wrap(Float64Array.from(step(damping)), [J.cols, 1])).toMatchMat(
        expr(inverse).matmul(expr(J).t()).matmul(r).eval(),
        { tolerance: 1e-8 },
      );
      const variances = sharedVariances({ own, shared, sums }, damping);
      for (let i = 0; i < shared; i++) expect(variances[i]).toBeCloseTo(inverse.at(i, i), 8);
    },
  );
});

test('gives no step where an unknown changes nothing', () => {
  const stepFor = (diagonal) => {
    const sums = Float64Array.of(diagonal[0], 0, 0, 0, diagonal[1], 0, 0, 0, 1);
    return blockLinearisation({ own: 1, shared: 1, sums }).step(0);
  };
  expect([stepFor([0, 1]), stepFor([1, 0]), stepFor([1, 1])]).toEqual([null, null, [0, 0]]);
});
