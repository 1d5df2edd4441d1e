import { defineKernel } from '@cv/core/internal';
import { features2dSurf } from '@cv/wasm/features2d/surf';

export const surfKeypointsKernel = defineKernel(
  features2dSurf,
  'surfKeypoints',
  ['in sums', 'int octave', 'int intervals', 'double threshold'],
  'float[]',
);
export const surfDirectionsKernel = defineKernel(features2dSurf, 'surfDirections', [
  'in sums',
  'inout keypoints',
]);
export const surfDescriptorsKernel = defineKernel(features2dSurf, 'surfDescriptors', [
  'in sums',
  'in keypoints',
  'out descriptors',
]);
