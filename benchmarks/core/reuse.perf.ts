// Work that memory bounds, into a matrix that is already there, on both sides.
import * as cv from '@cv/core';
import { extra, photo } from '../harness/index.js';

const colour = () => ({
  a: photo(cv.CV_8UC3),
  b: photo(cv.CV_8UC3, { second: true }),
  out: photo(cv.CV_8UC3).clone(),
});

extra('add into dst', {
  inputs: colour,
  ours: ({ a, b, out }) => cv.add(a, b, { dst: out }),
  python: 'cv2.add(a, b, dst=out)',
});

extra('compare into dst', {
  inputs: colour,
  ours: ({ a, b, out }) => cv.compare(a, b, cv.CMP_GT, { dst: out }),
  python: 'cv2.compare(a, b, cv2.CMP_GT, dst=out)',
});

extra('flip into dst', {
  inputs: colour,
  ours: ({ a, out }) => cv.flip(a, 1, { dst: out }),
  python: 'cv2.flip(a, 1, dst=out)',
});

extra('exp into dst', {
  inputs: () => ({
    x: photo().convertTo(cv.CV_32F, { alpha: 1 / 255 }),
    out: photo(cv.CV_32FC1).clone(),
  }),
  ours: ({ x, out }) => cv.exp(x, { dst: out }),
  python: 'cv2.exp(x, dst=out)',
});
