import { CV_8UC3, CV_32F } from '@cv/core';
import { expect, test } from 'vitest';
import {
  combine,
  MatDepth,
  MatType,
  namedEnum,
  namedFlags,
  szODD,
  TYPICAL_MAT_SIZES,
  values,
} from '../index.js';
import { labelsOf } from './labels.js';

test('combine gives every combination, the last list changing fastest', () => {
  expect(
    combine(values(1, 2), ['a', 'b'], new Set([true])).map((tuple) => tuple.join(' ')),
  ).toEqual(['1 a true', '1 b true', '2 a true', '2 b true']);
});

test('an empty list, or something else than a list, is refused', () => {
  expect(() => combine([1], [])).toThrowCvError('BAD_ARGUMENT', 'list 2 must be a list');
  expect(() => combine('abc')).toThrowCvError('BAD_ARGUMENT', 'got "abc"');
});

test('parameters print by name', () => {
  expect(labelsOf(TYPICAL_MAT_SIZES)).toEqual(['640x480', '1280x720', '1920x1080', '127x61']);
  expect(
    labelsOf([MatType(CV_8UC3), MatDepth(CV_32F), [szODD, 2], { k: 3 }, Math.max, null]),
  ).toEqual(['CV_8UC3', 'CV_32F', '[127x61, 2]', '{ k: 3 }', 'max', 'null']);
  expect(MatType(CV_8UC3).value).toBe(16);
});

test('namedEnum names and lists its members, also those of a TypeScript enum', () => {
  const Mode = namedEnum({ FAST: 0, EXACT: 4, 0: 'FAST', 4: 'EXACT' });
  expect(String(Mode(4))).toBe('EXACT');
  expect([...Mode].map((mode) => `${mode}=${mode.value}`)).toEqual(['FAST=0', 'EXACT=4']);
  expect(() => Mode(1)).toThrowCvError('BAD_ARGUMENT', 'FAST or EXACT, got 1');
});

test('namedFlags joins names, and prefers a flag of several bits to its parts', () => {
  const Norm = namedFlags({ INF: 1, L1: 2, L2: 4, MASK: 7, RELATIVE: 8, PAIR: 48 });
  expect([12, 15, 3, 0, 17].map((bits) => String(Norm(bits)))).toEqual([
    'L2|RELATIVE',
    'MASK|RELATIVE',
    'INF|L1',
    '0',
    'INF|16',
  ]);
  expect(() => Norm(64)).toThrowCvError('BAD_ARGUMENT', 'a combination of');
});
