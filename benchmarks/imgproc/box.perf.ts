import { CV_8UC1, CV_8UC3, CV_16UC1, CV_32FC1, CV_64FC1, Mat, typeToString } from '@cv/core';
import {
  ADAPTIVE_THRESH_GAUSSIAN_C,
  ADAPTIVE_THRESH_MEAN_C,
  adaptiveThreshold,
  blur,
  THRESH_BINARY,
} from '@cv/imgproc';
import { extra, growth, photo, viewOf, workload } from '../harness/index.js';

workload('blur', {
  inputs: () => ({ src: photo(CV_8UC3) }),
  ours: ({ src }) => blur(src, [5, 5]),
  python: 'cv2.blur(src, (5, 5))',
  opencvjs: 'cv.blur(src, dst, new cv.Size(5, 5))',
});

for (const type of [CV_8UC1, CV_16UC1, CV_32FC1, CV_64FC1]) {
  extra(`blur ${typeToString(type)}`, {
    inputs: () => ({ src: photo(type) }),
    ours: ({ src }) => blur(src, [5, 5]),
    python: 'cv2.blur(src, (5, 5))',
    like: 'blur',
  });
}

extra('blur of an odd view', {
  inputs: () => ({ src: viewOf(photo(CV_8UC3, { size: [1919, 1079] })) }),
  ours: ({ src }) => blur(src, [5, 5]),
  like: 'blur',
});

for (const type of [CV_8UC1, CV_32FC1]) {
  extra(`blur 51×51 ${typeToString(type)}`, {
    inputs: () => ({ src: photo(type) }),
    ours: ({ src }) => blur(src, [51, 51]),
    python: 'cv2.blur(src, (51, 51))',
  });
}

extra('adaptiveThreshold by the mean', {
  inputs: () => ({ src: photo(CV_8UC1) }),
  ours: ({ src }) => adaptiveThreshold(src, 255, ADAPTIVE_THRESH_MEAN_C, THRESH_BINARY, 11, 2),
  python: 'cv2.adaptiveThreshold(src, 255, 0, cv2.THRESH_BINARY, 11, 2)',
});

extra('adaptiveThreshold by a Gaussian', {
  inputs: () => ({ src: photo(CV_8UC1) }),
  ours: ({ src }) => adaptiveThreshold(src, 255, ADAPTIVE_THRESH_GAUSSIAN_C, THRESH_BINARY, 11, 2),
  python: 'cv2.adaptiveThreshold(src, 255, 1, cv2.THRESH_BINARY, 11, 2)',
});

growth('blur', {
  inputs: (size) => ({ src: photo(CV_8UC3, { size }), dst: Mat.zeros(size, CV_8UC3) }),
  ours: ({ src, dst }) => blur(src, [5, 5], { dst }),
});
