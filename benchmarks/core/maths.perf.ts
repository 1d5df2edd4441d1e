import * as cv from '@cv/core';
import { extra, photo } from '../harness/index.js';
import { family, type Photos } from './neighbours.js';

const types = [cv.CV_32FC1, cv.CV_64FC1];

/** Values from about -4 to 4, in the photograph's own layout. */
function centred(photos: Photos, second = false): cv.Mat {
  const dst = photos(second);
  return dst.convertTo(-1, { alpha: 1 / 32, beta: -3.99, dst });
}
const values = (photos: Photos) => ({ x: centred(photos) });
const vectors = (photos: Photos) => ({ x: centred(photos), y: centred(photos, true) });
const singles: Photos = (second) => photo(cv.CV_32FC1, { second });

family('exp', {
  types,
  inputs: values,
  ours: ({ x }) => cv.exp(x),
  python: 'cv2.exp(x)',
  opencvjs: 'cv.exp(x, dst)',
});

family('cartToPolar', {
  types,
  inputs: vectors,
  ours: ({ x, y }) => cv.cartToPolar(x, y),
  python: 'cv2.cartToPolar(x, y)',
  opencvjs: 'cv.cartToPolar(x, y, dst, mat())',
});

extra('log', {
  inputs: () => ({ x: cv.add(singles(), 1) }),
  ours: ({ x }) => cv.log(x),
  python: 'cv2.log(x)',
});

extra('pow', {
  inputs: () => ({ x: cv.add(singles(), 1) }),
  ours: ({ x }) => cv.pow(x, 2.2),
  python: 'cv2.pow(x, 2.2)',
});

extra('magnitude', {
  inputs: () => vectors(singles),
  ours: ({ x, y }) => cv.magnitude(x, y),
  python: 'cv2.magnitude(x, y)',
});

extra('polarToCart', {
  inputs: () => vectors(singles),
  ours: ({ x, y }) => cv.polarToCart(x, y),
  python: 'cv2.polarToCart(x, y)',
});
