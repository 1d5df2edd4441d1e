import { defineKernel } from '@cv/core/internal';
import { features2dMser } from '@cv/wasm/features2d/mser';

export const mserGreyKernel = defineKernel(
  features2dMser,
  'mserGrey',
  [
    'in image',
    'in? mask',
    'out pixels',
    'int delta',
    'int minArea',
    'int maxArea',
    'double maxVariation',
  ],
  'int[]',
);

export const colourDistancesKernel = defineKernel(features2dMser, 'colourDistances', [
  'in image',
  'out across',
  'out down',
]);

export const mserColourKernel = defineKernel(
  features2dMser,
  'mserColour',
  [
    'in across',
    'in down',
    'in? mask',
    'in steps',
    'out pixels',
    'int minArea',
    'int maxArea',
    'double minDiversity',
    'double areaThreshold',
    'double minMargin',
  ],
  'int[]',
);

export const regionEllipsesKernel = defineKernel(
  features2dMser,
  'regionEllipses',
  ['in pixels', 'in ranges', 'int cols'],
  'float[]',
);

export const regionPointsKernel = defineKernel(
  features2dMser,
  'regionPoints',
  ['in pixels', 'in ranges', 'int cols', 'out boxes'],
  'int[]',
);
