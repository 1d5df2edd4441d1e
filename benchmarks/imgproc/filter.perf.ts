import {
  CV_8UC1,
  CV_8UC3,
  CV_16S,
  CV_16SC1,
  CV_16UC1,
  CV_32F,
  CV_32FC1,
  CV_64FC1,
  Mat,
  typeToString,
} from '@cv/core';
import { GaussianBlur, Sobel } from '@cv/imgproc';
import { extra, growth, noise, photo, viewOf, workload } from '../harness/index.js';

workload('GaussianBlur 5×5', {
  inputs: () => ({ src: photo(CV_8UC3) }),
  ours: ({ src }) => GaussianBlur(src, [5, 5], 0),
  python: 'cv2.GaussianBlur(src, (5, 5), 0)',
  opencvjs: 'cv.GaussianBlur(src, dst, new cv.Size(5, 5), 0)',
});

workload('GaussianBlur σ 3 on floats', {
  inputs: () => ({ src: photo(CV_32FC1) }),
  ours: ({ src }) => GaussianBlur(src, [0, 0], 3),
  python: 'cv2.GaussianBlur(src, (0, 0), 3)',
  opencvjs: 'cv.GaussianBlur(src, dst, new cv.Size(0, 0), 3)',
});

workload('Sobel', {
  inputs: () => ({ src: photo(CV_8UC1) }),
  ours: ({ src }) => Sobel(src, CV_16S, 1, 0),
  python: 'cv2.Sobel(src, cv2.CV_16S, 1, 0)',
  opencvjs: 'cv.Sobel(src, dst, cv.CV_16S, 1, 0)',
});

for (const type of [CV_8UC1, CV_16UC1, CV_32FC1, CV_64FC1]) {
  extra(`GaussianBlur 5×5 ${typeToString(type)}`, {
    inputs: () => ({ src: photo(type) }),
    ours: ({ src }) => GaussianBlur(src, [5, 5], 0),
    python: 'cv2.GaussianBlur(src, (5, 5), 0)',
    like: 'GaussianBlur 5×5',
  });
}

extra('GaussianBlur 5×5 of an odd view', {
  inputs: () => ({ src: viewOf(photo(CV_8UC3, { size: [1919, 1079] })) }),
  ours: ({ src }) => GaussianBlur(src, [5, 5], 0),
  like: 'GaussianBlur 5×5',
});

extra('GaussianBlur 7×7 σ 2 at 800×640', {
  inputs: () => ({ src: photo(CV_8UC1, { size: [800, 640] }), dst: Mat.zeros([640, 800]) }),
  ours: ({ src, dst }) => GaussianBlur(src, [7, 7], 2, { dst }),
  python: 'cv2.GaussianBlur(src, (7, 7), 2, dst)',
  opencvjs: 'cv.GaussianBlur(src, dst, new cv.Size(7, 7), 2)',
});

extra('GaussianBlur 7×7 σ 2 at 223×179', {
  inputs: () => ({ src: photo(CV_8UC1, { size: [223, 179] }), dst: Mat.zeros([179, 223]) }),
  ours: ({ src, dst }) => GaussianBlur(src, [7, 7], 2, { dst }),
  python: 'cv2.GaussianBlur(src, (7, 7), 2, dst)',
});

extra('GaussianBlur σ 3 on colour', {
  inputs: () => ({ src: photo(CV_8UC3) }),
  ours: ({ src }) => GaussianBlur(src, [0, 0], 3),
  python: 'cv2.GaussianBlur(src, (0, 0), 3)',
});

extra('GaussianBlur at 4×4', {
  inputs: () => ({ src: noise([4, 4]) }),
  ours: ({ src }) => GaussianBlur(src, [3, 3], 0),
  python: 'cv2.GaussianBlur(src, (3, 3), 0)',
});

for (const type of [CV_8UC1, CV_32FC1]) {
  extra(`Sobel to floats from ${typeToString(type)}`, {
    inputs: () => ({ src: photo(type) }),
    ours: ({ src }) => Sobel(src, CV_32F, 1, 0),
    python: 'cv2.Sobel(src, cv2.CV_32F, 1, 0)',
  });
}

growth('GaussianBlur 5×5', {
  inputs: (size) => ({ src: photo(CV_8UC3, { size }), dst: Mat.zeros(size, CV_8UC3) }),
  ours: ({ src, dst }) => GaussianBlur(src, [5, 5], 0, { dst }),
});

growth('GaussianBlur σ 3 on floats', {
  inputs: (size) => ({ src: photo(CV_32FC1, { size }), dst: Mat.zeros(size, CV_32FC1) }),
  ours: ({ src, dst }) => GaussianBlur(src, [0, 0], 3, { dst }),
});

growth('Sobel', {
  inputs: (size) => ({ src: photo(CV_8UC1, { size }), dst: Mat.zeros(size, CV_16SC1) }),
  ours: ({ src, dst }) => Sobel(src, CV_16S, 1, 0, { dst }),
});
