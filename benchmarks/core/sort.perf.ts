import * as cv from '@cv/core';
import { extra, photo } from '../harness/index.js';
import { family, one } from './neighbours.js';

family('sort', {
  types: [cv.CV_32FC1, cv.CV_8UC1, cv.CV_16UC1, cv.CV_64FC1],
  inputs: one,
  ours: ({ a }) => cv.sort(a, cv.SORT_EVERY_ROW),
  python: 'cv2.sort(a, cv2.SORT_EVERY_ROW)',
  memcpy: false,
});

extra('sort columns', {
  inputs: () => ({ a: photo(cv.CV_32FC1) }),
  ours: ({ a }) => cv.sort(a, cv.SORT_EVERY_COLUMN),
  python: 'cv2.sort(a, cv2.SORT_EVERY_COLUMN)',
  like: 'sort',
});

extra('sortIdx', {
  inputs: () => ({ a: photo(cv.CV_32FC1) }),
  ours: ({ a }) => cv.sortIdx(a, cv.SORT_EVERY_ROW),
  python: 'cv2.sortIdx(a, cv2.SORT_EVERY_ROW)',
});
