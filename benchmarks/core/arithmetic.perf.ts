import * as cv from '@cv/core';
import { extra, growth, noise, photo } from '../harness/index.js';
import { family, one, two } from './neighbours.js';

const types = [cv.CV_8UC3, cv.CV_8SC1, cv.CV_16SC1, cv.CV_32SC1, cv.CV_32FC1, cv.CV_64FC1];
const colour = () => two((second) => photo(cv.CV_8UC3, { second }));

family('add', {
  types,
  inputs: two,
  ours: ({ a, b }) => cv.add(a, b),
  python: 'cv2.add(a, b)',
  opencvjs: 'cv.add(a, b, dst)',
});

family('addWeighted', {
  types,
  inputs: two,
  ours: ({ a, b }) => cv.addWeighted(a, 0.3, b, 0.7, 5),
  python: 'cv2.addWeighted(a, 0.3, b, 0.7, 5)',
  opencvjs: 'cv.addWeighted(a, 0.3, b, 0.7, 5, dst)',
});

family('multiply', {
  types,
  inputs: two,
  ours: ({ a, b }) => cv.multiply(a, b, { scale: 1 / 255 }),
  python: 'cv2.multiply(a, b, scale=1 / 255)',
  opencvjs: 'cv.multiply(a, b, dst, 1 / 255)',
});

family('convertScaleAbs', {
  types,
  inputs: one,
  ours: ({ a }) => cv.convertScaleAbs(a, { alpha: 1.5, beta: -20 }),
  python: 'cv2.convertScaleAbs(a, alpha=1.5, beta=-20)',
  opencvjs: 'cv.convertScaleAbs(a, dst, 1.5, -20)',
});

extra('add a scalar of mixed signs', {
  inputs: () => ({ a: photo(cv.CV_8UC3) }),
  ours: ({ a }) => cv.add(a, [3, 20, -7]),
  python: 'cv2.add(a, (3, 20, -7, 0))',
  like: 'add',
});

extra('add under a mask', {
  inputs: () => ({ ...colour(), mask: cv.compare(photo(), 128, cv.CMP_GT) }),
  ours: ({ a, b, mask }) => cv.add(a, b, { mask }),
  python: 'cv2.add(a, b, mask=mask)',
  like: 'add',
});

extra('subtract into CV_16S', {
  inputs: colour,
  ours: ({ a, b }) => cv.subtract(a, b, { dtype: cv.CV_16S }),
  python: 'cv2.subtract(a, b, dtype=cv2.CV_16S)',
  like: 'add',
});

extra('multiply by a number', {
  inputs: () => ({ a: photo(cv.CV_8UC3) }),
  ours: ({ a }) => cv.multiply(a, 1.3),
  python: 'cv2.multiply(a, (1.3, 1.3, 1.3, 0))',
  like: 'multiply',
});

extra('divide', {
  inputs: colour,
  ours: ({ a, b }) => cv.divide(a, b, { scale: 100 }),
  python: 'cv2.divide(a, b, scale=100)',
  like: 'multiply',
});

extra('add 4×4', {
  inputs: () => ({ a: noise([4, 4], cv.CV_32FC1), b: noise([4, 4], cv.CV_32FC1, 2) }),
  ours: ({ a, b }) => cv.add(a, b),
  python: 'cv2.add(a, b)',
});

growth('add', {
  inputs: (size) => ({ a: photo(cv.CV_8UC3, { size }), dst: cv.Mat.zeros(size, cv.CV_8UC3) }),
  ours: ({ a, dst }) => cv.add(a, a, { dst }),
});
