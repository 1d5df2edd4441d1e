import { CV_8UC3, CV_32F, Mat } from '@cv/core';
import { asView, forAll, opencv } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CamShift, meanShift } from '../index.js';

const CRITERIA = [3, 20, 1];

/** An ellipse that fades outwards, with its long axis `degrees` clockwise from +x. */
function blob(cx, cy, degrees) {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
  const level = (dx, dy) =>
    1 - ((dx * cos + dy * sin) / 24) ** 2 - ((dy * cos - dx * sin) / 11) ** 2;
  const row = (y) => Array.from({ length: 100 }, (_, x) => 255 * level(x - cx, y - cy));
  return Mat.from(
    Array.from({ length: 80 }, (_, y) => row(y)),
    0,
  );
}

test('meanShift and CamShift match OpenCV', () => {
  const between = (min, max) => fc.integer({ min, max });
  const windows = fc.tuple(between(-10, 70), between(-10, 60), between(15, 60), between(15, 60));
  const criteria = fc.constantFrom(CRITERIA, [1, 2, 0], [2, 0, 3], [3, 7, 0]);
  const check = (x, y, degrees, start, limits) => {
    const image = blob(x, y, degrees);
    const [[iterations, window], [box, next]] =
      opencv`[f(${image}, ${start}, ${limits}) for f in (cv2.meanShift, cv2.CamShift)]`;
    const shifted = meanShift(asView(image), start, limits);
    expect([shifted.iterations, Object.values(shifted.window)]).toEqual([iterations, window]);
    const found = CamShift(image, start, limits);
    expect(Object.values(found.window)).toEqual(next);
    const { center, size, angle } = found.box;
    expect([center.x, center.y, size.width, size.height, angle]).toEqual(
      box.flat().map((value) => expect.closeTo(value, 3)),
    );
  };
  forAll([between(5, 95), between(5, 75), between(1, 179), windows, criteria], check, 60);
});

test('CamShift finds the place and the turn of an ellipse', () => {
  const image = blob(55, 40, 30);
  let found = { window: [30, 20, 20, 20] };
  for (let frame = 0; frame < 4; frame++) found = CamShift(image, found.window, CRITERIA);
  expect(found.box.angle).toBeCloseTo(120, 0);
  expect(found.box.size.height / found.box.size.width).toBeCloseTo(24 / 11, 1);
  expect(Math.hypot(found.box.center.x - 55, found.box.center.y - 40)).toBeLessThan(1);
});

test('a window of two columns of floats is not taken for a polygon', () => {
  const image = blob(50, 40, 0);
  expect(meanShift(image.convertTo(CV_32F), [45, 25, 2, 12], CRITERIA)).toEqual(
    meanShift(image, [45, 25, 2, 12], CRITERIA),
  );
});

test('refuses bad arguments', () => {
  const nan = Mat.zeros([9, 9], CV_32F).setTo(NaN);
  expect(() => meanShift(nan, [0, 0, 5, 5], CRITERIA)).toThrowCvError('BAD_ARGUMENT', 'finite');
  expect(() => meanShift(nan, [0, 0, 0, 5], CRITERIA)).toThrowCvError(
    'BAD_ARGUMENT',
    'window.width',
  );
  expect(() => CamShift(nan, [0, 0, 5, 5])).toThrowCvError('BAD_ARGUMENT', 'CamShift: criteria');
  expect(() => CamShift(Mat.zeros([9, 9], CV_8UC3), [0, 0, 5, 5], CRITERIA)).toThrowCvError(
    'BAD_TYPE',
  );
});
