import { forAll, opencv, random } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupRectangles } from '../index.js';

test('groups as OpenCV does', () => {
  const check = (seed, threshold, eps) => {
    const next = random(seed);
    const below = (limit) => Math.floor(next() * limit);
    const centres = Array.from({ length: 14 }, () => [
      below(160) - 40,
      below(160),
      8 + below(90),
      8 + below(90),
    ]);
    const given = Array.from({ length: 60 }, () =>
      centres[below(14)].map((value) => value + below(6)),
    );
    const expected = opencv`[np.array(part).tolist() for part in cv2.groupRectangles(${given}, ${threshold}, ${eps})]`;
    const { rects, weights } = groupRectangles(given, threshold, { eps });
    expect([rects.map(Object.values), weights]).toEqual(expected);
  };
  forAll([fc.nat(), fc.integer({ min: 0, max: 4 }), fc.constantFrom(0, 0.05, 0.2, 0.7)], check);
});

test('keeps many separate groups apart', () => {
  const cells = Array.from({ length: 3000 }, (_, i) => ({
    x: 30 * (i % 100),
    y: 30 * Math.floor(i / 100),
    width: 20,
    height: 20,
  }));
  const shifted = (dx) => cells.map((cell) => ({ ...cell, x: cell.x + dx }));
  expect(groupRectangles([...shifted(-1), ...shifted(1)], 1).rects).toEqual(cells);
});

test('gives nothing for nothing, and refuses what is not a rectangle', () => {
  expect(groupRectangles([], 1)).toEqual({ rects: [], weights: [] });
  expect(() => groupRectangles([[1, 2, 3]], 1)).toThrowCvError('BAD_ARGUMENT', 'rectList[0]');
  expect(() => groupRectangles(null, 1)).toThrowCvError('BAD_ARGUMENT', 'a list of rectangles');
  expect(() => groupRectangles([], 1, { eps: -1 })).toThrowCvError('BAD_ARGUMENT', 'eps');
});
