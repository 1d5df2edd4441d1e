import * as cv from '@cv/core';
import { extra, growth, photo } from '../harness/index.js';
import { family, one } from './neighbours.js';

const types = [
  cv.CV_8UC3,
  cv.CV_8UC1,
  cv.CV_MAKETYPE(cv.CV_8U, 5),
  cv.CV_16UC3,
  cv.CV_32FC1,
  cv.CV_32FC3,
];

family('transpose', {
  types,
  inputs: one,
  ours: ({ a }) => cv.transpose(a),
  python: 'cv2.transpose(a)',
  opencvjs: 'cv.transpose(a, dst)',
});

family('flip', {
  types,
  inputs: one,
  ours: ({ a }) => cv.flip(a, 1),
  python: 'cv2.flip(a, 1)',
  opencvjs: 'cv.flip(a, dst, 1)',
});

extra('copyMakeBorder', {
  inputs: () => ({ a: photo(cv.CV_8UC3) }),
  ours: ({ a }) => cv.copyMakeBorder(a, 16, 16, 16, 16, cv.BORDER_REFLECT_101),
  python: 'cv2.copyMakeBorder(a, 16, 16, 16, 16, cv2.BORDER_REFLECT_101)',
  memcpy: true,
});

growth('transpose', {
  inputs: (size) => ({
    a: photo(cv.CV_8UC3, { size }),
    dst: cv.Mat.zeros([size.width, size.height], cv.CV_8UC3),
  }),
  ours: ({ a, dst }) => cv.transpose(a, { dst }),
});
