import { CV_8UC1, CV_8UC3, CV_16UC1, CV_32FC1, Mat, typeToString } from '@cv/core';
import { erode, getStructuringElement, MORPH_ELLIPSE, MORPH_RECT } from '@cv/imgproc';
import { extra, growth, photo, viewOf, workload } from '../harness/index.js';

workload('erode', {
  inputs: () => ({ src: photo(CV_8UC1), kernel: getStructuringElement(MORPH_RECT, [5, 5]) }),
  ours: ({ src, kernel }) => erode(src, kernel),
  python: 'cv2.erode(src, kernel)',
  opencvjs: 'cv.erode(src, dst, kernel)',
});

for (const type of [CV_8UC3, CV_16UC1, CV_32FC1]) {
  extra(`erode ${typeToString(type)}`, {
    inputs: () => ({ src: photo(type), kernel: getStructuringElement(MORPH_RECT, [5, 5]) }),
    ours: ({ src, kernel }) => erode(src, kernel),
    python: 'cv2.erode(src, kernel)',
    like: 'erode',
  });
}

extra('erode an odd view', {
  inputs: () => ({
    src: viewOf(photo(CV_8UC1, { size: [1919, 1079] })),
    kernel: getStructuringElement(MORPH_RECT, [5, 5]),
  }),
  ours: ({ src, kernel }) => erode(src, kernel),
  like: 'erode',
});

extra('erode by a square of 3', {
  inputs: () => ({ src: photo(CV_8UC1), kernel: getStructuringElement(MORPH_RECT, [3, 3]) }),
  ours: ({ src, kernel }) => erode(src, kernel),
  python: 'cv2.erode(src, kernel)',
});

extra('erode by a square of 31', {
  inputs: () => ({ src: photo(CV_8UC1), kernel: getStructuringElement(MORPH_RECT, [31, 31]) }),
  ours: ({ src, kernel }) => erode(src, kernel),
  python: 'cv2.erode(src, kernel)',
});

extra('erode by a disc of 5', {
  inputs: () => ({ src: photo(CV_8UC1), kernel: getStructuringElement(MORPH_ELLIPSE, [5, 5]) }),
  ours: ({ src, kernel }) => erode(src, kernel),
  python: 'cv2.erode(src, kernel)',
});

extra('erode by a disc of 21', {
  inputs: () => ({ src: photo(CV_8UC1), kernel: getStructuringElement(MORPH_ELLIPSE, [21, 21]) }),
  ours: ({ src, kernel }) => erode(src, kernel),
  python: 'cv2.erode(src, kernel)',
});

growth('erode', {
  inputs: (size) => ({ src: photo(CV_8UC3, { size }), dst: Mat.zeros(size, CV_8UC3) }),
  ours: ({ src, dst }) => erode(src, null, { dst }),
});
