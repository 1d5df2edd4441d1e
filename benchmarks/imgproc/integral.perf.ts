import { CV_8UC1, CV_8UC3, CV_32FC1, type Mat, typeToString } from '@cv/core';
import { integral, integral2, integral3 } from '@cv/imgproc';
import { extra, growth, photo, viewOf, workload } from '../harness/index.js';

const integrating = (type: number) => ({
  inputs: () => ({ src: photo(type) }),
  ours: ({ src }: { src: Mat }) => integral(src),
  python: 'cv2.integral(src)',
  opencvjs: 'cv.integral(src, dst)',
  memcpy: true,
});

workload('integral', integrating(CV_8UC1));

for (const type of [CV_8UC3, CV_32FC1]) {
  extra(`integral, ${typeToString(type)}`, { ...integrating(type), like: 'integral' });
}
extra('integral of an odd view', {
  ...integrating(CV_8UC1),
  inputs: () => ({ src: viewOf(photo(CV_8UC1, { size: [1919, 1079] })) }),
  like: 'integral',
});
extra('integral2', {
  inputs: () => ({ src: photo() }),
  ours: ({ src }) => integral2(src),
  python: 'cv2.integral2(src)',
});
extra('integral3', {
  inputs: () => ({ src: photo() }),
  ours: ({ src }) => integral3(src),
  python: 'cv2.integral3(src)',
});

growth('integral', {
  inputs: (size) => {
    const src = photo(CV_8UC1, { size });
    return { src, dst: integral(src) };
  },
  ours: ({ src, dst }) => integral(src, { dst }),
});
