import { CV_8UC1, CV_8UC3, CV_8UC4, CV_32S, Mat } from '@cv/core';
import { asView, expectThreadsAgree, noise, opencv, pattern, photo, random } from '@cv/testing';
import { expect, test } from 'vitest';
import { watershed } from './index.js';

function scattered(shape, share) {
  const next = random(5);
  return pattern(shape, () => (next() < share ? Math.floor(next() * 9) - 1 : 0), CV_32S);
}

test('agrees with OpenCV', () => {
  const flat = Mat.zeros([90, 200], CV_8UC3);
  for (const image of [photo([120, 131], CV_8UC3), noise([30, 67], CV_8UC3), flat]) {
    const markers = scattered(image.shape, 0.01);
    const expected = opencv`cv2.watershed(${image}, ${markers})`;
    const view = asView(markers);
    expect(watershed(asView(image), view)).toBe(view);
    expect(view).toMatchMat(expected);
  }
});

test('takes grey as three equal channels, and ignores a fourth', () => {
  const markers = scattered([40, 70], 0.01);
  const grey = photo([40, 70], CV_8UC1);
  expect(watershed(grey, markers.clone())).toMatchMat(
    opencv`cv2.watershed(cv2.merge([${grey}] * 3), ${markers})`,
  );
  const withAlpha = noise([40, 70], CV_8UC4);
  expect(watershed(withAlpha, markers.clone())).toMatchMat(
    opencv`cv2.watershed(${withAlpha}[..., :3].copy(), ${markers})`,
  );
});

test('an image with no interior is all frame', () => {
  const markers = watershed(noise([2, 5], CV_8UC3), Mat.ones([2, 5], CV_32S));
  expect([...markers.data]).toEqual(new Array(10).fill(-1));
});

test('gives the same labels on any number of threads', () => {
  const image = photo([300, 400], CV_8UC3);
  expectThreadsAgree(() => watershed(image, scattered(image.shape, 0.001)));
});

test('names the argument that is wrong', () => {
  const image = noise([4, 4], CV_8UC3);
  expect(() => watershed(image, Mat.zeros([4, 4]))).toThrowCvError(
    'BAD_TYPE',
    'markers must be of depth CV_32S',
  );
  expect(() => watershed(image, Mat.zeros([4, 5], CV_32S))).toThrowCvError(
    'BAD_SIZE',
    'like image',
  );
});
