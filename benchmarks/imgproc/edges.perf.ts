import { CV_8UC1, CV_8UC3, Mat } from '@cv/core';
import { Canny } from '@cv/imgproc';
import { extra, growth, photo, viewOf, workload } from '../harness/index.js';

workload('Canny', {
  inputs: () => ({ src: photo(CV_8UC1) }),
  ours: ({ src }) => Canny(src, 50, 150),
  python: 'cv2.Canny(src, 50, 150)',
  opencvjs: 'cv.Canny(src, dst, 50, 150)',
});

extra('Canny with many edges', {
  inputs: () => ({ src: photo(CV_8UC1) }),
  ours: ({ src }) => Canny(src, 10, 40),
  python: 'cv2.Canny(src, 10, 40)',
});

extra('Canny with L2gradient', {
  inputs: () => ({ src: photo(CV_8UC1) }),
  ours: ({ src }) => Canny(src, 50, 150, { L2gradient: true }),
  python: 'cv2.Canny(src, 50, 150, L2gradient=True)',
  like: 'Canny',
});

extra('Canny of colour', {
  inputs: () => ({ src: photo(CV_8UC3) }),
  ours: ({ src }) => Canny(src, 50, 150),
  python: 'cv2.Canny(src, 50, 150)',
  like: 'Canny',
});

extra('Canny of an odd view', {
  inputs: () => ({ src: viewOf(photo(CV_8UC1, { size: [1919, 1079] })) }),
  ours: ({ src }) => Canny(src, 50, 150),
  like: 'Canny',
});

growth('Canny', {
  inputs: (size) => ({ src: photo(CV_8UC1, { size }), dst: Mat.zeros(size, CV_8UC1) }),
  ours: ({ src, dst }) => Canny(src, 50, 150, { dst }),
});
