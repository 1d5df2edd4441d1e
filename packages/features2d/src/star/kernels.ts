import { defineKernel } from '@cv/core/internal';
import { features2dStar } from '@cv/wasm/features2d/star';

export const starResponsesKernel = defineKernel(features2dStar, 'starResponses', [
  'in image',
  'numbers radii',
  'out responses',
  'out sizes',
]);

export const starPeaksKernel = defineKernel(
  features2dStar,
  'starPeaks',
  [
    'in responses',
    'in sizes',
    'int sizeLimit',
    'double threshold',
    'int reach',
    'double projectedRatio',
    'double binarizedRatio',
  ],
  'float[]',
);
