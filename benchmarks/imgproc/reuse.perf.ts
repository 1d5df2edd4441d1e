// Work that memory bounds, into a matrix that is already there, on both sides.
import { CV_16S, Mat } from '@cv/core';
import { erode, integral, Sobel } from '@cv/imgproc';
import { extra, photo } from '../harness/index.js';

extra('erode into dst', {
  inputs: () => ({ src: photo(), kernel: Mat.ones([5, 5]), out: photo().clone() }),
  ours: ({ src, kernel, out }) => erode(src, kernel, { dst: out }),
  python: 'cv2.erode(src, kernel, dst=out)',
});

extra('Sobel into dst', {
  inputs: () => ({ src: photo(), out: photo(CV_16S).clone() }),
  ours: ({ src, out }) => Sobel(src, CV_16S, 1, 0, { dst: out }),
  python: 'cv2.Sobel(src, cv2.CV_16S, 1, 0, dst=out)',
});

extra('integral into dst', {
  inputs: () => ({ src: photo(), out: integral(photo()) }),
  ours: ({ src, out }) => integral(src, { dst: out }),
  python: 'cv2.integral(src, sum=out)',
});
