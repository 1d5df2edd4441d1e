import { CV_8UC1, CV_8UC3, CV_16UC1, CV_32FC1, Mat, typeToString } from '@cv/core';
import { calcBackProject, calcHist, equalizeHist, THRESH_OTSU, threshold } from '@cv/imgproc';
import { extra, growth, photo, viewOf, workload } from '../harness/index.js';

workload('equalizeHist', {
  inputs: () => ({ src: photo() }),
  ours: ({ src }) => equalizeHist(src),
  python: 'cv2.equalizeHist(src)',
  opencvjs: 'cv.equalizeHist(src, dst)',
});

extra('equalizeHist of an odd view', {
  inputs: () => ({ src: viewOf(photo(CV_8UC1, { size: [1919, 1079] })) }),
  ours: ({ src }) => equalizeHist(src),
  like: 'equalizeHist',
});

extra("threshold at Otsu's level", {
  inputs: () => ({ src: photo() }),
  ours: ({ src }) => threshold(src, 0, 255, THRESH_OTSU),
  python: 'cv2.threshold(src, 0, 255, cv2.THRESH_OTSU)',
  opencvjs: 'cv.threshold(src, dst, 0, 255, cv.THRESH_OTSU)',
});

for (const type of [CV_8UC1, CV_16UC1, CV_32FC1]) {
  extra(`calcHist, ${typeToString(type)}`, {
    inputs: () => ({ src: photo(type) }),
    ours: ({ src }) => calcHist([src], [0], { histSize: [256], ranges: [0, 256] }),
    python: 'cv2.calcHist([src], [0], None, [256], [0, 256])',
    like: type === CV_8UC1 ? undefined : 'calcHist, CV_8UC1',
  });
}

const PLANE = { histSize: [30, 32], ranges: [0, 256, 0, 256] };

extra('calcHist of two channels', {
  inputs: () => ({ src: photo(CV_8UC3) }),
  ours: ({ src }) => calcHist([src], [0, 1], PLANE),
  python: 'cv2.calcHist([src], [0, 1], None, [30, 32], [0, 256, 0, 256])',
});

extra('calcBackProject', {
  inputs: () => ({ src: photo(CV_8UC3), hist: calcHist([photo(CV_8UC3)], [0, 1], PLANE) }),
  ours: ({ src, hist }) => calcBackProject([src], [0, 1], hist, PLANE.ranges, 0.01),
  python: 'cv2.calcBackProject([src], [0, 1], hist, [0, 256, 0, 256], 0.01)',
});

growth('equalizeHist', {
  inputs: (size) => ({ src: photo(CV_8UC1, { size }), dst: Mat.zeros(size, CV_8UC1) }),
  ours: ({ src, dst }) => equalizeHist(src, { dst }),
});
