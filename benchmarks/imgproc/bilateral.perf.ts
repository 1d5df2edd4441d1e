import { CV_8UC1, CV_8UC3, CV_32FC1, Mat, typeToString } from '@cv/core';
import { bilateralFilter } from '@cv/imgproc';
import { extra, growth, photo, workload } from '../harness/index.js';

workload('bilateralFilter', {
  inputs: () => ({ src: photo(CV_8UC3) }),
  ours: ({ src }) => bilateralFilter(src, 9, 75, 75),
  python: 'cv2.bilateralFilter(src, 9, 75, 75)',
  opencvjs: 'cv.bilateralFilter(src, dst, 9, 75, 75)',
});

for (const type of [CV_8UC1, CV_32FC1]) {
  extra(`bilateralFilter ${typeToString(type)}`, {
    inputs: () => ({ src: photo(type) }),
    ours: ({ src }) => bilateralFilter(src, 9, 75, 75),
    python: 'cv2.bilateralFilter(src, 9, 75, 75)',
    like: 'bilateralFilter',
  });
}

growth('bilateralFilter', {
  inputs: (size) => ({ src: photo(CV_8UC1, { size }), dst: Mat.zeros(size, CV_8UC1) }),
  ours: ({ src, dst }) => bilateralFilter(src, 5, 75, 75, { dst }),
});
