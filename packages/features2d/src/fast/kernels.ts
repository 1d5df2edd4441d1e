import { defineKernel } from '@cv/core/internal';
import { features2dFast } from '@cv/wasm/features2d/fast';

export const fastCornersKernel = defineKernel(
  features2dFast,
  'fastCorners',
  ['in image', 'in? mask', 'int threshold', 'bool suppress', 'int circle'],
  'int[]',
);
