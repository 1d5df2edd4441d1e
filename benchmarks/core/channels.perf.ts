import * as cv from '@cv/core';
import { family, one } from './neighbours.js';

const types = [
  cv.CV_8UC3,
  cv.CV_8UC4,
  cv.CV_MAKETYPE(cv.CV_8U, 5),
  cv.CV_16UC3,
  cv.CV_32FC2,
  cv.CV_32FC3,
];

family('split', {
  types,
  inputs: one,
  ours: ({ a }) => cv.split(a),
  python: 'cv2.split(a)',
  opencvjs: 'cv.split(a, own(new cv.MatVector()))',
});

family('merge', {
  counts: false,
  types,
  inputs: (photos) => ({ planes: cv.split(photos()) }),
  ours: ({ planes }) => cv.merge(planes),
  python: 'cv2.merge(planes)',
});

family('extractChannel', {
  counts: false,
  types,
  inputs: one,
  ours: ({ a }) => cv.extractChannel(a, 1),
  python: 'cv2.extractChannel(a, 1)',
});
