import { CV_8UC1, CV_8UC3, CV_16SC1, CV_32FC1, CV_64FC1, Mat, typeToString } from '@cv/core';
import { THRESH_BINARY, threshold } from '@cv/imgproc';
import { extra, growth, photo, viewOf } from '../harness/index.js';

extra('threshold', {
  inputs: () => ({ src: photo(CV_8UC1) }),
  ours: ({ src }) => threshold(src, 127, 255, THRESH_BINARY),
  python: 'cv2.threshold(src, 127, 255, cv2.THRESH_BINARY)',
  opencvjs: 'cv.threshold(src, dst, 127, 255, cv.THRESH_BINARY)',
  memcpy: true,
});

extra('threshold into dst', {
  inputs: () => ({ src: photo(), dst: photo() }),
  ours: ({ src, dst }) => threshold(src, 127, 255, THRESH_BINARY, { dst }),
  python: 'cv2.threshold(src, 127, 255, cv2.THRESH_BINARY, dst)',
  memcpy: true,
});

for (const type of [CV_8UC3, CV_16SC1, CV_32FC1, CV_64FC1]) {
  extra(`threshold ${typeToString(type)}`, {
    inputs: () => ({ src: photo(type) }),
    ours: ({ src }) => threshold(src, 127, 255, THRESH_BINARY),
    like: 'threshold',
  });
}

extra('threshold of an odd view', {
  inputs: () => ({ src: viewOf(photo(CV_8UC1, { size: [1919, 1079] })) }),
  ours: ({ src }) => threshold(src, 127, 255, THRESH_BINARY),
  python: 'cv2.threshold(src, 127, 255, cv2.THRESH_BINARY)',
  like: 'threshold',
});

growth('threshold', {
  inputs: (size) => ({ src: photo(CV_8UC3, { size }), dst: Mat.zeros(size, CV_8UC3) }),
  ours: ({ src, dst }) => threshold(src, 127, 255, THRESH_BINARY, { dst }),
});
