import { defineKernel } from '@cv/core/internal';
import { features2dOrb } from '@cv/wasm/features2d/orb';

export const orbKeypointsKernel = defineKernel(
  features2dOrb,
  'orbKeypoints',
  [
    'in image',
    'in? mask',
    'int count',
    'int margin',
    'int threshold',
    'int radius',
    'bool byHarris',
  ],
  'float[]',
);
export const orbDescriptorsKernel = defineKernel(features2dOrb, 'orbDescriptors', [
  'in image',
  'in keypoints',
  'in pattern',
  'int groupSize',
  'inout descriptors',
]);
