import { CV_8UC1, CV_8UC3, CV_16UC1, CV_32FC1, CV_32FC3, Mat, typeToString } from '@cv/core';
import { pyrDown, pyrUp } from '@cv/imgproc';
import { extra, growth, photo, viewOf, workload } from '../harness/index.js';

workload('pyrDown', {
  inputs: () => ({ src: photo(CV_8UC3) }),
  ours: ({ src }) => pyrDown(src),
  python: 'cv2.pyrDown(src)',
  opencvjs: 'cv.pyrDown(src, dst)',
});

for (const type of [CV_8UC1, CV_16UC1, CV_32FC1, CV_32FC3]) {
  extra(`pyrDown ${typeToString(type)}`, {
    inputs: () => ({ src: photo(type) }),
    ours: ({ src }) => pyrDown(src),
    python: 'cv2.pyrDown(src)',
    like: 'pyrDown',
  });
}

extra('pyrDown of an odd view', {
  inputs: () => ({ src: viewOf(photo(CV_8UC3, { size: [1919, 1079] })) }),
  ours: ({ src }) => pyrDown(src),
  like: 'pyrDown',
});

for (const type of [CV_8UC1, CV_8UC3, CV_32FC1]) {
  extra(`pyrUp ${typeToString(type)}`, {
    inputs: () => ({ src: photo(type, { size: [960, 540] }) }),
    ours: ({ src }) => pyrUp(src),
    python: 'cv2.pyrUp(src)',
  });
}

growth('pyrDown', {
  inputs: (size) => ({ src: photo(CV_8UC3, { size }), dst: new Mat() }),
  ours: ({ src, dst }) => pyrDown(src, { dst }),
});
