import { CV_8U, CV_16S, CV_32F, Mat } from '@cv/core';
import { asView, packed } from '@cv/testing';
import { expect, test } from 'vitest';
import { WARMUP_NONE, WARMUP_READ, WARMUP_RNG, WARMUP_WRITE } from '../index.js';
import { Declared } from './declarations.js';

test('inputs are kept and outputs zeroed, unless a mode says otherwise', () => {
  const arrays = Array.from({ length: 5 }, () => Uint8Array.of(7, 7));
  const [a, b, c, d, e] = arrays;
  new Declared().in(a).out(b).in(c, WARMUP_WRITE).out(d, WARMUP_READ).out(e, WARMUP_NONE);
  expect(arrays.map((array) => array.join(''))).toEqual(['77', '00', '00', '77', '77']);
});

test.for([
  [CV_8U, 0, 255],
  [CV_16S, -32768, 32767],
  [CV_32F, -1, 1],
])('WARMUP_RNG fills depth %i evenly from %i to %i', ([depth, low, high]) => {
  const mat = Mat.zeros([100, 100], depth);
  new Declared().in(mat, WARMUP_RNG);
  const sorted = mat.data.toSorted();
  for (const share of [0, 0.25, 0.5, 0.75, 1]) {
    const value = sorted[Math.round(share * 9999)];
    expect(Math.abs((value - low) / (high - low) - share)).toBeLessThan(0.02);
  }
});

test('the noise differs between arrays, repeats between runs, and stays inside a view', () => {
  const [a, b] = [Mat.zeros([5, 7]), Mat.zeros([5, 7])];
  const view = asView(a);
  new Declared().in(a, b, WARMUP_RNG);
  new Declared().in(view, WARMUP_RNG);
  expect(a).not.toMatchMat(b);
  expect(packed(view)).toEqual(a.data);
  expect(view.data[7]).toBe(77);
});

test('what cannot be warmed up is refused', () => {
  expect(() => new Declared().in([[1]], WARMUP_RNG)).toThrowCvError(
    'BAD_ARGUMENT',
    'a Mat or typed array',
  );
  expect(() => new Declared().out(new Mat(), 'hot')).toThrowCvError('BAD_ARGUMENT', 'WARMUP_READ');
});
