import { CV_8UC1, CV_8UC3, CV_16SC1, CV_32FC1, CV_32SC1, Mat } from '@cv/core';
import {
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawColorDisp } from './index.js';

test('runs from blue to red, and paints what is unmatched black', () => {
  const map = Mat.wrap(Float32Array.of(0, 16, 32, 48, 64, Infinity, -1, Number.NaN), [1, 8]);
  expect(drawColorDisp(map, 64).toArray()[0]).toEqual([
    [255, 0, 0, 255],
    [255, 255, 0, 255],
    [0, 255, 0, 255],
    [0, 255, 255, 255],
    [0, 0, 255, 255],
    [0, 0, 255, 255],
    [0, 0, 0, 255],
    [0, 0, 0, 255],
  ]);
});

test("gives the colours of OpenCV's HSV, at whole degrees", () => {
  const map = Mat.wrap(
    Int16Array.from({ length: 112 }, (_, d) => d),
    [1, 112],
  );
  const expected = opencv`
    hue = (112 - ${map}.astype(int)) * 240 // 112
    bgr = cv2.cvtColor(np.float32(np.dstack([hue, hue * 0 + 1, hue * 0 + 1])), cv2.COLOR_HSV2BGR)
    cv2.cvtColor(np.uint8(bgr * 255 + 0.01), cv2.COLOR_BGR2BGRA)`;
  expect(drawColorDisp(map, 112)).toMatchMat(expected);
});

test('is the same for every depth, in views and on any number of threads', () => {
  forAll(
    [oddShapes, fc.constantFrom(CV_16SC1, CV_32SC1, CV_32FC1)],
    (shape, type) => {
      const map = noise(shape, CV_8UC1);
      expect(drawColorDisp(map.convertTo(type), 200)).toMatchMat(drawColorDisp(map, 200));
      expectViewsAgree(map.convertTo(type), (view, options) => drawColorDisp(view, 200, options));
    },
    15,
  );
  const large = noise([300, 500]);
  expectThreadsAgree(() => drawColorDisp(large, 256));
});

test('refuses bad input', () => {
  expect(() => drawColorDisp(Mat.zeros([2, 2], CV_8UC3), 16)).toThrowCvError(
    'BAD_TYPE',
    '1 channel',
  );
  expect(() => drawColorDisp(Mat.zeros([2, 2]), 0)).toThrowCvError('BAD_ARGUMENT', 'ndisp');
});
