import { defineKernel } from '@cv/core/internal';
import { features2dBrief } from '@cv/wasm/features2d/brief';

export const briefDescriptorsKernel = defineKernel(features2dBrief, 'briefDescriptors', [
  'in smooth',
  'in keypoints',
  'in pattern',
  'out descriptors',
]);
