import { CV_8UC3 } from '@cv/core';
import { expectViewsAgree, opencv, photo } from '@cv/testing';
import { expect, test } from 'vitest';
import { ADAPTIVE_THRESH_GAUSSIAN_C, ADAPTIVE_THRESH_MEAN_C, adaptiveThreshold } from './index.js';

test.for([ADAPTIVE_THRESH_MEAN_C, ADAPTIVE_THRESH_GAUSSIAN_C])(
  'agrees with OpenCV for method %i',
  (method) => {
    const src = photo([37, 71]);
    for (const [type, blockSize, C] of [
      [0, 3, 0],
      [1, 5, 2.5],
      [0, 11, 2.5],
      [1, 51, -3],
      [0, 3, 1e12],
    ]) {
      const apply = (image, options) =>
        adaptiveThreshold(image, 200.4, method, type, blockSize, C, options);
      const expected = opencv`cv2.adaptiveThreshold(${src}, 200.4, ${method}, ${type}, ${blockSize}, ${Math.min(C, 999)})`;
      expect(apply(src, {})).toMatchMat(expected);
      expectViewsAgree(src, apply);
      const copy = src.clone();
      expect(apply(copy, { dst: copy })).toMatchMat(expected);
    }
  },
);

test('names the argument that is wrong', () => {
  expect(() => adaptiveThreshold(photo(), 255, 0, 0, 4, 0)).toThrowCvError(
    'BAD_ARGUMENT',
    'blockSize must be odd',
  );
  expect(() => adaptiveThreshold(photo(), 255, 0, 2, 3, 0)).toThrowCvError(
    'BAD_ARGUMENT',
    'thresholdType',
  );
  expect(() => adaptiveThreshold(photo([9, 9], CV_8UC3), 255, 0, 0, 3, 0)).toThrowCvError(
    'BAD_TYPE',
    'src',
  );
});
