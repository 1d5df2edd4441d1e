import { CV_32FC1, Mat, type Shape } from '@cv/core';
import {
  DIST_L1,
  DIST_L2,
  DIST_MASK_PRECISE,
  distanceTransform,
  distanceTransformWithLabels,
} from '@cv/imgproc';
import { extra, growth } from '../harness/index.js';
import { binaryPhoto } from './binary-inputs.js';

const onePoint = (shape: Shape) => Mat.ones(shape).set(5, 9, 0);

for (const [name, type, mask] of [
  ['L1', DIST_L1, 3],
  ['L2, 3×3', DIST_L2, 3],
  ['L2, 5×5', DIST_L2, 5],
  ['L2, precise', DIST_L2, DIST_MASK_PRECISE],
] as const) {
  extra(`distanceTransform, ${name}`, {
    inputs: () => ({ src: binaryPhoto(), kind: type, mask }),
    ours: ({ src }) => distanceTransform(src, type, mask),
    python: 'cv2.distanceTransform(src, kind, mask)',
    opencvjs: 'cv.distanceTransform(src, dst, kind, mask)',
  });
}

extra('distanceTransform, precise, from one pixel', {
  inputs: () => ({ src: onePoint([1080, 1920]) }),
  ours: ({ src }) => distanceTransform(src, DIST_L2, DIST_MASK_PRECISE),
  python: 'cv2.distanceTransform(src, cv2.DIST_L2, cv2.DIST_MASK_PRECISE)',
});

extra('distanceTransformWithLabels', {
  inputs: () => ({ src: binaryPhoto() }),
  ours: ({ src }) => distanceTransformWithLabels(src, DIST_L2, 5),
  python: 'cv2.distanceTransformWithLabels(src, cv2.DIST_L2, 5)',
});

growth('distanceTransform, precise', {
  inputs: (size) => ({ src: onePoint(size), dst: Mat.zeros(size, CV_32FC1) }),
  ours: ({ src, dst }) => distanceTransform(src, DIST_L2, DIST_MASK_PRECISE, { dst }),
});
