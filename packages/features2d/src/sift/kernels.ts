import { defineKernel } from '@cv/core/internal';
import { features2dSift } from '@cv/wasm/features2d/sift';

export const siftKeypointsKernel = defineKernel(
  features2dSift,
  'siftKeypoints',
  ['in stack', 'int layers', 'double sigma', 'double contrast', 'double edge'],
  'float[]',
);
export const siftDescriptorsKernel = defineKernel(features2dSift, 'siftDescriptors', [
  'in stack',
  'int layers',
  'in keypoints',
  'out descriptors',
]);
