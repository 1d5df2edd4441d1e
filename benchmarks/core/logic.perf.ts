import * as cv from '@cv/core';
import { extra, noise, photo } from '../harness/index.js';
import { family, one, two } from './neighbours.js';

const types = [cv.CV_8UC3, cv.CV_16UC1, cv.CV_32FC1, cv.CV_64FC1];

family('compare', {
  types,
  inputs: two,
  ours: ({ a, b }) => cv.compare(a, b, cv.CMP_GT),
  python: 'cv2.compare(a, b, cv2.CMP_GT)',
  opencvjs: 'cv.compare(a, b, dst, cv.CMP_GT)',
});

family('LUT', {
  types: [cv.CV_8UC3, cv.CV_8UC1],
  inputs: (photos) => ({ a: photos(), table: noise([1, 256]) }),
  ours: ({ a, table }) => cv.LUT(a, table),
  python: 'cv2.LUT(a, table)',
  opencvjs: 'cv.LUT(a, table, dst)',
});

for (const type of [cv.CV_8UC3, cv.CV_16UC1, cv.CV_32FC1]) {
  extra(`LUT with a table of ${cv.typeToString(type)}`, {
    inputs: () => ({ a: photo(cv.CV_8UC3), table: noise([1, 256], type) }),
    ours: ({ a, table }) => cv.LUT(a, table),
    python: 'cv2.LUT(a, table)',
    like: 'LUT',
  });
}

family('inRange', {
  counts: false,
  types: [...types, cv.CV_MAKETYPE(cv.CV_8U, 5)],
  inputs: one,
  ours: ({ a }) => cv.inRange(a, 40, 200),
  python: 'cv2.inRange(a, (40, 40, 40), (200, 200, 200))',
});
