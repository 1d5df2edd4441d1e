import { defineKernel } from '@cv/core/internal';
import { imgprocHough } from '@cv/wasm/imgproc/hough';

export const houghLinesKernel = defineKernel(
  imgprocHough,
  'houghLines',
  [
    'in image',
    'double rho',
    'double theta',
    'double firstAngle',
    'int angles',
    'int threshold',
    'bool weighted',
  ],
  'float[]',
);

export const houghSegmentsKernel = defineKernel(
  imgprocHough,
  'houghSegments',
  [
    'in image',
    'double rho',
    'double theta',
    'int angles',
    'int threshold',
    'int minLength',
    'int maxGap',
    'int seed',
  ],
  'int[]',
);

export const houghCirclesKernel = defineKernel(
  imgprocHough,
  'houghCircles',
  [
    'in image',
    'in edges',
    'double cellSize',
    'double minDistance',
    'int threshold',
    'int minRadius',
    'int maxRadius',
    'bool findsRadii',
  ],
  'float[]',
);
