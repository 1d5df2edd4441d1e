import { add, CV_8UC3, UMat } from '@cv/core';
import {
  COLOR_BGR2GRAY,
  cvtColor,
  GaussianBlur,
  resize,
  THRESH_TOZERO,
  threshold,
} from '@cv/imgproc';
import { photo } from '@cv/testing';
import { deviceTest, eventsOf } from '@cv/testing/device';
import { expect } from 'vitest';

function chain(image) {
  const smooth = GaussianBlur(resize(cvtColor(image, COLOR_BGR2GRAY), [100, 75]), [5, 5], 0);
  return add(threshold(smooth, 100, 0, THRESH_TOZERO).dst, 10).getMat();
}

deviceTest('a chain of five operations makes one upload and one download', () => {
  const image = photo([150, 200], CV_8UC3);
  const shared = new UMat(image);
  let result;
  const events = eventsOf(() => {
    result = chain(shared);
  });
  const kernels = ['colourToGrey', 'resize', 'separableFilter', 'threshold', 'arithmetic'];
  expect(events).toEqual(['upload', ...kernels, 'download'].map((name) => `device:${name}`));
  expect(result).toMatchMat(chain(image));
});
