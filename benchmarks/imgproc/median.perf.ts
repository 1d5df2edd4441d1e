import { CV_8UC1, CV_8UC3, CV_16UC1, CV_32FC1, Mat, typeToString } from '@cv/core';
import { medianBlur } from '@cv/imgproc';
import { extra, growth, photo, viewOf, workload } from '../harness/index.js';

workload('medianBlur', {
  inputs: () => ({ src: photo(CV_8UC3) }),
  ours: ({ src }) => medianBlur(src, 5),
  python: 'cv2.medianBlur(src, 5)',
  opencvjs: 'cv.medianBlur(src, dst, 5)',
});

for (const type of [CV_8UC1, CV_16UC1, CV_32FC1]) {
  extra(`medianBlur ${typeToString(type)}`, {
    inputs: () => ({ src: photo(type) }),
    ours: ({ src }) => medianBlur(src, 5),
    python: 'cv2.medianBlur(src, 5)',
    like: 'medianBlur',
  });
}

extra('medianBlur of an odd view', {
  inputs: () => ({ src: viewOf(photo(CV_8UC3, { size: [1919, 1079] })) }),
  ours: ({ src }) => medianBlur(src, 5),
  like: 'medianBlur',
});

extra('medianBlur 3×3', {
  inputs: () => ({ src: photo(CV_8UC1) }),
  ours: ({ src }) => medianBlur(src, 3),
  python: 'cv2.medianBlur(src, 3)',
  opencvjs: 'cv.medianBlur(src, dst, 3)',
});

extra('medianBlur 7×7', {
  inputs: () => ({ src: photo(CV_8UC1) }),
  ours: ({ src }) => medianBlur(src, 7),
  python: 'cv2.medianBlur(src, 7)',
  opencvjs: 'cv.medianBlur(src, dst, 7)',
});

extra('medianBlur 21×21', {
  inputs: () => ({ src: photo(CV_8UC1) }),
  ours: ({ src }) => medianBlur(src, 21),
  python: 'cv2.medianBlur(src, 21)',
  opencvjs: 'cv.medianBlur(src, dst, 21)',
});

growth('medianBlur', {
  inputs: (size) => ({ src: photo(CV_8UC1, { size }), dst: Mat.zeros(size, CV_8UC1) }),
  ours: ({ src, dst }) => medianBlur(src, 5, { dst }),
});
