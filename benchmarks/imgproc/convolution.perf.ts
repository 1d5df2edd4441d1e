import { CV_8UC1, CV_8UC3, CV_16S, CV_32FC1 } from '@cv/core';
import { filter2D, Laplacian } from '@cv/imgproc';
import { extra, noise, photo } from '../harness/index.js';

extra('filter2D 3×3', {
  inputs: () => ({ src: photo(CV_8UC3), kernel: noise([3, 3], CV_32FC1) }),
  ours: ({ src, kernel }) => filter2D(src, -1, kernel),
  python: 'cv2.filter2D(src, -1, kernel)',
});

extra('filter2D 7×7', {
  inputs: () => ({ src: photo(CV_8UC1), kernel: noise([7, 7], CV_32FC1) }),
  ours: ({ src, kernel }) => filter2D(src, -1, kernel),
  python: 'cv2.filter2D(src, -1, kernel)',
});

extra('filter2D 15×15', {
  inputs: () => ({ src: photo(CV_32FC1), kernel: noise([15, 15], CV_32FC1) }),
  ours: ({ src, kernel }) => filter2D(src, -1, kernel),
  python: 'cv2.filter2D(src, -1, kernel)',
});

extra('filter2D 31×31', {
  inputs: () => ({ src: photo(CV_32FC1), kernel: noise([31, 31], CV_32FC1) }),
  ours: ({ src, kernel }) => filter2D(src, -1, kernel),
  python: 'cv2.filter2D(src, -1, kernel)',
});

extra('filter2D 101×101', {
  inputs: () => ({ src: photo(CV_32FC1), kernel: noise([101, 101], CV_32FC1) }),
  ours: ({ src, kernel }) => filter2D(src, -1, kernel),
  python: 'cv2.filter2D(src, -1, kernel)',
});

extra('Laplacian', {
  inputs: () => ({ src: photo(CV_8UC1) }),
  ours: ({ src }) => Laplacian(src, CV_16S),
  python: 'cv2.Laplacian(src, cv2.CV_16S)',
});
