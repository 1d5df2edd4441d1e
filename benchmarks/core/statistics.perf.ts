import * as cv from '@cv/core';
import { extra, photo } from '../harness/index.js';
import { family, one, two } from './neighbours.js';

const planes = [cv.CV_8UC1, cv.CV_16SC1, cv.CV_32SC1, cv.CV_32FC1, cv.CV_64FC1];
const masked = (type: number) => () => ({
  a: photo(type),
  mask: cv.compare(photo(), 128, cv.CMP_GT),
});

family('minMaxLoc', {
  types: planes,
  inputs: one,
  ours: ({ a }) => cv.minMaxLoc(a),
  python: 'cv2.minMaxLoc(a)',
  opencvjs: 'cv.minMaxLoc(a)',
});

family('meanStdDev', {
  types: [cv.CV_8UC3, ...planes, cv.CV_MAKETYPE(cv.CV_8U, 5)],
  inputs: one,
  ours: ({ a }) => cv.meanStdDev(a),
  python: 'cv2.meanStdDev(a)',
  opencvjs: 'cv.meanStdDev(a, dst, mat())',
});

extra('minMaxLoc under a mask', {
  inputs: masked(cv.CV_8UC1),
  ours: ({ a, mask }) => cv.minMaxLoc(a, { mask }),
  python: 'cv2.minMaxLoc(a, mask)',
  like: 'minMaxLoc',
});

extra('meanStdDev under a mask', {
  inputs: masked(cv.CV_8UC3),
  ours: ({ a, mask }) => cv.meanStdDev(a, { mask }),
  python: 'cv2.meanStdDev(a, mask=mask)',
  like: 'meanStdDev',
});

family('norm', {
  counts: false,
  types: [cv.CV_8UC3, cv.CV_16SC1, cv.CV_32FC1],
  inputs: two,
  ours: ({ a, b }) => cv.norm(a, b),
  python: 'cv2.norm(a, b)',
});

extra('sum', {
  inputs: () => ({ a: photo(cv.CV_8UC3) }),
  ours: ({ a }) => cv.sum(a),
  python: 'cv2.sumElems(a)',
});

extra('countNonZero', {
  inputs: () => ({ a: photo() }),
  ours: ({ a }) => cv.countNonZero(a),
  python: 'cv2.countNonZero(a)',
});

for (const dim of [0, 1]) {
  extra(`reduce along ${dim}`, {
    inputs: () => ({ a: photo(), dim }),
    ours: ({ a }) => cv.reduce(a, dim, cv.REDUCE_SUM, { dtype: cv.CV_32S }),
    python: 'cv2.reduce(a, dim, cv2.REDUCE_SUM, dtype=cv2.CV_32S)',
  });
}
