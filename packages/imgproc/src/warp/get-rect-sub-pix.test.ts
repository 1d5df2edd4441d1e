import { CV_8UC1, CV_8UC3, CV_16U, CV_32F, CV_32FC1, Mat } from '@cv/core';
import { expectViewsAgree, noise, opencv } from '@cv/testing';
import { expect, test } from 'vitest';
import { getRectSubPix } from './index.js';

test.for([CV_8UC1, CV_8UC3, CV_32FC1])('agrees with OpenCV for type %i', (type) => {
  const src = noise([20, 40], type);
  for (const center of [
    [20.25, 10.75],
    [20, 9.5],
    [1.5, 18.125],
    [38.5, 12.5],
  ]) {
    for (const patchType of [-1, CV_32F]) {
      const patch = getRectSubPix(src, [21, 6], center, { patchType });
      const expected = opencv`cv2.getRectSubPix(${src}, (21, 6), ${center}, patchType=${patchType})`;
      expect(patch).toMatchMat(expected, { tolerance: patch.depth === CV_32F ? 0.03 : 1 });
    }
  }
  expectViewsAgree(src, (image, options) => getRectSubPix(image, [50, 30], [19.3, 9.9], options));
});

test('replicates the nearest corner far outside', () => {
  const src = Mat.wrap(Uint8Array.of(1, 2, 3, 4), [2, 2]);
  expect(getRectSubPix(src, [2, 1], [1e12, -1e12]).toArray()).toEqual([[2, 2]]);
  expect(getRectSubPix(src, [2, 1], [-7.5, 9.5]).toArray()).toEqual([[3, 3]]);
});

test('refuses another depth', () => {
  expect(() => getRectSubPix(noise([4, 4]), [2, 2], [1, 1], { patchType: CV_16U })).toThrowCvError(
    'BAD_TYPE',
    "patchType must be CV_32F or the image's depth, got CV_16U",
  );
});
